using CpEngine.Extending;

namespace CpEngine.Branching;

/// <summary>Finds the open variable that an order ranks first.</summary>
internal sealed class VariableSelector(Setup setup, IntVar[] variables, VariableOrder order)
{
    /// <summary>All variables before this position are fixed or absent.</summary>
    readonly TrailedValue firstOpen = setup.NewTrailedValue();

    public IntVar this[int position] => variables[position];

    /// <summary>The position of the variable; null if none is open.</summary>
    public int? Next(BranchingContext context)
    {
        var first = (int)firstOpen.Value;
        while (first < variables.Length && !context.IsOpen(variables[first]))
        {
            first++;
        }

        firstOpen.Value = first;
        if (first == variables.Length || order.Rank is not { } rankOf)
        {
            return first < variables.Length ? first : null;
        }

        var (best, bestRank) = (first, rankOf(context, variables[first]));
        for (var position = first + 1; position < variables.Length; position++)
        {
            if (context.IsOpen(variables[position]) && rankOf(context, variables[position]) is var rank && rank < bestRank)
            {
                (best, bestRank) = (position, rank);
            }
        }

        context.AddWork(variables.Length - first);
        return best;
    }
}

internal static class BranchingContextExtensions
{
    /// <summary>Whether a variable is neither fixed nor absent.</summary>
    public static bool IsOpen(this BranchingContext context, IntView variable) =>
        !context.IsFixed(variable) && !context.IsFalse(context.PresenceOf(variable));

    public static void AddWork(this BranchingContext context, long units) => context.State.Trail.Work += units;
}
