namespace CpEngine.Models.Plants;

/// <summary>States the limits of a plant's crews, ovens, budgets and materials.</summary>
internal sealed class ResourceRules(Model model, PlantData plant, TaskVariables tasks, MachineRules machines)
{
    public void Add()
    {
        foreach (var resource in plant.Resources)
        {
            var limit = PlantWords.Amount(resource, resource.Limit);
            switch (resource.Kind)
            {
                case ResourceKind.Crew:
                    AddCrew(resource);
                    break;
                case ResourceKind.Oven:
                    model.AddBatches(
                        Fitting(resource, resource.Limit)
                            .Select(user => (tasks[user.Mode], user.Mode.Task.Family, user.Amount)),
                        resource.Limit,
                        $"'{resource.Name}' runs one batch at a time, of one family and with room for {limit}");
                    break;
                case ResourceKind.Budget when resource.Users.Count > 0:
                    var spent = Expr.Sum(resource.Users.Select(user => user.Amount * tasks[user.Mode].Presence));
                    model.Add(spent <= resource.Limit, $"the budget of '{resource.Name}' is {limit}");
                    break;
                case ResourceKind.Material when resource.Changes.Count > 0:
                    model.AddReservoir(
                        resource.Changes.Where(change => change.Amount != 0).Select(Event)
                            .Concat(resource.Deliveries.Select(arrival => ((IntVar)arrival.Time, arrival.Amount))),
                        initial: resource.Limit,
                        name: $"the stock of '{resource.Name}', {limit} at first, never runs out");
                    break;
            }
        }
    }

    (IntVar Time, long Change) Event((TaskData Task, long Amount) change) =>
        (change.Amount < 0 ? tasks[change.Task].Start : tasks[change.Task].End, change.Amount);

    /// <summary>The capacity from now on. While that is 0, only paused tasks have the crew, so any will do.</summary>
    ResourceLimit CapacityOf(ResourceData crew)
    {
        var most = crew.Capacity.Max(step => step.Value);
        var current = crew.Capacity.FindLastIndex(step => step.Time <= plant.Now);
        var steps = crew.Capacity.Skip(current)
            .Select((step, index) => (index == 0 ? long.MinValue : step.Time, step.Value == 0 ? most : step.Value));
        var capacity = StepFunction.Of(steps);
        return capacity.Min == capacity.Max ? capacity.Max : capacity;
    }

    /// <summary>
    /// Rules out the modes that need more than there is, each apart, so that a conflict names the task.
    /// </summary>
    List<(ModeData Mode, long Amount)> Fitting(ResourceData resource, long most)
    {
        var users = resource.Occupants(plant)
            .ToLookup(user => user.Amount <= most || user.Mode.Duration == 0 || user.Mode.Task.End is not null);
        foreach (var (mode, amount) in users[false])
        {
            model.Add(
                !tasks[mode].Presence,
                $"'{tasks[mode]}' needs {amount} of '{resource.Name}', which has {most} at most");
        }

        return [.. users[true]];
    }

    void AddCrew(ResourceData crew)
    {
        var most = crew.Capacity.Max(step => step.Value);
        List<(IntervalVar Interval, long Demand, WorkCalendar? Calendar)> uses = [];
        foreach (var (mode, amount) in Fitting(crew, most).Where(user => user.Amount > 0))
        {
            if (mode.Task is { Start: { } start, End: { } end, MayEndLater: false } && crew.Given.IsFreedInPauses)
            {
                AddFixed(mode.Task.Name, mode.Hours, start, end, amount);
            }
            else
            {
                uses.Add((tasks[mode], amount, mode.Task.MayEndLater ? null : mode.Hours.Calendar));
            }
        }

        foreach (var machine in plant.Resources)
        {
            if (Array.Find(machine.SetupUses, use => use.Resource == crew).Amount is > 0 and var amount)
            {
                uses.AddRange(
                    machines.SetupsOf(machine).Select(setup => (setup, amount, machine.SetupHours!.Calendar)));
                if (machine.State.Prepared is { } begun)
                {
                    var hours = crew.Given.IsFreedInPauses ? machine.SetupHours! : Hours.Always;
                    AddFixed($"the setup of {machine.Name}", hours, begun.Start, begun.End, amount);
                }
            }
        }

        var name =
            $"'{crew.Name}' {(crew.Capacity.Count == 1 ? $"has a capacity of {most}" : "stays within its capacity")}";
        if (crew.Given.IsFreedInPauses && uses.Exists(use => use.Calendar is not null))
        {
            model.AddPausingCumulative(
                uses.Select(use => (use.Interval, use.Demand, use.Calendar ?? WorkCalendar.AlwaysOpen)),
                CapacityOf(crew),
                name);
        }
        else if (uses.Count > 0)
        {
            model.AddCumulative(uses.Select(use => (use.Interval, use.Demand)), CapacityOf(crew), name);
        }

        // Work whose times are facts may start or end in a break, so it takes the crew stretch by stretch.
        void AddFixed(string work, Hours hours, long start, long end, long amount)
        {
            foreach (var (from, to) in hours.Open(Math.Max(start, plant.Now), end))
            {
                uses.Add((model.NewIntervalAt($"{work} on {crew.Name}", from, to - from), amount, null));
            }
        }
    }
}
