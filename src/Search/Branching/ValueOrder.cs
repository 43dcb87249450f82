using CpEngine.Extending;

namespace CpEngine;

/// <summary>Which of a variable's values a search tries first.</summary>
public sealed class ValueOrder
{
    readonly Func<BranchingContext, IntVar, long> preferred;

    ValueOrder(Func<BranchingContext, IntVar, long> preferred) => this.preferred = preferred;

    /// <summary>The smallest.</summary>
    public static ValueOrder Ascending { get; } = new((context, variable) => context.Min(variable));

    /// <summary>The largest.</summary>
    public static ValueOrder Descending { get; } = new((context, variable) => context.Max(variable));

    /// <summary>Any one, drawn from the solve's seed.</summary>
    public static ValueOrder Random { get; } = new(
        (context, variable) => context.Random.NextInt64(context.Min(variable), context.Max(variable) + 1));

    /// <summary>Whether the value chosen is always a bound.</summary>
    internal bool KeepsToBounds => this == Ascending || this == Descending;

    /// <summary>The value that a function prefers. If that is gone, the next one above it, or else the largest.</summary>
    public static ValueOrder By(Func<BranchingContext, IntVar, long> preferred) =>
        new(preferred ?? throw new ArgumentNullException(nameof(preferred)));

    internal long Choose(BranchingContext context, IntVar variable)
    {
        var max = context.Max(variable);
        return Math.Min(max, context.Next(variable, Math.Clamp(preferred(context, variable), context.Min(variable), max) - 1));
    }
}
