namespace CpEngine;

/// <summary>What the model knows of one variable. <see cref="IntVar"/> objects are views of these.</summary>
/// <param name="model">The owner.</param>
/// <param name="index">From 1, in order of creation. The engine numbers the variable the same; its variable 0 is the constant 0.</param>
/// <param name="name">The user's name of the variable, or of its interval.</param>
/// <param name="role">What it is to its interval.</param>
internal sealed class VariableInfo(Model model, int index, string name, VariableRole role)
{
    public Model Model => model;

    public int Index => index;

    public VariableRole Role => role;

    /// <summary>The user's name: that of the interval, if the variable is part of one.</summary>
    public string OwnerName => name;

    public string Name => role is VariableRole.Integer or VariableRole.Boolean ? name : $"{name}.{role}";

    public required long Min { get; init; }

    public required long Max { get; init; }

    /// <summary>Whether <see cref="Max"/> only stands for the end of time.</summary>
    public bool HasOpenEnd { get; init; }

    /// <summary>The allowed values in ascending order, if the domain has holes.</summary>
    public long[]? Values { get; init; }

    /// <summary>The presence of the optional interval that it belongs to.</summary>
    public BoolVar? Presence { get; init; }

    /// <summary>The interval that created it.</summary>
    public IntervalVar? Interval { get; set; }

    public bool IsBoolean => role is VariableRole.Boolean or VariableRole.Presence;

    public IntVar Variable => field ??= IsBoolean ? new BoolVar(this, false, 0) : new IntVar(this, false, 0);

    public bool Allows(long value) => value >= Min && value <= Max && (Values is null || Array.BinarySearch(Values, value) >= 0);
}

internal enum VariableRole : byte
{
    Integer,
    Boolean,
    Start,
    End,
    Length,
    Presence,
}
