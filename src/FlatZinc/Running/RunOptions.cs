namespace CpEngine.FlatZinc;

/// <summary>The standard flags of a FlatZinc solver.</summary>
internal sealed record RunOptions
{
    /// <summary>-a: every solution, or every improving one if there is an objective.</summary>
    public bool AllSolutions { get; init; }

    /// <summary>-n: as <see cref="AllSolutions"/>, but no more than this many.</summary>
    public long? SolutionLimit { get; init; }

    /// <summary>-i: every improving solution.</summary>
    public bool IntermediateSolutions { get; init; }

    /// <summary>-f: the automatic search, in place of the file's.</summary>
    public bool FreeSearch { get; init; }

    /// <summary>-p.</summary>
    public int Workers { get; init; } = 1;

    /// <summary>-r.</summary>
    public int Seed { get; init; }

    /// <summary>-s.</summary>
    public bool Statistics { get; init; }

    /// <summary>-t, reading included.</summary>
    public TimeSpan? TimeLimit { get; init; }
}
