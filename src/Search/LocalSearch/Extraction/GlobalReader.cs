namespace CpEngine.LocalSearch;

/// <summary>Reads the facts of global constraints. Local search learns of a new kind of constraint here.</summary>
internal static class GlobalReader
{
    public static void Read(Constraint constraint, ModelFacts facts)
    {
        switch (constraint)
        {
            case NoOverlap machine:
                facts.Resources.Add(new([.. machine.Intervals.Select(task => HolderOf(task, 0, facts))], IsStrict: machine.IsStrict));
                break;
            case NoOverlapWithSetups { Setups: var setups } machine:
                var holders = machine.Intervals.Select((task, index) => HolderOf(task, setups.FamilyOf(index), facts));
                facts.Resources.Add(new([.. holders], Setups: new(setups)));
                break;
            case Alternative alternative:
                facts.Alternatives.Add(alternative);
                break;
            case IntervalSpan span when !span.Parent.IsOptional:
                foreach (var part in span.Parts)
                {
                    facts.AddDifference(span.Parent.Start, part.Start, 0);
                    facts.AddDifference(part.End, span.Parent.End, 0);
                }

                break;
            case Cumulative cumulative:
                ReadCumulative(cumulative, facts);
                break;
        }
    }

    /// <summary>A resource that is never short is left out, and one that has room for just one task at a time is a machine.</summary>
    static void ReadCumulative(Cumulative cumulative, ModelFacts facts)
    {
        Holder[] holders = [.. cumulative.Tasks.Where(task => task.Demand.LowerBound > 0)
            .Select(task => HolderOf(task.Interval, task.Demand.LowerBound, facts))];
        var (level, profile) = (cumulative.Capacity.Level.UpperBound, cumulative.Capacity.Profile);
        if (holders.Aggregate(Int128.Zero, (total, holder) => total + holder.Share) <= level + profile.Min)
        {
            return;
        }

        bool isMachine = profile.PieceCount == 1 && Array.TrueForAll(holders, holder => holder.Share <= level && 2 * holder.Share > level);
        CapacityStep[] steps = [.. Enumerable.Range(0, profile.PieceCount)
            .Select(piece => new CapacityStep(piece == 0 ? 0 : profile.StartOf(piece), level + profile.ValueOf(piece)))];
        facts.Resources.Add(isMachine ? new(Array.ConvertAll(holders, holder => holder with { Share = 0 })) : new(holders, steps));
    }

    static Holder HolderOf(IntervalVar interval, long share, ModelFacts facts)
    {
        var (point, offset) = facts.Locate(interval.Start);
        return new(point, offset, interval.Length.LowerBound, share, interval.Length.Info is null ? -1 : interval.End.Info!.Index);
    }
}
