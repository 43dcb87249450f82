namespace CpEngine.Models.Plants;

/// <summary>States the limits of a plant's crews, ovens, budgets and materials.</summary>
internal sealed class ResourceRules(Model model, PlantData plant, TaskVariables tasks)
{
    /// <summary>The modes that may occupy a resource from now on.</summary>
    public static IEnumerable<(ModeData Mode, long Amount)> Occupants(PlantData plant, ResourceData resource) =>
        resource.Users.Where(user => user.Mode.Task is var task && (task.End is { } end
            ? task.MayEndLater || (end > task.Start && end > plant.Now)
            : user.Mode.Duration > 0 || task.Given.Holds));

    public void Add()
    {
        var changes = plant.Tasks.SelectMany(task =>
                task.Takes.Select(use => (use.Resource, Time: tasks[task].Start, Change: -use.Amount))
                    .Concat(task.Gives.Select(use => (use.Resource, Time: tasks[task].End, Change: use.Amount))))
            .Where(change => change.Change != 0)
            .ToLookup(change => change.Resource, change => (change.Time, change.Change));
        foreach (var resource in plant.Resources)
        {
            var limit = PlantWords.Amount(resource, resource.Limit);
            switch (resource.Kind)
            {
                case ResourceKind.Crew:
                    AddCrew(resource);
                    break;
                case ResourceKind.Oven:
                    throw new NotSupportedException("Batches are not available yet.");
                case ResourceKind.Budget when resource.Users.Count > 0:
                    model.Add(
                        Expr.Sum(resource.Users.Select(user => user.Amount * tasks[user.Mode].Presence)) <= resource.Limit,
                        $"the budget of '{resource.Name}' is {limit}");
                    break;
                case ResourceKind.Material when changes.Contains(resource):
                    model.AddReservoir(
                        changes[resource].Concat(resource.Deliveries.Select(delivery => ((IntVar)delivery.Time, delivery.Amount))),
                        initial: resource.Limit,
                        name: $"the stock of '{resource.Name}', {limit} at first, never runs out");
                    break;
            }
        }
    }

    /// <summary>The capacity from now on. Whatever has the crew while that is 0 is paused, and is not counted then.</summary>
    ResourceLimit CapacityOf(ResourceData crew)
    {
        var most = crew.Capacity.Max(step => step.Value);
        var current = crew.Capacity.FindLastIndex(step => step.Time <= plant.Now);
        var steps = crew.Capacity.Skip(current)
            .Select((step, index) => (index == 0 ? long.MinValue : step.Time, step.Value == 0 ? most : step.Value));
        var capacity = StepFunction.Of(steps);
        return capacity.Min == capacity.Max ? capacity.Max : capacity;
    }

    void AddCrew(ResourceData crew)
    {
        var most = crew.Capacity.Max(step => step.Value);
        List<(IntervalVar, IntVar)> users = [];
        foreach (var (mode, amount) in Occupants(plant, crew).Where(user => user.Amount > 0))
        {
            if (amount > most && mode.Duration > 0 && mode.Task.End is null)
            {
                // Stated apart from the crew, so that a conflict names the task.
                model.Add(!tasks[mode].Presence, $"'{tasks[mode]}' needs {amount} of '{crew.Name}', which has {most} at most");
            }
            else
            {
                users.Add((tasks[mode], amount));
            }
        }

        var size = crew.Capacity.Count == 1 ? $"has a capacity of {most}" : "stays within its capacity";
        model.AddCumulative(users, CapacityOf(crew), $"'{crew.Name}' {size}");
    }
}
