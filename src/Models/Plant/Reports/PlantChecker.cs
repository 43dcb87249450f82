namespace CpEngine.Models.Plants;

/// <summary>Holds a timetable to every rule of its plant, with no help from the formulation or the search.</summary>
/// <remarks>Releases and deadlines are left to <see cref="ScheduleChecker"/>.</remarks>
internal sealed class PlantChecker(Timetable table, ScheduleChecker check)
{
    readonly PlantData plant = table.Plant;
    readonly PlantWords words = new(table.Plant, check.FormatTime);

    public void Run()
    {
        CheckPresence();
        foreach (var task in table.Running)
        {
            CheckPins(task);
            if (task.End is null)
            {
                CheckLength(task);
            }
        }

        Array.ForEach(plant.Links, CheckLink);
        Array.ForEach(plant.Resources, CheckResource);
        Array.ForEach([.. table.Setups], CheckSetup);
        Array.ForEach(plant.SameOrder, CheckOrder);
    }

    void CheckPresence()
    {
        foreach (var task in plant.Tasks.Where(task => !table[task].IsScheduled))
        {
            if (!task.IsOptional)
            {
                check.Fail($"Task '{task.Name}' is not scheduled.");
            }
            else if (task.Job!.Tasks.Exists(other => table[other].IsScheduled))
            {
                check.Fail($"Task '{task.Name}' is left out, but the rest of job '{task.Job.Name}' is not.");
            }
        }
    }

    void CheckPins(TaskData task)
    {
        var run = table[task];
        if (!table.ModeOf(task).IsAllowed)
        {
            var mode = Array.Find(task.Modes, mode => mode.IsAllowed)!;
            check.Fail($"Task '{task.Name}' must stay "
                + ((task.Given.Machine ?? mode.Station?.Name) is { } machine ? $"on '{machine}'" : "as it is")
                + (task.End is null ? "." : $", in mode {mode.Index}."));
        }

        if (task.Start is { } start && run.Start != start)
        {
            check.Fail($"Task '{task.Name}' starts at {words.Time(run.Start)}, but "
                + $"{(task.HasBegun ? "began at" : "is pinned to")} {words.Time(start)}.");
        }
        else if (task.Start is null && plant.Now > 0 && run.Start < plant.Now)
        {
            check.Fail($"Task '{task.Name}' has not begun, but starts at {words.Time(run.Start)}, before now.");
        }

        if (task.End is { } end && (task.MayEndLater ? run.End < end : run.End != end))
        {
            check.Fail($"Task '{task.Name}' ends at {words.Time(run.End)}, but should end at {words.Time(end)}.");
        }
    }

    void CheckLength(TaskData task)
    {
        var (mode, run) = (table.ModeOf(task), table[task]);
        var closed = run.Length <= 0 ? null
            : !task.Given.Pauses ? mode.Hours.Closed(run.Start, run.End).Select(pause => (long?)pause.Start)
                .FirstOrDefault()
            : !mode.Hours.IsOpenAt(run.Start) ? run.Start
            : !mode.Hours.IsOpenAt(run.End - 1) ? run.End - 1
            : null;
        var done = mode.Hours.Finish(run.Start, mode.Duration);
        if (closed is { } time)
        {
            var resource = Array.Find(mode.Uses, use => !use.Resource.Hours.IsOpenAt(time)).Resource;
            check.Fail($"{Runs()}, but '{resource.Name}' is closed at {words.Time(time)}.");
        }
        else if (done is not { } end)
        {
            check.Fail($"{Runs()}, and its work is never done.");
        }
        else if (task.Given.Holds ? run.End < end : run.End != end)
        {
            check.Fail($"{Runs()}, but should end at {words.Time(end)}{(task.Given.Holds ? " or later" : "")}.");
        }

        string Runs() => $"Task '{task.Name}' runs from {words.Time(run.Start)} to {words.Time(run.End)}";
    }

    void CheckLink(LinkData link)
    {
        var (first, second) = (table[link.From], table[link.To]);
        var (from, to) = (link.IsFromStart ? first.Start : first.End, link.IsToStart ? second.Start : second.End);
        if (first.IsScheduled && second.IsScheduled && !link.IsPast && (to - from < link.Min || to - from > link.Max))
        {
            var (limit, lag) = to - from < link.Min ? ("at least", link.Min) : ("at most", link.Max!.Value);
            var relation =
                lag != 0 ? $"which is not {limit} {words.Length(lag)} after" : to < from ? "before" : "later than";
            check.Fail($"Task '{link.To.Name}' {(link.IsToStart ? "starts" : "ends")} at {words.Time(to)}, {relation} "
                + $"'{link.From.Name}' {(link.IsFromStart ? "starts" : "ends")} at {words.Time(from)}.");
        }
    }

    void CheckResource(ResourceData resource)
    {
        switch (resource.Kind)
        {
            case ResourceKind.Machine:
                check.NoOverlap(Current(resource).Select(task => task.Index), $"on machine '{resource.Name}'");
                CheckBegunSetup(resource);
                break;
            case ResourceKind.Crew:
                CheckCrew(resource);
                break;
            case ResourceKind.Oven:
                CheckOven(resource);
                break;
            case ResourceKind.Budget:
                CheckBudget(resource);
                break;
            default:
                CheckStock(resource);
                break;
        }
    }

    void CheckBudget(ResourceData budget)
    {
        var spent = table.UsersOf(budget).Sum(task => (decimal)table.ModeOf(task).AmountOf(budget));
        if (spent > budget.Limit)
        {
            check.Fail($"The tasks use {ScheduleChecker.Number(spent * budget.Scale.Unit)} of '{budget.Name}', "
                + $"above its budget of {PlantWords.Amount(budget, budget.Limit)}.");
        }
    }

    void CheckStock(ResourceData material)
    {
        foreach (var (time, level) in table.Stock(material).Where(step => step.Level < 0).Take(1))
        {
            check.Fail($"The stock of '{material.Name}' falls to "
                + $"{PlantWords.Amount(material, long.CreateSaturating(level))} at {words.Time(time)}.");
        }
    }

    /// <summary>The tasks on a resource that were not over by now.</summary>
    IEnumerable<TaskData> Current(ResourceData resource) =>
        table.SequenceOn(resource).Where(task => !task.HasBegun || table[task].End > plant.Now);

    void CheckBegunSetup(ResourceData machine)
    {
        if (machine.State.Prepared is { } setup && Current(machine).FirstOrDefault() is { } next
            && table[next].Start < setup.End)
        {
            check.Fail($"Task '{next.Name}' starts at {words.Time(table[next].Start)}, but the setup that has begun on "
                + $"'{machine.Name}' lasts until {words.Time(setup.End)}.");
        }
    }

    /// <summary>Whatever has a crew while its capacity is 0 is paused, and is not held to that.</summary>
    void CheckCrew(ResourceData crew)
    {
        var (most, wasOver) = (crew.Capacity.Max(step => step.Value), false);
        foreach (var (time, load, capacity) in table.LoadAndCapacity(crew).Where(step => step.Time >= plant.Now))
        {
            var isOver = load > (capacity > 0 ? capacity : most);
            if (isOver && !wasOver)
            {
                check.Fail(
                    $"The load on '{crew.Name}' is {load} at {words.Time(time)}, above its capacity of {capacity}.");
            }

            wasOver = isOver;
        }
    }

    void CheckOven(ResourceData oven)
    {
        var batches = Current(oven).GroupBy(task => (table[task].Start, table[task].End)).ToArray();
        check.NoOverlap(batches.Select(batch => batch.First().Index), $"in '{oven.Name}', but not as one batch,");
        foreach (var batch in batches)
        {
            var (first, size) = (batch.First(), batch.Sum(task => (decimal)table.ModeOf(task).AmountOf(oven)));
            if (batch.FirstOrDefault(task => task.Family != first.Family) is { } other)
            {
                check.Fail(
                    $"Tasks '{first.Name}' and '{other.Name}' share a batch in '{oven.Name}', but not a family.");
            }

            if (size > oven.Limit)
            {
                check.Fail($"The batch in '{oven.Name}' at {words.Time(batch.Key.Start)} has a size of "
                    + $"{ScheduleChecker.Number(size)}, above its room for {oven.Limit}.");
            }
        }
    }

    void CheckSetup(SetupRun setup)
    {
        var start = table[setup.Task].Start;
        if (setup.IsPast || (setup.After is { } before && table[before].End > start))
        {
            return;
        }

        var what = $"The setup of '{setup.Machine.Name}' for '{setup.Task.Name}'";
        if (setup.Start < setup.Earliest || setup.End > start)
        {
            var kind = setup.Machine.SetupHours is null ? "" : " of open time";
            var which = table[setup.Task].SetupStarts is null ? "which" : $"and from {words.Time(setup.Start)}";
            check.Fail($"{what} takes {words.Length(setup.Duration)}{kind}, {which} does not fit"
                + $" between {words.Time(setup.Earliest)} and the task's start at {words.Time(start)}.");
        }
        else if (setup.Machine.SetupHours?.IsOpenAt(setup.Start) == false)
        {
            check.Fail($"{what} starts at {words.Time(setup.Start)}, when the machine or its crew is closed.");
        }
    }

    /// <summary>Any two jobs that meet on two of the machines do so in the same order.</summary>
    void CheckOrder(Line shared)
    {
        var line = shared.Machines;
        var orders = Array.ConvertAll(
            line, machine => table.SequenceOn(machine).Select(task => task.Job!).Intersect(shared.Jobs).ToList());
        foreach (var (i, order) in orders.Index())
        {
            for (var j = 0; j < i; j++)
            {
                var swapped = orders[j].Intersect(order).Zip(order.Intersect(orders[j]))
                    .FirstOrDefault(pair => pair.First != pair.Second);
                if (swapped is ({ } first, { } second))
                {
                    check.Fail($"Job '{first.Name}' comes before '{second.Name}' on '{line[j].Name}', "
                        + $"but after it on '{line[i].Name}'.");
                    break;
                }
            }
        }
    }
}
