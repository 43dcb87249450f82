using CpEngine.Extending;

namespace CpEngine.Models.Deadlines;

/// <summary>
/// Jobs in order of deadline, on plain arrays. A set of them can all be on time exactly when, at every position, the durations
/// of its members up to there add up to no more than that position's deadline.
/// </summary>
/// <param name="Origins">For each position, the job's index in the list that these were drawn from.</param>
/// <param name="Durations">The durations by position.</param>
/// <param name="Deadlines">The deadlines by position: ascending, and never negative.</param>
/// <param name="Profits">The profits by position.</param>
internal sealed record SortedJobs(int[] Origins, long[] Durations, long[] Deadlines, long[] Profits)
{
    public int Count => Origins.Length;

    public static Codec Codec => Codec.Of<SortedJobs>(
        "deadlines.jobs",
        (writer, jobs) => writer.List(
            Enumerable.Range(0, jobs.Count),
            j => Array.ForEach(
                [jobs.Origins[j], jobs.Durations[j], jobs.Deadlines[j], jobs.Profits[j]], writer.Number)),
        Read);

    /// <summary>Sorts a problem's jobs, in linear time if they are sorted already. Jobs with equal deadlines keep their order.</summary>
    public static SortedJobs Of(DeadlinesProblem problem)
    {
        var origins = StableOrder.Of(problem.Deadlines.AsSpan());
        var jobs = new SortedJobs(origins, new long[origins.Length], new long[origins.Length], new long[origins.Length]);
        for (var j = 0; j < origins.Length; j++)
        {
            // A job whose deadline is past earns nothing. Its deadline counts as 0, so that it constrains no other job.
            var isPast = problem.Deadlines[origins[j]] < 0;
            jobs.Durations[j] = problem.Durations[origins[j]];
            jobs.Deadlines[j] = isPast ? 0 : problem.Deadlines[origins[j]];
            jobs.Profits[j] = isPast ? 0 : problem.Profits[origins[j]];
        }

        return jobs;
    }

    /// <summary>The profit of a unit of the job's time; infinite if it takes none.</summary>
    public double Ratio(int job) => Durations[job] == 0 ? double.PositiveInfinity : (double)Profits[job] / Durations[job];

    /// <summary>Whether running the job can ever pay: it earns something, and is on time at least when it goes first.</summary>
    public bool CanPay(int job) => Profits[job] > 0 && Durations[job] <= Deadlines[job];

    public long ProfitOf(ReadOnlySpan<bool> selected)
    {
        var profit = 0L;
        for (var j = 0; j < Count; j++)
        {
            profit += selected[j] ? Profits[j] : 0;
        }

        return profit;
    }

    /// <summary>For each position, how much more work fits at or before it without making a selected job from there on late.</summary>
    public long[] RoomBeside(ReadOnlySpan<bool> selected)
    {
        var room = new long[Count];
        var load = 0L;
        for (var j = 0; j < Count; j++)
        {
            load += selected[j] ? Durations[j] : 0;
            room[j] = Deadlines[j] - load;
        }

        for (var j = Count - 2; j >= 0; j--)
        {
            room[j] = Math.Min(room[j], room[j + 1]);
        }

        return room;
    }

    static SortedJobs Read(ModelReader reader)
    {
        var (deadline, durations, profits) = (0L, 0L, 0L);
        var jobs = reader.List(() => (
            Origin: reader.Index(),
            Duration: reader.Amount(),
            Deadline: deadline = reader.Number(deadline, Limits.MaxValue),
            Profit: reader.Amount()));
        foreach (var job in jobs)
        {
            Require.Accumulate(ref durations, job.Duration);
            Require.Accumulate(ref profits, job.Profit, "profit");
        }

        return new(
            Array.ConvertAll(jobs, job => job.Origin),
            Array.ConvertAll(jobs, job => job.Duration),
            Array.ConvertAll(jobs, job => job.Deadline),
            Array.ConvertAll(jobs, job => job.Profit));
    }
}
