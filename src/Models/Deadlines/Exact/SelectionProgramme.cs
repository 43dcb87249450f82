namespace CpEngine.Models.Deadlines;

/// <summary>
/// Lawler and Moore's dynamic programme, kept sparse: after each job it holds only the partial selections that no other beats and
/// whose Lagrangian bound still reaches a target. Beyond a given width it drops the least promising, and remembers their best bound.
/// </summary>
internal sealed class SelectionProgramme
{
    /// <summary>The relative error allowed to a bound of three floating-point terms: many times what they can have.</summary>
    const double RoundingError = 1e-14;

    /// <summary>Enough selections to estimate their median bound.</summary>
    const int SampleSize = 15;

    readonly SortedJobs jobs;
    readonly long target;
    readonly int width;
    readonly bool[] expected;
    readonly Outlook[] outlooks;
    readonly DecisionTrees surprises = new();
    Frontier current = new();
    Frontier next = new();
    int decided;

    /// <param name="jobs">The jobs to choose from.</param>
    /// <param name="target">The least profit that is of interest.</param>
    /// <param name="width">The most partial selections to keep.</param>
    public SelectionProgramme(SortedJobs jobs, long target, int width)
    {
        (this.jobs, this.target, this.width) = (jobs, target, Math.Max(width, 2 * SampleSize));
        var relaxation = new LagrangianRelaxation(jobs);
        relaxation.Solve(new Choice[jobs.Count]);
        expected = new bool[jobs.Count];
        outlooks = new Outlook[jobs.Count];
        var (one, margin) = ((double)relaxation.One, RoundingError * (relaxation.MaxProfit + 1));
        var (rest, restProfit) = (Int128.Zero, 0L);
        for (var j = jobs.Count - 1; j >= 0; j--)
        {
            expected[j] = relaxation.Gain(j) > 0;
            var price = j + 1 < jobs.Count ? (double)relaxation.ExactPrice(j + 1) / one : 0;
            outlooks[j] = new Outlook(((double)rest / one) + margin, price, restProfit);
            rest += relaxation.Multiplier(j) * jobs.Deadlines[j];
            rest += expected[j] ? relaxation.Gain(j) : 0;
            restProfit += jobs.Profits[j];
        }

        current.Add(0, 0, DecisionTrees.Empty);
    }

    public bool IsFinished => decided == jobs.Count || current.Count == 0;

    /// <summary>No selection that was dropped for lack of room could have earned more than this.</summary>
    public long DroppedBound { get; private set; } = long.MinValue;

    /// <summary>Decides one more job, and returns the work that this took.</summary>
    public int Step()
    {
        var work = current.Count;
        Extend(decided);
        while (current.Count > width || !HasRoomForHistories())
        {
            DropWorseHalf(outlooks[decided]);
        }

        decided++;
        return work;
    }

    /// <summary>Once finished, the best selection that was kept; null if none was.</summary>
    public bool[]? Best()
    {
        if (current.Count == 0)
        {
            return null;
        }

        bool[] selected = [.. expected];
        for (var list = current.Histories[^1]; list != DecisionTrees.Empty; list = surprises.WithoutLast(list))
        {
            selected[surprises.LastJob(list)] ^= true;
        }

        return selected;
    }

    /// <summary>Merges the selections without the job and those with it, by load.</summary>
    void Extend(int job)
    {
        var (duration, gain, outlook, isExpected) = (jobs.Durations[job], jobs.Profits[job], outlooks[job], expected[job]);
        var loads = current.Loads;
        var profits = current.Profits;
        var histories = current.Histories;
        var fitting = loads.Length;
        while (fitting > 0 && loads[fitting - 1] + duration > jobs.Deadlines[job])
        {
            fitting--;
        }

        next.Reset(loads.Length + fitting);
        var bestProfit = -1L;
        for (int without = 0, with = 0; without < loads.Length || with < fitting;)
        {
            var runs = with < fitting && (without == loads.Length || loads[with] + duration < loads[without]
                || (loads[with] + duration == loads[without] && profits[with] + gain > profits[without]));
            var from = runs ? with++ : without++;
            var load = runs ? loads[from] + duration : loads[from];
            var profit = runs ? profits[from] + gain : profits[from];
            if (profit > bestProfit)
            {
                bestProfit = profit;
                if (outlook.Bound(load, profit) >= target)
                {
                    next.Add(load, profit, runs == isExpected ? histories[from] : surprises.Append(histories[from], job));
                }
            }
        }

        (current, next) = (next, current);
    }

    /// <summary>Collecting must free half of the room, or it would soon be needed again.</summary>
    bool HasRoomForHistories()
    {
        if (surprises.Count + (2 * current.Count) <= DecisionTrees.Capacity || current.Count <= 2 * SampleSize)
        {
            return true;
        }

        surprises.Collect(current.Histories);
        return surprises.Count <= DecisionTrees.Capacity / 2;
    }

    void DropWorseHalf(Outlook outlook)
    {
        var loads = current.Loads;
        var profits = current.Profits;
        Span<double> sample = stackalloc double[SampleSize];
        for (var s = 0; s < SampleSize; s++)
        {
            var i = (int)((long)s * (loads.Length - 1) / (SampleSize - 1));
            sample[s] = outlook.Bound(loads[i], profits[i]);
        }

        sample.Sort();
        var median = sample[SampleSize / 2];
        var keepsTie = true;
        next.Reset(loads.Length);
        for (var i = 0; i < loads.Length; i++)
        {
            // Ties are kept by turns, so that the loads stay spread out.
            var bound = outlook.Bound(loads[i], profits[i]);
            keepsTie ^= bound == median;
            if (bound > median || (bound == median && keepsTie))
            {
                next.Add(loads[i], profits[i], current.Histories[i]);
            }
        }

        DroppedBound = Math.Max(DroppedBound, (long)median);
        (current, next) = (next, current);
    }

    /// <summary>What the jobs after some position can still add.</summary>
    /// <param name="Rest">Their Lagrangian bound if no time is used yet, rounded up.</param>
    /// <param name="Price">What each unit of used time takes off that bound.</param>
    /// <param name="RestProfit">Their total profit.</param>
    readonly record struct Outlook(double Rest, double Price, long RestProfit)
    {
        public double Bound(long load, long profit) =>
            double.MinNative(profit + Rest - (Price * load), (profit + RestProfit) * (1 + RoundingError));
    }
}
