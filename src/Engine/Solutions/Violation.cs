namespace CpEngine;

/// <summary>One way in which an assignment fails to be a solution.</summary>
public sealed class Violation
{
    internal Violation(string description, Constraint? constraint, IntVar? variable, bool isMissing = false) =>
        (Description, Constraint, Variable, IsMissing) = (description, constraint, variable, isMissing);

    /// <summary>What is wrong, in the model's names.</summary>
    public string Description { get; }

    /// <summary>The constraint that does not hold, if that is the fault.</summary>
    public Constraint? Constraint { get; }

    /// <summary>The variable whose value is missing or outside its domain, if that is the fault.</summary>
    public IntVar? Variable { get; }

    internal bool IsMissing { get; }

    /// <summary>The description.</summary>
    public override string ToString() => Description;
}
