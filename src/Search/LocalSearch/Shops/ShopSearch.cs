namespace CpEngine.LocalSearch;

/// <summary>
/// Minimises the makespan on machines by tabu search with path relinking (after Peng, Lü and Cheng, 2015): each run of tabu search starts
/// between two elite timetables, and its result competes for a place among them. The time allowed is unknown, so the elite starts small,
/// and starts afresh at twice the size whenever it has converged.
/// </summary>
internal sealed class ShopSearch : IImprover
{
    const int FirstEliteSize = 4, LargestEliteSize = 32;

    /// <summary>A run ends after this many steps without a gain, for each task and elite member. Choices favour short runs.</summary>
    const int StepsPerTask = 5, StepsPerFlexibleTask = 2;

    const int MostPatience = 200_000;

    /// <summary>The elite has converged after this many runs for each member in which none improved.</summary>
    const int FailuresPerMember = 3;

    /// <summary>Two timetables are close if they differ in no more than one choice for this many tasks.</summary>
    const int TasksPerDifference = 10;

    readonly TaskNetwork network;
    readonly Timetable best;
    readonly Random random;
    readonly DisjunctiveGraph graph;
    readonly TabuSearch tabu;
    readonly PathRelinker relinker;
    readonly Func<Timetable, long> draw;
    readonly List<Timetable> elite = [];
    readonly Timetable runBest;

    /// <summary>With a target above this, some deadline counts for more than its task's tail.</summary>
    readonly long deadlinesBindAbove = long.MaxValue;
    int eliteSize = FirstEliteSize, failedRuns;
    long runLength, stepsLeft, target;
    bool running, startFromBest = true;

    /// <summary>Improves <paramref name="best"/>. New members of the elite start from what <paramref name="draw"/> writes.</summary>
    public ShopSearch(TaskNetwork network, Timetable best, Func<Timetable, long> draw, Random random)
    {
        (this.network, this.best, this.draw, this.random) = (network, best, draw, random);
        graph = new(network);
        tabu = new(network, graph, random);
        relinker = new(network, graph, random);
        runBest = new(network.TaskCount);
        long[] tails = network.LongestTails(network.Tails);
        for (int task = 0; task < network.TaskCount; task++)
        {
            for (int mode = network.FirstMode[task]; mode < network.FirstMode[task + 1]; mode++)
            {
                deadlinesBindAbove = Math.Min(deadlinesBindAbove, network.Modes[mode].Deadline + tails[task]);
            }
        }
    }

    long Patience =>
        Math.Min((network.HasChoices ? StepsPerFlexibleTask : StepsPerTask) * (long)network.TaskCount * eliteSize, MostPatience);

    long Target => best.Score.Overrun == 0 ? best.Score.Cost - 1 : 2 * network.Horizon;

    public void Adopt() => startFromBest = true;

    public long Step()
    {
        long work = 1 - relinker.Work;
        if (!running)
        {
            work += StartRun() + (40L * network.TaskCount);
        }
        else if (--stepsLeft < 0 || !tabu.TryStep(runLength, ref work))
        {
            EndRun();
            work += 20L * network.TaskCount;
        }
        else if (graph.Length < runLength)
        {
            Record();
            work += network.TaskCount / 2;
        }

        return work + relinker.Work;
    }

    long StartRun()
    {
        long work = 0;
        target = Target;
        if (startFromBest)
        {
            graph.Load(best, target);
        }
        else if (elite.Count < eliteSize)
        {
            work = draw(runBest);
            graph.Load(runBest, target);
        }
        else
        {
            int from = random.Next(elite.Count), to = (from + 1 + random.Next(elite.Count - 1)) % elite.Count;
            relinker.Walk(elite[from], elite[to], share: 0.3 + (0.2 * random.NextDouble()), target);
        }

        (running, startFromBest) = (true, false);
        tabu.Begin();
        graph.Refresh();
        Record();
        return work;
    }

    void Record()
    {
        graph.Save(runBest);
        if (graph.Length <= target || target != Target || best.Score.Overrun > 0)
        {
            runBest.Score = network.Evaluate(runBest);
            best.KeepIfBetter(runBest);
            if (target != Target && Math.Max(target, Target) > deadlinesBindAbove)
            {
                graph.Aim(Target);
                graph.Refresh();
            }

            target = Target;
        }

        (runLength, stepsLeft) = (graph.Length, Patience);
    }

    /// <summary>The result replaces the elite member that is close to it, or else the worst, if it is no worse than that one.</summary>
    void EndRun()
    {
        running = false;
        graph.Load(runBest, target);
        int worst = -1, nearest = -1;
        long worstLength = long.MinValue, leastDistance = long.MaxValue;
        for (int i = 0; i < elite.Count; i++)
        {
            long length = graph.LengthOf(elite[i]), distance = relinker.DistanceTo(elite[i]);
            if (length > worstLength)
            {
                (worst, worstLength) = (i, length);
            }

            if (distance < leastDistance)
            {
                (nearest, leastDistance) = (i, distance);
            }
        }

        if (elite.Count < eliteSize)
        {
            elite.Add(runBest.Clone());
            return;
        }

        var rival = elite[leastDistance <= network.TaskCount / TasksPerDifference ? nearest : worst];
        long rivalLength = graph.LengthOf(rival);
        if (runLength <= rivalLength)
        {
            rival.CopyFrom(runBest);
        }

        failedRuns = runLength < rivalLength ? 0 : failedRuns + 1;
        if (failedRuns < FailuresPerMember * eliteSize)
        {
            return;
        }

        elite.Clear();
        (eliteSize, failedRuns) = (Math.Min(2 * eliteSize, LargestEliteSize), 0);
    }
}
