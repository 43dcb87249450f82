namespace CpEngine.Propagators;

/// <summary>
/// Decides whether a load fits one machine within a flow, if each family must start again within its threshold. It is
/// a depth-first search over the next family and the idle time before it. Each failure is remembered with the
/// greatest <see cref="Leeway"/> for which it holds, which serves other loads and gives a general reason.
/// </summary>
internal sealed class ThresholdSequencer
{
    readonly FamilyBlock[] families;
    readonly long[] thresholds;
    readonly LoadFlows flows;
    readonly FailedStates failures;

    /// <summary>The jobs of each family that are still to be placed.</summary>
    readonly long[] left;

    // By depth: the leeway, the greatest for which the state's failure holds, and the bound of each branch.
    readonly Leeway[] leeways, validities;
    readonly long[][] branches;
    long workLimit;

    /// <param name="families">Each family's length, setup and greatest count.</param>
    /// <param name="thresholds">The longest time from one start of each family to its next, or from 0.</param>
    public ThresholdSequencer(FamilyBlock[] families, long[] thresholds)
    {
        (this.families, this.thresholds, left) = (families, thresholds, new long[families.Length]);
        flows = new(families);
        failures = new(flows.StateCount, families.Length);
        var depths = Enumerable.Range(0, (int)families.Sum(family => family.Count) + 1);
        leeways = [.. depths.Select(_ => new Leeway(families.Length))];
        validities = [.. depths.Select(_ => new Leeway(families.Length))];
        branches = [.. depths.Select(_ => new long[families.Length])];
    }

    public enum Outcome
    {
        Fits,
        Exceeds,
        Undecided,
    }

    /// <summary>All the work done so far.</summary>
    public long Work { get; private set; }

    /// <summary>After <see cref="Outcome.Exceeds"/>, the greatest leeway at time 0 for which that holds.</summary>
    public Leeway Validity => validities[0];

    /// <summary>Gives the flow of a schedule within the limit, or else a bound above the limit.</summary>
    /// <param name="counts">The load.</param>
    /// <param name="kept">The families, as bits, that must stay qualified until the end of the period.</param>
    /// <param name="end">The range of that end, by which all jobs are done.</param>
    /// <param name="limit">The greatest flow, which is below <see cref="LoadFlows.Infinite"/>.</param>
    /// <param name="untilWork">The <see cref="Work"/> at which it gives up. What it has learnt stays.</param>
    /// <param name="flow">The flow or the bound.</param>
    public Outcome Fit(
        ReadOnlySpan<long> counts, long kept, (long Min, long Max) end, long limit, long untilWork, out long flow)
    {
        var leeway = leeways[0];
        counts.CopyTo(left);
        thresholds.CopyTo(leeway.Slacks);
        (leeway.Kept, leeway.Elapsed, leeway.Room, workLimit) = (kept, -end.Min, end.Max, untilWork);
        return Search(0, flows.LoadOf(counts), families.Length, limit, out flow);
    }

    /// <summary>A bound on the flow of a load and of any larger one, with the thresholds ignored.</summary>
    public long RelaxedFlow(ReadOnlySpan<long> counts) => flows.Least(flows.LoadOf(counts), families.Length);

    Outcome Search(int depth, int load, int previous, long limit, out long flow)
    {
        var (leeway, valid) = (leeways[depth], validities[depth]);
        Work += 4 * families.Length;
        valid.Clear();
        if ((flow = flows.Least(load, previous)) > limit)
        {
            return Outcome.Exceeds;
        }

        if (IsHopeless(leeway, valid, previous, out var jobs))
        {
            flow = LoadFlows.Infinite;
            return Outcome.Exceeds;
        }

        if (jobs == 0)
        {
            return Outcome.Fits;
        }

        var state = flows.StateOf(load, previous);
        var isKnown = failures.TryFind(state, leeway, limit, valid, out flow, out var visits);
        Work += 2 * visits;
        if (isKnown || Work > workLimit)
        {
            return isKnown ? Outcome.Exceeds : Outcome.Undecided;
        }

        var outcome = Branch(depth, load, previous, jobs, limit, out flow);
        if (outcome == Outcome.Exceeds)
        {
            failures.Add(state, valid, flow);
        }

        return outcome;
    }

    /// <summary>Whether the jobs left cannot end in time, start in time, or keep a family qualified.</summary>
    bool IsHopeless(Leeway leeway, Leeway valid, int previous, out long jobs)
    {
        var span = jobs = 0;
        for (var family = 0; family < families.Length; family++)
        {
            if (left[family] > 0)
            {
                var setup = flows.SetupBetween(previous, family);
                if (leeway.Slacks[family] < setup)
                {
                    valid.Slacks[family] = setup - 1;
                    return true;
                }

                (jobs, span) = (jobs + left[family], span + setup + (left[family] * families[family].Length));
            }
        }

        for (var family = 0; family < families.Length; family++)
        {
            var later = left[family] * thresholds[family];
            var reach = leeway.Slacks[family] + later;
            if (leeway.Keeps(family) && (reach < span || reach < -leeway.Elapsed))
            {
                valid.Kept = 1L << family;
                (valid.Slacks[family], valid.Elapsed) =
                    reach < span ? (span - later - 1, Leeway.Unlimited) : (leeway.Slacks[family], -reach - 1);
                return true;
            }
        }

        valid.Room = leeway.Room < span ? span - 1 : valid.Room;
        return leeway.Room < span;
    }

    /// <summary>Tries each family next, the most promising first.</summary>
    Outcome Branch(int depth, int load, int previous, long jobs, long limit, out long flow)
    {
        var branch = branches[depth];
        for (var family = 0; family < families.Length; family++)
        {
            branch[family] = left[family] == 0
                ? LoadFlows.Infinite
                : (jobs * flows.Duration(previous, family)) + flows.Least(flows.Without(load, family), family);
        }

        flow = LoadFlows.Infinite;
        var next = IndexOfLeast(branch);
        for (; branch[next] <= limit; next = IndexOfLeast(branch))
        {
            branch[next] = LoadFlows.Infinite;
            left[next]--;
            var outcome = Place(depth, flows.Without(load, next), previous, next, jobs, limit, out var found);
            left[next]++;
            if (outcome != Outcome.Exceeds)
            {
                flow = found;
                return outcome;
            }

            flow = Math.Min(flow, found);
        }

        flow = Math.Min(flow, branch[next]);
        return Outcome.Exceeds;
    }

    /// <summary>
    /// Tries a job after each idle time that could help. Idling uses up all leeway but the time elapsed, so only a
    /// failure that rests on that calls for more.
    /// </summary>
    Outcome Place(int depth, int rest, int previous, int family, long jobs, long limit, out long flow)
    {
        var (leeway, valid) = (leeways[depth], validities[depth]);
        var (after, validAfter) = (leeways[depth + 1], validities[depth + 1]);
        var length = families[family].Length;
        flow = LoadFlows.Infinite;

        // A kept family's jobs must reach the end of the period, which may rule out an early start.
        var wait = flows.SetupBetween(previous, family);
        var earliest = -leeway.Elapsed - ((left[family] + 1) * thresholds[family]);
        if (leeway.Keeps(family) && wait < earliest)
        {
            (wait, valid.Kept) = (earliest, valid.Kept | (1L << family));
            valid.Elapsed = leeway.Elapsed;
        }

        while (wait <= leeway.Slacks[family])
        {
            var own = jobs * (wait + length);
            after.Follow(leeway, wait + length);
            after.Slacks[family] = thresholds[family] - length;
            var outcome = Search(depth + 1, rest, family, limit - own, out var later);
            if (outcome != Outcome.Exceeds)
            {
                flow = own + later;
                return outcome;
            }

            // The job renews its own family's slack, so it fails whatever that was before.
            flow = Math.Min(flow, own + later);
            var longer = validAfter.Elapsed == Leeway.Unlimited ? 0 : validAfter.Elapsed - after.Elapsed + 1;
            validAfter.Slacks[family] = Leeway.Unlimited;
            valid.NarrowTo(validAfter, wait + length);
            if (longer == 0)
            {
                return Outcome.Exceeds;
            }

            (wait, valid.Elapsed) = (wait + longer, leeway.Elapsed);
        }

        valid.Slacks[family] = Math.Min(valid.Slacks[family], wait - 1);
        return Outcome.Exceeds;
    }

    static int IndexOfLeast(long[] values)
    {
        var least = 0;
        for (var i = 1; i < values.Length; i++)
        {
            least = values[i] < values[least] ? i : least;
        }

        return least;
    }
}
