namespace CpEngine.Propagators.SumObjective;

/// <summary>Remembers where each task is cheapest, so that a window is scanned again only when it has lost that start.</summary>
internal sealed class CheapestStarts(PricedTask[] tasks)
{
    /// <summary>About what the scan of a window costs, in units of work.</summary>
    const int WorkPerScan = 100;

    readonly Scan[] atRoot = new Scan[tasks.Length];
    readonly Scan[] recent = new Scan[tasks.Length];
    long scans;

    /// <summary>Each task's earliest start, in any solution.</summary>
    public long[] Earliest { get; } = new long[tasks.Length];

    /// <summary>Each task's latest start, in any solution.</summary>
    public long[] Latest { get; } = new long[tasks.Length];

    /// <summary>Starts afresh, after the prices have changed.</summary>
    public void Reset()
    {
        for (var task = 0; task < tasks.Length; task++)
        {
            recent[task] = atRoot[task] = Look(task, Earliest[task], Latest[task]);
        }
    }

    /// <summary>The task never pays less.</summary>
    public long AtRoot(int task) => atRoot[task].Cost;

    /// <summary>The least that a task pays for a start in a range.</summary>
    public long Within(int task, long from, long to) =>
        atRoot[task].Answers(from, to) ? atRoot[task].Cost
        : recent[task].Answers(from, to) ? recent[task].Cost
        : (recent[task] = Look(task, from, to)).Cost;

    /// <summary>How far down a window can reach before it takes in a start that costs less than <paramref name="cost"/>.</summary>
    public long WidenDown(int task, long from, long cost) => tasks[task].LastWithin(Earliest[task], from - 1, cost - 1) + 1;

    /// <summary>How far up a window can reach before it takes in a start that costs less than <paramref name="cost"/>.</summary>
    public long WidenUp(int task, long to, long cost) => tasks[task].FirstWithin(to + 1, Latest[task], cost - 1) - 1;

    /// <summary>The work done since the last call.</summary>
    public long TakeWork()
    {
        var work = (scans * WorkPerScan) + (2 * tasks.Length);
        scans = 0;
        return work;
    }

    Scan Look(int task, long from, long to)
    {
        scans++;
        var (start, cost) = tasks[task].Cheapest(from, to);
        return new(from, to, start, cost);
    }

    readonly record struct Scan(long From, long To, long Start, long Cost)
    {
        public bool Answers(long from, long to) => From <= from && from <= Start && Start <= to && to <= To;
    }
}
