namespace CpEngine.Models.Charging;

/// <summary>Bounds the total tardiness from below, by charging a price for each instant of capacity instead of enforcing it.</summary>
/// <remarks>
/// Any prices give a true bound. Good ones fall steadily through a congested period, so the first passes look only for their slope,
/// which steepens wherever the jobs that chose to run by then exceed the capacity by then. Later passes adjust each price alone,
/// by the volume algorithm (Barahona and Anbil, 2000). The average starts that the jobs chose make a good priority list.
/// </remarks>
internal sealed class LagrangianBound
{
    /// <summary>The slopes have settled after about this many passes.</summary>
    public const int SlopePasses = 400;

    /// <summary>The first change of slope, in units of 1 / mean duration, and the passes after which it has halved.</summary>
    const double SlopeRate = 0.3, SlopeHalfLife = 20;

    /// <summary>The step grows after a pass that improves the bound and shrinks after any other, so that about one in eight does.</summary>
    const double StepGrowth = 1.1, StepDecay = 0.987, FirstStep = 0.01, LeastStep = 0.001;

    /// <summary>The share of the latest pass in the running averages: large while the slopes move fast, then ever smaller.</summary>
    const double SlopeShare = 0.5, MostShare = 0.02, LeastShare = 0.002, ShareMemory = 20;

    readonly UnitJobs jobs;
    readonly PricedStarts choice;
    readonly long[] capacities;
    readonly double[] overloads;
    readonly double[] slopes;
    readonly double[] meanStarts;
    readonly int[] changes;
    readonly double meanLength;
    long[] prices;
    long[] trial;
    long best = long.MinValue;
    double step = FirstStep;

    /// <param name="jobs">The problem.</param>
    /// <param name="horizon">Only times before it have a price. Jobs may still start later, so the bound holds whatever it is.</param>
    public LagrangianBound(UnitJobs jobs, long horizon)
    {
        this.jobs = jobs;
        choice = new PricedStarts(jobs, horizon);
        var (slots, capacity) = (choice.Slots, StepFunction.Of(jobs.Steps));
        capacities = [.. Enumerable.Range(0, slots).Select(slot => capacity[slot * choice.Width])];
        (prices, trial) = (new long[slots], new long[slots]);
        (overloads, slopes, changes) = (new double[slots], new double[slots], new int[slots + 1]);
        meanStarts = new double[jobs.Count];
        meanLength = Math.Max(1, choice.Lengths.Average());
    }

    /// <summary>No schedule has less total tardiness.</summary>
    public long Bound => best <= 0 ? 0 : (best + choice.Scale - 1) / choice.Scale;

    public int Passes { get; private set; }

    /// <inheritdoc cref="PricedStarts.PassCost"/>
    public long PassCost => choice.PassCost;

    double UnitPrice => (double)choice.Width * choice.Scale;

    /// <summary>The jobs in the order of their average relaxed starts.</summary>
    public int[] PriorityList() => jobs.SortedBy(job => (meanStarts[job], jobs.Dues[job]));

    /// <summary>About how much tardiness one more unit of capacity for one unit of time would save.</summary>
    public double PriceAt(long time) => time / choice.Width < prices.Length ? prices[time / choice.Width] / UnitPrice : 0;

    /// <summary>Tries one new set of prices.</summary>
    public void Pass()
    {
        var seeksSlopes = Passes++ < SlopePasses;
        if (seeksSlopes)
        {
            MoveSlopes();
        }
        else
        {
            MovePrices();
        }

        var value = choice.Choose(trial);
        for (var slot = 0; slot < trial.Length; slot++)
        {
            value -= trial[slot] * capacities[slot];
        }

        Average(seeksSlopes ? SlopeShare : Math.Clamp(ShareMemory / Passes, LeastShare, MostShare));
        step = seeksSlopes ? step : Math.Max(LeastStep, step * (value > best ? StepGrowth : StepDecay));
        if (value > best)
        {
            (best, prices, trial) = (value, trial, prices);
        }
    }

    void MoveSlopes()
    {
        var rate = UnitPrice * SlopeRate / meanLength / (1 + (Passes / SlopeHalfLife));
        var backlog = 0.0;
        for (var slot = 0; slot < slopes.Length; slot++)
        {
            backlog += overloads[slot];
            slopes[slot] = Math.Max(0, slopes[slot] + (rate * backlog / (Math.Abs(backlog) + (2 * meanLength))));
        }

        var price = 0.0;
        for (var slot = slopes.Length - 1; slot >= 0; slot--)
        {
            price += slopes[slot];
            trial[slot] = (long)Math.Min(price, choice.MaxPrice);
        }
    }

    void MovePrices()
    {
        var length = step * UnitPrice;
        for (var slot = 0; slot < prices.Length; slot++)
        {
            trial[slot] = (long)Math.Clamp(prices[slot] + (length * overloads[slot]), 0, choice.MaxPrice);
        }
    }

    void Average(double share)
    {
        Array.Clear(changes);
        for (var job = 0; job < jobs.Count; job++)
        {
            var start = choice.Starts[job];
            changes[start]++;
            changes[Math.Min(start + choice.Lengths[job], prices.Length)]--;
            meanStarts[job] += Math.Min(share, MostShare) * (start - meanStarts[job]);
        }

        for (int slot = 0, running = 0; slot < prices.Length; slot++)
        {
            running += changes[slot];
            overloads[slot] += share * (running - capacities[slot] - overloads[slot]);
        }
    }
}
