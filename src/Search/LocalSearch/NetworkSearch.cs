using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>All local search on one network: list scheduling first, and then the searches that suit its shape, taking turns.</summary>
internal sealed class NetworkSearch
{
    /// <summary>Backward and forward passes that prepare a random start for tabu search.</summary>
    const int RoundTripsPerDraw = 10;

    /// <summary>
    /// With more tasks, a search on a makespan takes over 64 MB and never gets past its first descent. So one variant
    /// in a few does that, and the others stay with list scheduling.
    /// </summary>
    const int MostTasksForAll = 300_000, VariantsPerImprover = 4;

    readonly bool onlyLists;
    readonly TaskNetwork network;
    readonly Direction forward;
    readonly Random random;
    readonly ListPasses passes;
    IImprover[]? improvers;
    long[] spent = [];

    /// <summary>The network must have a task. Searches of different <paramref name="variant"/>s begin with different rules.</summary>
    public NetworkSearch(TaskNetwork network, int seed, int variant = 0, StopSignal? stop = null)
    {
        this.network = network;
        forward = new(network, stop ?? new());
        random = new(seed);
        onlyLists = network is { MinimizesMakespan: true, TaskCount: > MostTasksForAll }
            && variant % VariantsPerImprover != 0;
        Best = new(network.TaskCount);
        passes = new(forward, Best, random, variant);
    }

    /// <summary>The best timetable so far, which later steps overwrite. It may miss deadlines: see its score.</summary>
    public Timetable Best { get; }

    /// <summary>
    /// Whether list scheduling was all that it had for the network. Most sums are left to the improver.
    /// </summary>
    public bool IsDone => improvers is [];

    /// <summary>Takes one short step, and returns the work that it took.</summary>
    public long Step()
    {
        if (!passes.HasTriedAll || onlyLists)
        {
            return passes.Step();
        }

        improvers ??= Choose();
        if (IsDone)
        {
            return 0;
        }

        int turn = 0;
        for (int i = 1; i < spent.Length; i++)
        {
            turn = spent[i] < spent[turn] ? i : turn;
        }

        long work = improvers[turn].Step();
        spent[turn] += work;
        return work;
    }

    /// <summary>
    /// Replaces the best timetable by one from elsewhere, even a worse one: when the model has rules that the network lacks, whatever beats
    /// the model's best solution is worth offering. Only its modes and order are built on, so its times need not fit the network.
    /// </summary>
    public void Adopt(Timetable timetable)
    {
        timetable.Score = network.Evaluate(timetable);
        bool isNews = timetable.Score.Beats(Best.Score);
        Best.CopyFrom(timetable);
        foreach (var improver in isNews ? improvers ?? [] : [])
        {
            improver.Adopt();
        }
    }

    IImprover[] Choose()
    {
        long DrawStart(Timetable timetable) => passes.Draw(timetable, RoundTripsPerDraw);
        IImprover Shop() => new ShopSearch(network, Best, DrawStart, random);
        IImprover Evolution() => new ListEvolution(forward, Best, timetable => passes.Draw(timetable, 0), random);

        // Critical blocks guide less well where most tasks hold several machines, as in an open shop.
        IImprover[] chosen = Dynasearch.Suits(network) ? [new Dynasearch(network, Best, random)]
            : !network.MinimizesMakespan ? []
            : network.HasResources && 2 * network.Uses.ItemCount < network.Modes.Length ? [Evolution()]
            : network.HasResources ? [Evolution(), new RelaxedShopSearch(forward, Best, DrawStart, random)]
            : network.HoldsSeveralMachines ? [Evolution(), Shop()]
            : [Shop()];
        spent = new long[chosen.Length];
        return chosen;
    }
}
