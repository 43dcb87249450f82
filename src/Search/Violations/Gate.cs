namespace CpEngine.Violations;

/// <summary>How a gate's value follows from its inputs.</summary>
internal enum Operation
{
    /// <summary>It has no inputs, and is set from outside.</summary>
    Free,

    /// <summary>The constant plus the weighted inputs.</summary>
    Sum,

    /// <summary>The only input, or else the nearest of its own bounds.</summary>
    Clamp,

    /// <summary>1 if the only input is 0, and otherwise 0.</summary>
    IsZero,

    Max,
    Min,
    Abs,

    /// <summary>The first input is the index into the others. One out of range counts as the nearest end.</summary>
    Element,

    /// <summary>A procedure that reads the inputs itself.</summary>
    Other,
}

/// <summary>A node of an <see cref="InvariantGraph"/>. Its inputs are earlier gates.</summary>
internal sealed record Gate(Operation Operation, params int[] Inputs)
{
    /// <summary>By input, for a sum.</summary>
    public long[] Weights { get; init; } = [];

    public long Constant { get; init; }

    public long Least { get; init; } = long.MinValue;

    public long Most { get; init; } = long.MaxValue;

    /// <summary>The model's variable that it stands for, if any.</summary>
    public VariableInfo? Variable { get; init; }

    public Func<InvariantGraph, long>? Procedure { get; init; }
}
