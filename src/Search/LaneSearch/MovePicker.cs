namespace CpEngine.LaneSearch;

/// <summary>Draws moves that stand a chance: a random job meets one that starts at about the same time, or takes about as long.</summary>
internal sealed class MovePicker
{
    /// <summary>Durations count as similar among this share of the jobs on either side.</summary>
    const double SimilarShare = 1.0 / 30;

    /// <summary>How many places a job moves in a short shift, or lies from its twin in the order by duration and due time.</summary>
    const int ShortDistance = 3;

    const int ShortRun = 2, LongRun = 6;

    /// <summary>A job is pressed if it is late, or would be after a delay of this share of its length.</summary>
    const double PressedWithin = 0.25;

    /// <summary>Pressed jobs decide the cost, so they get this many more draws for each draw among all jobs.</summary>
    const int PressedDraws = 3;

    /// <summary>
    /// One kind of move is drawn so many times in a row, which lets the processor predict its branches.
    /// </summary>
    const int Streak = 32;

    /// <summary>The kinds of move, each listed as often as it should be drawn.</summary>
    static readonly Kind[] Mix =
    [
        Kind.ShortShift, Kind.LongShift, Kind.SwapInLane, Kind.Tails, Kind.Tails, Kind.TailsWithAnyLane, Kind.SwapWithNeighbour,
        Kind.SwapWithSimilar, Kind.SwapWithTwin, Kind.TradeLanes, Kind.TradeLanes, Kind.ShortRuns, Kind.LongRuns, Kind.RunToDueTime,
    ];

    /// <summary>Evenly spaced quantiles of the exponential distribution, which spare each move a logarithm.</summary>
    static readonly double[] Exponential = [.. Enumerable.Range(0, 4096).Select(index => -PortableMath.Log((index + 0.5) / 4096))];

    readonly LaneJobs jobs;
    readonly LaneSchedule schedule;
    readonly LaneMoves moves;
    readonly int[] byStart;
    readonly long[] sortedStarts;
    readonly int[] startRankOf;
    readonly int[] dueRankOf;
    readonly int[] byDuration;
    readonly int[] durationRankOf;

    /// <summary>All jobs once, and then the pressed ones over and over.</summary>
    readonly int[] urn;
    readonly int neighbours;
    readonly int similar;
    FastRandom random;
    uint turn;

    public MovePicker(LaneJobs jobs, LaneSchedule schedule, int seed)
    {
        (this.jobs, this.schedule) = (jobs, schedule);
        random = new FastRandom(seed);
        moves = new LaneMoves(schedule, jobs);
        byStart = jobs.SortedBy(schedule.StartOf);
        (startRankOf, dueRankOf, sortedStarts) = (new int[jobs.Count], new int[jobs.Count], new long[jobs.Count]);
        byDuration = jobs.SortedBy(job => (jobs.Durations[job], jobs.Dues[job]));
        durationRankOf = jobs.SortedBy(rank => byDuration[rank]);
        urn = [.. Enumerable.Range(0, (1 + PressedDraws) * jobs.Count).Select(place => place % jobs.Count)];
        neighbours = ShortDistance + (int)(jobs.Steps.Max(step => step.Capacity) / 2);
        similar = ShortDistance + (int)(jobs.Count * SimilarShare);
    }

    enum Kind
    {
        ShortShift,
        LongShift,
        SwapInLane,
        Tails,
        TailsWithAnyLane,
        SwapWithNeighbour,
        SwapWithSimilar,
        SwapWithTwin,

        /// <summary>Two similar jobs change lanes, but each keeps about its time.</summary>
        TradeLanes,
        ShortRuns,
        LongRuns,
        RunToDueTime,
    }

    /// <summary>Brings the order by start up to date. Between calls it is only roughly right, which is enough to choose by.</summary>
    public void SortByStart()
    {
        for (var rank = 0; rank < jobs.Count; rank++)
        {
            sortedStarts[rank] = schedule.StartOf(byStart[rank]);
        }

        Array.Sort(sortedStarts, byStart);
        for (var rank = 0; rank < jobs.Count; rank++)
        {
            var job = byStart[rank];
            var dueRank = Array.BinarySearch(sortedStarts, jobs.Dues[job] - jobs.Durations[job]);
            (startRankOf[job], dueRankOf[job]) = (rank, dueRank < 0 ? ~dueRank : dueRank);
        }

        FillUrn();
    }

    /// <summary>Draws a move and makes it or not, by the Metropolis rule.</summary>
    public bool TryMove(double temperature)
    {
        var allowance = temperature * Exponential[random.Next(Exponential.Length)];
        var kind = Mix[turn++ / Streak % Mix.Length];
        var job = urn[random.Next(urn.Length)];
        var (lane, at) = schedule.Find(job);
        return kind switch
        {
            Kind.ShortShift => moves.Shift(lane, at, Near(at, ShortDistance + 1, lane.Count + 1), allowance),
            Kind.LongShift => moves.Shift(lane, at, random.Next(lane.Count + 1), allowance),
            Kind.SwapInLane => moves.Swap(lane, at, random.Next(lane.Count), allowance),
            Kind.TailsWithAnyLane => TryTails(lane, at, schedule.Lanes[random.Next(schedule.Lanes.Length)], allowance),
            _ => TryWithPartner(kind, new LaneRun(lane, at, at + 1), PartnerOf(job, kind), allowance),
        };
    }

    void FillUrn()
    {
        var places = urn.AsSpan(jobs.Count);
        var pressed = 0;
        for (var job = 0; job < jobs.Count; job++)
        {
            if (schedule.StartOf(job) + (jobs.Durations[job] * (1 + PressedWithin)) > jobs.Dues[job])
            {
                places[pressed++] = job;
            }
        }

        for (var place = pressed; pressed > 0 && place < places.Length; place++)
        {
            places[place] = places[place - pressed];
        }
    }

    int PartnerOf(int job, Kind kind) => kind switch
    {
        Kind.SwapWithSimilar or Kind.TradeLanes => byDuration[Near(durationRankOf[job], similar, jobs.Count)],
        Kind.SwapWithTwin => byDuration[Near(durationRankOf[job], ShortDistance, jobs.Count)],
        Kind.RunToDueTime => byStart[Near(dueRankOf[job], neighbours, jobs.Count)],
        _ => byStart[Near(startRankOf[job], neighbours, jobs.Count)],
    };

    bool TryWithPartner(Kind kind, LaneRun one, int partner, double allowance)
    {
        var (lane, at) = schedule.Find(partner);
        if (lane == one.Lane)
        {
            return moves.Swap(lane, one.From, at, allowance);
        }

        var other = new LaneRun(lane, at, at + 1);
        var (arrivalInOne, arrivalInOther) = (one.From, other.From);
        switch (kind)
        {
            case Kind.Tails:
                return TryTails(one.Lane, one.From, lane, allowance);
            case Kind.TradeLanes:
                arrivalInOne = one.Lane.PositionNear(other.Start + (random.Next(2) * other.Length));
                arrivalInOther = lane.PositionNear(one.Start + (random.Next(2) * one.Length));
                break;
            case Kind.ShortRuns or Kind.LongRuns or Kind.RunToDueTime:
                one = one with { To = Math.Min(one.Lane.Count, one.To + random.Next(kind == Kind.LongRuns ? LongRun : ShortRun)) };
                other = other with { To = lane.PositionNear(other.Start + one.Length) };
                break;
        }

        return moves.Exchange(one, arrivalInOne, other, arrivalInOther, allowance);
    }

    bool TryTails(Lane lane, int at, Lane other, double allowance)
    {
        var otherAt = other.PositionNear(lane.StartAt(at));
        return lane != other && moves.Exchange(new(lane, at, lane.Count), at, new(other, otherAt, other.Count), otherAt, allowance);
    }

    int Near(int index, int distance, int count)
    {
        var (from, to) = (Math.Max(0, index - distance), Math.Min(count, index + distance + 1));
        return from + random.Next(to - from);
    }
}
