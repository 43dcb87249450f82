using CpEngine.LocalSearch;

namespace CpEngine.LaneSearch;

/// <summary>One cooling of simulated annealing on a <see cref="LaneSchedule"/>, which can be run a few moves at a time.</summary>
/// <remarks>
/// Where capacity is dear, lanes that end exactly at their closings trade only runs of equal length, and so freeze long
/// before the jobs are in their places. A cooling therefore begins with soft closings: time is bought and sold there at
/// about its worth, and only a small margin, which grows, draws a lane's end to its closing.
/// </remarks>
internal sealed class LaneAnnealing
{
    /// <summary>
    /// The first and last temperatures, as shares of what a typical job costs when delayed by its length.
    /// </summary>
    const double Hot = 0.06, Cold = 0.006;

    /// <summary>
    /// From this share of a cooling on, the temperature falls by a further factor, or many jobs would end a little off.
    /// </summary>
    const double QuenchFrom = 0.9, Quench = 0.3;

    /// <summary>
    /// Closings are soft for this share of a cooling, if it has so many sweeps. Fewer do not settle their worth.
    /// </summary>
    const double SoftShare = 0.7, LeastSoftSweeps = 100;

    /// <summary>How far a lane's end strays from a soft closing, at first and at last, in typical lengths.</summary>
    const double FirstPlay = 1.0 / 3, LastPlay = 1.0 / 60;

    /// <summary>
    /// Each sweep moves a soft closing's worth by this share: up if it is overrun, and down if not met.
    /// </summary>
    const double WorthStep = 0.02;

    /// <summary>Each sweep raises the price of an overrun hard closing, and lowers the others more slowly.</summary>
    const double PriceRise = 1.05, PriceFall = 0.995, LeastPrice = 0.1, MostPricePerJob = 10;

    /// <summary>
    /// Prices start safely above the worth of capacity, and stop falling near the end, so that the cooling ends feasible.
    /// </summary>
    const double PriceMargin = 1.5, FallsUntil = 0.9;

    /// <summary>Temperature, prices and the order of the jobs are brought up to date after this many moves for each job.</summary>
    const int MovesPerJobInSweep = 16;

    /// <summary>
    /// Copying a best schedule costs a move for so many jobs, and waits until as many moves have passed since the last copy.
    /// </summary>
    const int JobsCopiedPerMove = 32;

    readonly LaneJobs jobs;
    readonly LaneSchedule schedule;
    readonly MovePicker picker;
    readonly long length;
    readonly double meanWeight;
    readonly double meanDuration;
    readonly double softShare;
    long done;
    long nextRecord;
    double temperature;

    /// <param name="jobs">The problem.</param>
    /// <param name="starts">A feasible schedule to start from.</param>
    /// <param name="length">How many moves the cooling takes.</param>
    /// <param name="seed">The seed of its random choices.</param>
    public LaneAnnealing(LaneJobs jobs, long[] starts, long length, int seed)
    {
        (this.jobs, this.length) = (jobs, length);
        (meanWeight, meanDuration) = (jobs.Weights.Average(), jobs.Durations.Average());
        softShare = length >= LeastSoftSweeps * MovesPerJobInSweep * jobs.Count ? SoftShare : 0;
        schedule = new LaneSchedule(jobs, starts);
        picker = new MovePicker(jobs, schedule, seed);
        BestStarts = new long[jobs.Count];
        Record();
        SetFirstPrices();
    }

    /// <summary>The best feasible schedule so far. The array is overwritten when a better one is found.</summary>
    public long[] BestStarts { get; }

    public double BestCost { get; private set; }

    public bool IsFinished => done >= length || BestCost == 0;

    /// <summary>About what a move costs, in units of work: it grows with the length of the lanes.</summary>
    public int WorkPerMove => 8 + (jobs.Count / schedule.Lanes.Length / (jobs.HasWindows ? 2 : 16));

    /// <summary>Tries <paramref name="count"/> moves.</summary>
    public void Run(int count)
    {
        var sweep = (long)MovesPerJobInSweep * jobs.Count;
        while (count > 0)
        {
            if (done % sweep == 0)
            {
                StartSweep();
            }

            var batch = (int)Math.Min(count, sweep - (done % sweep));
            for (var move = 0; move < batch; move++)
            {
                if (picker.TryMove(temperature) && schedule.Overrun == 0 && schedule.JobCost < BestCost
                    && done + move >= nextRecord)
                {
                    Record();
                    nextRecord = done + move + (jobs.Count / JobsCopiedPerMove);
                }
            }

            (done, count) = (done + batch, count - batch);
        }
    }

    void Record()
    {
        BestCost = schedule.JobCost;
        schedule.CopyStartsTo(BestStarts);
    }

    /// <summary>Capacity is worth what its loss would add to the tardy jobs after it, shared among the lanes.</summary>
    void SetFirstPrices()
    {
        var latestFirst = jobs.SortedBy(job => -BestStarts[job]);
        var (worth, next, step) = (0.0, 0, jobs.Steps.Length - 1);
        foreach (var closing in schedule.Lanes.Select(lane => lane.Closing).OrderByDescending(closing => closing.Time))
        {
            for (; next < jobs.Count && BestStarts[latestFirst[next]] >= closing.Time; next++)
            {
                var job = latestFirst[next];
                while (jobs.Steps[step].Time > BestStarts[job])
                {
                    step--;
                }

                var isTardy = BestStarts[job] + jobs.Durations[job] >= jobs.Dues[job];
                worth += isTardy ? jobs.Weights[job] / jobs.Steps[step].Capacity : 0;
            }

            closing.Worth = meanWeight + worth;
            closing.Price = PriceMargin * closing.Worth;
        }
    }

    void StartSweep()
    {
        var progress = Math.Min(1, (double)done / length);
        var quench = PortableMath.Pow(Quench, Math.Max(0, progress - QuenchFrom) / (1 - QuenchFrom));
        temperature = quench * Hot * PortableMath.Pow(Cold / Hot, progress) * meanWeight * meanDuration;
        if (progress < softShare)
        {
            var play = FirstPlay * PortableMath.Pow(LastPlay / FirstPlay, progress / softShare) * meanDuration;
            PriceSoftly(margin: temperature / play);
        }
        else
        {
            PriceHard(fall: progress < FallsUntil ? PriceFall : 1);
        }

        picker.SortByStart();
    }

    void PriceSoftly(double margin)
    {
        foreach (var lane in schedule.Lanes)
        {
            if (lane.Closing is { Time: < TaskNetwork.Forever } closing)
            {
                closing.Worth = InRange(closing.Worth * (1 + (WorthStep * Math.Sign(lane.End - closing.Time))));
                (closing.Price, closing.Refund) = (closing.Worth + margin, Math.Max(0, closing.Worth - margin));
            }
        }
    }

    void PriceHard(double fall)
    {
        foreach (var lane in schedule.Lanes)
        {
            lane.Closing.Price = InRange(lane.Closing.Price * (lane.Overrun > 0 ? PriceRise : fall));
            lane.Closing.Refund = 0;
        }
    }

    double InRange(double price) =>
        Math.Clamp(price, LeastPrice * meanWeight, MostPricePerJob * jobs.Count * meanWeight);
}
