using CpEngine.Models.Deadlines;

namespace CpEngine.Models.Batching;

/// <summary>The jobs of a problem on plain arrays, numbered so that each comes after its predecessors.</summary>
internal sealed class BatchingJobs
{
    /// <summary>The deadline or due date of a job that has none. It is beyond every sum of durations, and safe to subtract from.</summary>
    public const long Never = long.MaxValue / 2;

    BatchingJobs(BatchingProblem problem, int[] origins, bool countsTardiness)
    {
        var numbers = new int[problem.TaskCount];
        Origins = origins;
        CategoryCount = problem.Categories.Length;
        (Categories, Predecessors) = (new int[Count], new int[Count][]);
        (Durations, Deadlines, Dues, Weights) = (new long[Count], new long[Count], new long[Count], new long[Count]);
        for (var j = 0; j < Count; j++)
        {
            var origin = origins[j];
            numbers[origin] = j;
            Categories[j] = problem.CategoryOf[origin];
            Durations[j] = problem.Durations[origin];
            Deadlines[j] = problem.Deadlines[origin] ?? Never;
            Weights[j] = problem.Weights[origin];
            Dues[j] = countsTardiness && Weights[j] > 0 ? problem.Dues[origin] ?? Never : Never;
            Predecessors[j] = [.. problem.Predecessors[origin]];
            foreach (ref var predecessor in Predecessors[j].AsSpan())
            {
                predecessor = numbers[predecessor];
            }
        }

        for (var j = Count - 1; j >= 0; j--)
        {
            foreach (var predecessor in Deadlines[j] == Never ? [] : Predecessors[j])
            {
                Deadlines[predecessor] = Math.Min(Deadlines[predecessor], Deadlines[j] - Durations[j]);
            }
        }

        Timed = [.. Enumerable.Range(0, Count).Where(j => Deadlines[j] != Never || Dues[j] != Never)];
    }

    public int Count => Origins.Length;

    public int CategoryCount { get; }

    /// <summary>Each job's index in the problem.</summary>
    public int[] Origins { get; }

    public int[] Categories { get; }

    public long[] Durations { get; }

    /// <summary>The deadlines, with those that a job inherits from its successors.</summary>
    public long[] Deadlines { get; }

    public long[] Dues { get; }

    public long[] Weights { get; }

    public int[][] Predecessors { get; }

    /// <summary>The jobs that have a deadline or a due date.</summary>
    public int[] Timed { get; }

    /// <summary>Every job.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="countsTardiness">False if due dates do not matter, and are to be left out.</param>
    public static BatchingJobs All(BatchingProblem problem, bool countsTardiness) =>
        new(problem, [.. problem.TopologicalOrder], countsTardiness);

    /// <summary>
    /// The jobs that shape a schedule. A job without precedences is left out if it can ride inside one of its category that is as long
    /// and as urgent: any sequence of batches that serves the others serves it too.
    /// </summary>
    public static BatchingJobs WithoutRiders(BatchingProblem problem, bool countsTardiness)
    {
        var all = All(problem, countsTardiness);
        var longest = new long[all.CategoryCount];
        var rides = new bool[all.Count];
        foreach (var j in all.MostUrgentThenLongest())
        {
            var (origin, category) = (all.Origins[j], all.Categories[j]);
            var isFree = problem.Predecessors[origin].IsEmpty && problem.Successors[origin].IsEmpty && all.Dues[j] == Never;
            rides[j] = isFree && all.Durations[j] > 0 && all.Durations[j] <= longest[category];
            longest[category] = Math.Max(longest[category], all.Durations[j]);
        }

        List<int> kept = [];
        for (var j = 0; j < all.Count; j++)
        {
            if (!rides[j])
            {
                kept.Add(all.Origins[j]);
            }
        }

        return new BatchingJobs(problem, [.. kept], countsTardiness);
    }

    /// <summary>What it costs that a job ends at that time.</summary>
    public long Tardiness(int job, long end) => end > Dues[job] ? Weights[job] * (end - Dues[job]) : 0;

    int[] MostUrgentThenLongest()
    {
        var order = StableOrder.Of(Durations);
        Array.Reverse(order);
        var deadlines = new long[Count];
        for (var i = 0; i < Count; i++)
        {
            deadlines[i] = Deadlines[order[i]];
        }

        var places = StableOrder.Of(deadlines);
        foreach (ref var place in places.AsSpan())
        {
            place = order[place];
        }

        return places;
    }
}
