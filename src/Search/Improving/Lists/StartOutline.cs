namespace CpEngine.Improving;

/// <summary>
/// What a solve's start says of the tasks, where it is partial or breaks rules. Placing the tasks in its order and its
/// modes shifts right whatever no longer fits, which is the usual first repair of a plan after a breakdown.
/// </summary>
internal sealed class StartOutline
{
    readonly TaskSystem system;
    readonly int?[] modes;
    readonly long?[] starts;

    /// <param name="system">The tasks.</param>
    /// <param name="values">By variable, with <see cref="Assignment.Unset"/> where the start has none.</param>
    public StartOutline(TaskSystem system, long[] values)
    {
        this.system = system;
        modes = Array.ConvertAll(system.Tasks, ModeOf);
        starts = Array.ConvertAll(system.Tasks, task => task.Modes[Math.Max(0, modes[task.Id] ?? 0)].Intervals
            .Where(interval => interval.Start.Info is not null).Min(interval => ValueOf(interval.Start)));

        int? ModeOf(Activity task) => ValueOf(task.Presence) == 0 ? Plan.Absent
            : Array.FindIndex(task.Modes, mode => mode.Flags.All(flag => ValueOf(flag) == 1)) is >= 0 and var mode
                ? mode
                : null;

        long? ValueOf(IntVar variable) => values[variable.View.Variable] is var value && value != Assignment.Unset
            ? variable.Shown(value)
            : null;
    }

    /// <summary>The start's order, with the tasks that it lacks last, or first. None if it has no times.</summary>
    /// <param name="allowsByTask">Whether the tasks of different jobs may be interleaved in the list.</param>
    public IEnumerable<PriorityRule> Rules(bool allowsByTask)
    {
        foreach (var ifNew in starts.All(start => start is null) ? []
            : starts.Contains(null) ? [double.MaxValue, -1]
            : new[] { 0.0 })
        {
            if (allowsByTask)
            {
                yield return new(IsByJob: false, keys =>
                    Array.ForEach(system.Tasks, task => keys[task.Id] = starts[task.Id] - system.Origin ?? ifNew));
            }

            yield return new(IsByJob: true, keys =>
            {
                var jobs = system.Jobs.OrderBy(job => job.Max(task => starts[task]) - system.Origin ?? ifNew);
                foreach (var (rank, task) in jobs.SelectMany(job => job).Index())
                {
                    keys[task] = rank;
                }
            });
        }
    }

    /// <summary>Gives a plan the modes that the start chose, and keeps a placer from choosing them anew.</summary>
    public void KeepModes(Plan plan, Placer placer)
    {
        foreach (var (task, mode) in modes.Index())
        {
            // Whether a job takes place is left as it is, unless the start leaves it out.
            if (mode is { } chosen && (chosen == Plan.Absent || plan.Modes[task] != Plan.Absent))
            {
                plan.Modes[task] = chosen;
                placer.Freedoms[task] &= ~Freedom.Mode;
            }
        }
    }
}
