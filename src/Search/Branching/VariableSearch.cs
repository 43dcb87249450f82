using CpEngine.Extending;

namespace CpEngine.Branching;

/// <summary>Picks a variable and a value by the given orders, and then splits the domain or assigns the value.</summary>
internal sealed class VariableSearch(IntVar[] variables, VariableOrder? variableOrder, ValueOrder? valueOrder, bool splits) : Search
{
    /// <summary>A wider variable gets no literal for each value. It is assigned in two steps, one for each bound.</summary>
    const int MostValueLiterals = 4096;

    public override Brancher CreateBrancher(Setup setup)
    {
        var values = valueOrder ?? ValueOrder.Ascending;
        foreach (var view in variables.Select(setup.View))
        {
            if (!splits && !values.KeepsToBounds && setup.Size(view) <= MostValueLiterals)
            {
                setup.EncodeValues(view);
            }
        }

        var selector = new VariableSelector(setup, variables, variableOrder ?? VariableOrder.Input);
        return splits ? new SplitBrancher(selector, values) : new AssignBrancher(selector, values, setup.NewTrailedArray(2, initial: -1));
    }

    sealed class SplitBrancher(VariableSelector selector, ValueOrder values) : Brancher
    {
        public override Literal? Decide(BranchingContext context)
        {
            if (selector.Next(context) is not { } position)
            {
                return null;
            }

            var variable = selector[position];
            var middle = (context.Min(variable) + context.Max(variable)) >> 1;
            return values.Choose(context, variable) <= middle ? variable.AtMost(middle) : variable.AtLeast(middle + 1);
        }
    }

    /// <param name="selector">Picks the variable.</param>
    /// <param name="values">Picks the value.</param>
    /// <param name="pending">The position and the value of an assignment of which only the lower bound has been decided.</param>
    sealed class AssignBrancher(VariableSelector selector, ValueOrder values, TrailedArray pending) : Brancher
    {
        public override Literal? Decide(BranchingContext context)
        {
            if (pending[0] >= 0 && selector[(int)pending[0]] is var started && context.IsOpen(started)
                && context.Min(started) == pending[1])
            {
                return started.AtMost(pending[1]);
            }

            if (selector.Next(context) is not { } position)
            {
                return null;
            }

            var variable = selector[position];
            if (context.PresenceOf(variable) is var presence && !context.IsTrue(presence))
            {
                return presence;
            }

            var value = values.Choose(context, variable);
            if (value == context.Min(variable) || value == context.Max(variable))
            {
                return value == context.Min(variable) ? variable.AtMost(value) : variable.AtLeast(value);
            }

            if (context.State.Values.Equality(variable, value) is { } equality)
            {
                return equality;
            }

            (pending[0], pending[1]) = (position, value);
            return variable.AtLeast(value);
        }
    }
}
