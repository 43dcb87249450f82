namespace CpEngine.Models.Plants;

/// <summary>Where the past leaves a machine: the work that has not begun is planned from here.</summary>
internal sealed record MachineState
{
    /// <summary>The earliest start of its next setup.</summary>
    public long ReadyAt { get; private init; }

    /// <summary>The last task to have begun on it, if any.</summary>
    public TaskData? Last { get; private init; }

    /// <summary>
    /// A setup that the last plan began for a task that has not begun. It stays, whatever comes next.
    /// </summary>
    public SetupRun? Prepared { get; private init; }

    public static MachineState Of(PlantData plant, ResourceData machine)
    {
        var begun = machine.Users.Select(user => user.Mode.Task)
            .Where(task => task.HasBegun && (task.End > task.Start || task.MayEndLater))
            .OrderBy(task => task.MayEndLater).ThenBy(task => task.End).ToArray();
        if (Array.FindAll(begun, task => task.End > plant.Now || task.MayEndLater) is [var first, var second, ..])
        {
            throw second.Owner.Refuse($"is running on '{machine.Name}' now, and so is '{first.Name}'");
        }

        var last = begun.LastOrDefault();
        var state = new MachineState { ReadyAt = Math.Max(plant.Now, last?.End ?? 0), Last = last };
        return state.ReadyAt == plant.Now && last?.MayEndLater != true && state.BegunSetup(plant, machine) is { } setup
            ? state with { ReadyAt = Math.Max(plant.Now, setup.End), Prepared = setup }
            : state;
    }

    /// <summary>The setup that a task of a family needs if it comes next.</summary>
    public long SetupFor(ResourceData machine, int family) => Prepared?.Task.Family == family
        ? 0
        : machine.Setup((Prepared?.Task ?? Last)?.Family ?? ResourceData.NoFamily, family);

    SetupRun? BegunSetup(PlantData plant, ResourceData machine) =>
        machine.HasSetups && plant.LastPlan?.BegunSetup(plant, machine) is var (task, start, duration)
            && !(start < Last?.End)
            && (machine.SetupHours ?? Hours.Always).Finish(start, duration) is { } end
            ? new SetupRun(machine, task, duration, start, end) { IsPast = true }
            : null;
}

/// <summary>The setup of a machine for a task, from its start to its end.</summary>
internal sealed record SetupRun(ResourceData Machine, TaskData Task, long Duration, long Start, long End)
{
    /// <summary>Whether it began before now, and so is not held to the rules.</summary>
    public bool IsPast { get; init; }

    /// <summary>The task before it, if there is one.</summary>
    public TaskData? After { get; init; }

    /// <summary>When the machine is free for it.</summary>
    public long Earliest { get; init; }

    /// <summary>The times at which it makes progress.</summary>
    public IEnumerable<(long Start, long End)> Stretches => (Machine.SetupHours ?? Hours.Always).Open(Start, End);
}
