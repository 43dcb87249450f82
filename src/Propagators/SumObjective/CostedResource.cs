namespace CpEngine.Propagators.SumObjective;

/// <summary>What is certain of an interval that is always present: it runs for at least <paramref name="Length"/> from its start.</summary>
internal readonly record struct CertainTask(IntVar Start, long Length);

/// <summary>A no-overlap or a cumulative that always binds, relaxed to the tasks and the demands that are certain.</summary>
internal sealed record CostedResource(List<(IntervalVar Interval, long Demand)> Uses, StepFunction Capacity)
{
    /// <summary>Whether no two of the tasks fit side by side.</summary>
    public bool IsUnary => Uses.Select(use => use.Demand).Order().Take(2).Sum() > Capacity.Max;

    public static CertainTask TaskOf(IntervalVar interval) => new(interval.Start, interval.Length.LowerBound);

    public static CostedResource? From(Constraint constraint) => constraint switch
    {
        NoOverlap machine => Certain(machine.Intervals.Select(interval => (interval, 1L)), StepFunction.Constant(1)),
        Cumulative resource => Certain(resource.Tasks.Select(task => (task.Interval, task.Demand.LowerBound)), Largest(resource.Capacity)),
        _ => null,
    };

    static StepFunction Largest(ResourceLimit capacity) =>
        capacity.Profile.PieceCount > 1 ? capacity.Profile : StepFunction.Constant(capacity.Level.UpperBound);

    static CostedResource Certain(IEnumerable<(IntervalVar Interval, long Demand)> uses, StepFunction capacity) =>
        new([.. uses.Where(use => use is { Demand: > 0, Interval: { IsOptional: false, Length.LowerBound: > 0 } })], capacity);
}
