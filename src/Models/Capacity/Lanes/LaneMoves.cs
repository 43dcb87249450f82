namespace CpEngine.Models.Charging;

/// <summary>The changes that annealing tries. Each is made if it raises the cost by at most the allowance that it is given.</summary>
internal sealed class LaneMoves(LaneSchedule schedule, int jobCount)
{
    readonly LaneDraft first = new(schedule, jobCount);
    readonly LaneDraft second = new(schedule, jobCount);

    /// <summary>Moves the job at <paramref name="from"/> to just before position <paramref name="to"/> of its lane.</summary>
    public bool Shift(Lane lane, int from, int to, double allowance)
    {
        if (to == from || to == from + 1)
        {
            return false;
        }

        Splice(first, new(lane, from, from + 1), new(lane, from, from + 1), to);
        return Settle(lane, allowance);
    }

    /// <summary>Swaps two jobs of one lane.</summary>
    public bool Swap(Lane lane, int one, int other, double allowance)
    {
        if (one == other)
        {
            return false;
        }

        var (early, late) = (Math.Min(one, other), Math.Max(one, other));
        first.Keep(lane, early).Then(lane, late, late + 1).Then(lane, early + 1, late).Then(lane, early, early + 1)
            .Then(lane, late + 1, lane.Count);
        return Settle(lane, allowance);
    }

    /// <summary>
    /// Exchanges runs, either of which may be empty, between two lanes. Each arrives just before the given position of its new lane.
    /// </summary>
    public bool Exchange(in LaneRun one, int arrivalInOne, in LaneRun other, int arrivalInOther, double allowance)
    {
        var (a, b) = (one.Lane, other.Lane);
        var growth = other.Length - one.Length;
        var straight = a.Closing.PenaltyOf(a.End + growth) + b.Closing.PenaltyOf(b.End - growth);
        var crossed = b.Closing.PenaltyOf(a.End + growth) + a.Closing.PenaltyOf(b.End - growth);
        var budget = a.Cost + b.Cost + allowance - Math.Min(straight, crossed);
        if (budget < 0)
        {
            return false;
        }

        Splice(first, one, other, arrivalInOne);
        if (first.Tardiness > budget)
        {
            return false;
        }

        Splice(second, other, one, arrivalInOther);
        if (first.Tardiness + second.Tardiness > budget)
        {
            return false;
        }

        first.Gather();
        second.Gather();
        first.ApplyTo(a);
        second.ApplyTo(b);
        if (crossed < straight)
        {
            schedule.SwapClosings(a, b);
        }

        return true;
    }

    static void Splice(LaneDraft draft, in LaneRun leaving, in LaneRun arriving, int arrival)
    {
        var lane = leaving.Lane;
        if (arrival <= leaving.From)
        {
            draft.Keep(lane, arrival).Then(arriving.Lane, arriving.From, arriving.To).Then(lane, arrival, leaving.From)
                .Then(lane, leaving.To, lane.Count);
        }
        else
        {
            arrival = Math.Max(arrival, leaving.To);
            draft.Keep(lane, leaving.From).Then(lane, leaving.To, arrival).Then(arriving.Lane, arriving.From, arriving.To)
                .Then(lane, arrival, lane.Count);
        }
    }

    bool Settle(Lane lane, double allowance)
    {
        if (first.Tardiness > lane.Tardiness + allowance)
        {
            return false;
        }

        first.Gather();
        first.ApplyTo(lane);
        return true;
    }
}
