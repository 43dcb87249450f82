namespace CpEngine;

/// <summary>What a solve cost, in all and by part.</summary>
public sealed class SolveStatistics
{
    internal SolveStatistics()
    {
    }

    /// <summary>The time from start to finish.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The number of solutions that were the best when found.</summary>
    public long Solutions { get; internal init; }

    /// <summary>The number of dead ends, over all workers.</summary>
    public long Conflicts => Strategies.Sum(strategy => strategy.Conflicts);

    /// <summary>The number of decisions, over all workers.</summary>
    public long Decisions => Strategies.Sum(strategy => strategy.Decisions);

    /// <summary>The number of bounds that moved, over all workers.</summary>
    public long Propagations => Strategies.Sum(strategy => strategy.Propagations);

    /// <summary>The work of all workers, in the units of <see cref="SolveOptions.WorkLimit"/>.</summary>
    public long Work => Strategies.Sum(strategy => strategy.Work);

    /// <summary>One entry for each search strategy or heuristic on each worker.</summary>
    public IReadOnlyList<StrategyStatistics> Strategies { get; internal init; } = [];

    /// <summary>One entry for each kind of propagator, the costliest first.</summary>
    public IReadOnlyList<PropagatorStatistics> Propagators { get; internal init; } = [];

    /// <summary>The totals, then a line for each strategy and each kind of propagator. It is for people, and its form may change.</summary>
    public override string ToString()
    {
        var totals = FormattableString.Invariant(
            $"{Elapsed.TotalSeconds:0.000} s, {Solutions} solutions, {Conflicts} conflicts, {Decisions} decisions, work {Work}");
        return string.Join<object>(Environment.NewLine, [totals, .. Strategies, .. Propagators]);
    }
}

/// <summary>What one search strategy or heuristic cost and achieved on one worker.</summary>
public sealed class StrategyStatistics
{
    internal StrategyStatistics(int worker, string name) => (Worker, Name) = (worker, name);

    /// <summary>The worker's number, from 0.</summary>
    public int Worker { get; }

    /// <summary>The strategy's name.</summary>
    public string Name { get; }

    /// <summary>The time of its turns.</summary>
    public TimeSpan Time { get; internal set; }

    /// <summary>The work of its turns.</summary>
    public long Work { get; internal set; }

    /// <summary>The better solutions that it found.</summary>
    public long Solutions { get; internal set; }

    /// <summary>The better bounds that it proved.</summary>
    public long Bounds { get; internal set; }

    /// <summary>Its dead ends.</summary>
    public long Conflicts { get; internal set; }

    /// <summary>Its decisions.</summary>
    public long Decisions { get; internal set; }

    /// <summary>The bounds of variables that it moved.</summary>
    public long Propagations { get; internal set; }

    /// <summary>The main figures, on one line.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Name} on worker {Worker}: {Time.TotalSeconds:0.000} s, {Solutions} solutions, {Bounds} bounds, work {Work}");
}

/// <summary>What all propagators of one name cost and achieved.</summary>
public sealed class PropagatorStatistics
{
    internal PropagatorStatistics(string name) => Name = name;

    /// <summary>The propagators' name.</summary>
    public string Name { get; }

    /// <summary>How often they ran.</summary>
    public long Runs { get; internal set; }

    /// <summary>The literals that they made true.</summary>
    public long Inferences { get; internal set; }

    /// <summary>The dead ends that they found.</summary>
    public long Failures { get; internal set; }

    /// <summary>Their work.</summary>
    public long Work { get; internal set; }

    /// <summary>The figures, on one line.</summary>
    public override string ToString() => $"{Name}: {Runs} runs, {Inferences} inferences, {Failures} failures, work {Work}";
}
