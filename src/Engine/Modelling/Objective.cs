namespace CpEngine;

/// <summary>An expression to minimise or maximise.</summary>
public sealed class Objective
{
    internal Objective(Expr expression, bool isMaximized) => (Expression, IsMaximized) = (expression, isMaximized);

    /// <summary>What is measured.</summary>
    public Expr Expression { get; }

    /// <summary>Whether larger is better.</summary>
    public bool IsMaximized { get; }

    /// <summary>Turns a value into a cost, of which less is always better, and back.</summary>
    internal long Orient(long value) => IsMaximized ? -value : value;

    /// <summary>The objective in words.</summary>
    public override string ToString() => $"{(IsMaximized ? "maximize" : "minimize")} {Expression}";
}
