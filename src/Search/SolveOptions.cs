namespace CpEngine;

/// <summary>How to solve, and when to stop. With no limit, a solve runs until it has a proof.</summary>
public sealed record SolveOptions
{
    /// <summary>Stop after this much time, set-up included. <see cref="Timeout.InfiniteTimeSpan"/> is the same as null.</summary>
    public TimeSpan? TimeLimit { get; init => field = Finite(value); }

    /// <summary>The number of threads. The default is the number of processors, up to 8.</summary>
    public int Workers { get; init; } = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>The source of all randomness.</summary>
    public int Seed { get; init; }

    /// <summary>Receives each better solution and bound, one at a time and in order, on a worker's thread.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>A search to follow exactly, on one worker, in place of the automatic one. What it leaves open is then completed.</summary>
    public Search? Search { get; init; }

    /// <summary>Whether to learn from conflicts. Without it, one worker does classic depth-first branch and bound.</summary>
    public bool Learning { get; init; } = true;

    /// <summary>
    /// Values to start from, complete or partial. The result is never worse than a valid start; an invalid one still guides.
    /// </summary>
    public Assignment? Start { get; init; }

    /// <summary>Constraints that bind in this solve alone.</summary>
    public IReadOnlyList<Constraint> Assumptions { get; init; } = [];

    /// <summary>
    /// A limit and a tolerance for each objective, the most important first. Later ones may be left out.
    /// </summary>
    /// <remarks>
    /// By default, an objective that is unproved after 70% of the time or work that was left hands on to the next.
    /// </remarks>
    public IReadOnlyList<ObjectiveOptions> Objectives { get; init; } = [];

    /// <summary>Stop once the bound is within this fraction of the value. An earlier objective must first be proved.</summary>
    public double? GapLimit { get; init; }

    /// <summary>Stop at a solution whose first objective is at least this good.</summary>
    public long? TargetValue { get; init; }

    /// <summary>Stop after this many solutions.</summary>
    public long? SolutionLimit { get; init; }

    /// <summary>Stop this long after the last better solution. <see cref="Timeout.InfiniteTimeSpan"/> is the same as null.</summary>
    public TimeSpan? StallLimit { get; init => field = Finite(value); }

    /// <summary>Stop after this much work by each worker. Work is counted, not timed; 10^8 units take very roughly a second.</summary>
    public long? WorkLimit { get; init; }

    /// <summary>
    /// The bytes that the solve may keep, in engine states and heuristics' tables. The model is not counted.
    /// </summary>
    /// <remarks>
    /// Near the limit the search sheds learnt clauses. Past it, heuristics and further workers are dropped, the largest
    /// first. The solve stops only if one tree search does not fit. To tell tables from garbage, it may force
    /// collections.
    /// </remarks>
    public long? MemoryLimit { get; init; }

    /// <summary>Makes several workers exchange results in lockstep, so that a run repeats exactly. One worker always does.</summary>
    public bool IsDeterministic { get; init; }

    /// <summary>A search that the automatic one follows in some of its restarts.</summary>
    internal Search? Suggestion { get; init; }

    /// <summary>Sees every step of every tree search.</summary>
    internal Tree.ISearchObserver? Observer { get; init; }

    /// <summary>
    /// Tests of the other strategies turn the improver off, since it would leave them nothing to find.
    /// </summary>
    internal bool UsesImprover { get; init; } = true;

    /// <summary>Makes the solve one of several on the same model, which trade what they find.</summary>
    internal Linking.SolveLink? Link { get; init; }

    /// <summary>Tests give the linear search the first turns on any model, where it would otherwise get none.</summary>
    internal bool ForcesRelaxation { get; init; }

    internal bool IsAutomatic => Search is null && Learning;

    /// <summary>Checks the options, and takes the snapshot of the model that a solve with them works on.</summary>
    internal ModelSnapshot Prepare(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        Require(Workers is >= 1 and <= 1024, nameof(Workers), "from 1 to 1,024");
        Require(TimeLimit is not { Ticks: < 0 }, nameof(TimeLimit), "0 or more");
        Require(StallLimit is not { Ticks: < 0 }, nameof(StallLimit), "0 or more");
        Require(GapLimit is null or >= 0, nameof(GapLimit), "0 or more");
        Require(WorkLimit is null or >= 0, nameof(WorkLimit), "0 or more");
        Require(SolutionLimit is null or > 0, nameof(SolutionLimit), "1 or more");
        Require(MemoryLimit is null or > 0, nameof(MemoryLimit), "1 or more");
        CheckObjectives(model);
        Start?.CheckModel(model);
        var snapshot = model.Snapshot();
        var assumed = new AddedConstraint[Assumptions.Count];
        for (var i = 0; i < assumed.Length; i++)
        {
            model.Validate(Assumptions[i], "assumption");
            assumed[i] = new(Assumptions[i], $"the assumption {Assumptions[i]}");
        }

        return assumed.Length == 0 ? snapshot : snapshot with { Constraints = [.. snapshot.Constraints, .. assumed] };
    }

    void CheckObjectives(Model model)
    {
        ArgumentNullException.ThrowIfNull(Objectives);
        var count = model.Objectives.Count;
        Require(Objectives.Count <= count, nameof(Objectives), $"no longer than the model's list, which has {count}");
        foreach (var (index, own) in Objectives.Index())
        {
            var place = $"{nameof(Objectives)}[{index}]";
            ArgumentNullException.ThrowIfNull(own, place);
            Require(own.TimeLimit is not { Ticks: < 0 }, $"{place}.{nameof(own.TimeLimit)}", "0 or more");
            Require(own.WorkLimit is null or >= 0, $"{place}.{nameof(own.WorkLimit)}", "0 or more");
            Require(own.AbsoluteTolerance >= 0, $"{place}.{nameof(own.AbsoluteTolerance)}", "0 or more");
            Require(own.RelativeTolerance is >= 0 and <= 1, $"{place}.{nameof(own.RelativeTolerance)}", "from 0 to 1");
        }
    }

    static TimeSpan? Finite(TimeSpan? limit) => limit == Timeout.InfiniteTimeSpan ? null : limit;

    static void Require(bool holds, string option, string range)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(option, $"{option} must be {range}.");
        }
    }
}
