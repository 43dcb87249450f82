using CpEngine.Extending;

namespace CpEngine;

/// <summary>Which of the variables that are still open a search takes next. Ties go to the one listed first.</summary>
public sealed class VariableOrder
{
    VariableOrder(Func<BranchingContext, IntVar, long>? rank) => Rank = rank;

    /// <summary>The first as listed.</summary>
    public static VariableOrder Input { get; } = new(null);

    /// <summary>The one with the fewest values left.</summary>
    public static VariableOrder SmallestDomain { get; } = new((context, variable) => context.Size(variable));

    /// <summary>The one with the most values left.</summary>
    public static VariableOrder LargestDomain { get; } = new((context, variable) => -context.Size(variable));

    /// <summary>The one with the smallest minimum.</summary>
    public static VariableOrder SmallestMin { get; } = new((context, variable) => context.Min(variable));

    /// <summary>The one with the largest minimum.</summary>
    public static VariableOrder LargestMin { get; } = new((context, variable) => -context.Min(variable));

    /// <summary>The one with the smallest maximum.</summary>
    public static VariableOrder SmallestMax { get; } = new((context, variable) => context.Max(variable));

    /// <summary>The one with the largest maximum.</summary>
    public static VariableOrder LargestMax { get; } = new((context, variable) => -context.Max(variable));

    /// <summary>The one with the fewest values for the conflicts that it has had a part in (Boussemart et al., 2004).</summary>
    public static VariableOrder ConflictWeighted { get; } = By(
        (context, variable) => context.Size(variable) / (1.0 + context.ConflictsOf(variable)));

    /// <summary>Any one, drawn from the solve's seed.</summary>
    public static VariableOrder Random { get; } = new((context, _) => context.Random.NextInt64());

    /// <summary>The least rank goes first; null for the order as listed.</summary>
    internal Func<BranchingContext, IntVar, long>? Rank { get; }

    /// <summary>The one with the smallest key. The key is computed anew for every open variable at every decision.</summary>
    public static VariableOrder By(Func<BranchingContext, IntVar, double> key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return new((context, variable) => InSameOrder(key(context, variable)));
    }

    /// <summary>
    /// Ranks are integers, since a double cannot tell all bounds apart. The bits of a double that is not negative sort as it does.
    /// </summary>
    static long InSameOrder(double key) => (key < 0 ? -1 : 1) * BitConverter.DoubleToInt64Bits(Math.Abs(key));
}
