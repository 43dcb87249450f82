using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Enforces result = options[index]. Over constants, clauses do it all, and leave no value without support.</summary>
internal static class ElementPoster
{
    public static void Post(Setup setup, IntView index, IntView[] options, IntView result)
    {
        var choice = ValueLiterals.OfIndex(setup, index, options.Length);
        var possible = Array.ConvertAll(choice.Values, position => Given(options[position], index, position));
        setup.RowSources?.Add(
            new SelectionRows([setup.Condition, setup.PresenceOf(index)], choice.Literals, possible, result));
        if (Array.TrueForAll(possible, setup.IsFixed))
        {
            Supports.Choose(setup, choice.Literals, Array.ConvertAll(possible, setup.Min), result);
            return;
        }

        for (var i = 0; i < possible.Length; i++)
        {
            EquateIf(setup, choice.Literals[i], possible[i], Given(result, index, choice.Values[i]));
        }

        if (possible.Length > 1 && !setup.IsFixed(result))
        {
            setup.Add(new ElementMinimum(choice.Literals, possible, result));
            setup.Add(new ElementMinimum(choice.Literals, Array.ConvertAll(possible, option => -option), -result));
        }
    }

    /// <summary>A view of the index's own variable is a constant once the index has a value, as in x[i] = i.</summary>
    static IntView Given(IntView view, IntView index, long position) =>
        view.Variable != index.Variable ? view
        : IntView.Constant(view.Offset + ((view.Side == index.Side ? 1 : -1) * (position - index.Offset)));

    static void EquateIf(Setup setup, Literal isChosen, IntView option, IntView result)
    {
        if (setup.IsFixed(option) || setup.IsFixed(result))
        {
            var (constant, other) = setup.IsFixed(option) ? (option, result) : (result, option);
            setup.AddClause(!isChosen, setup.EqualityLiteral(other, setup.Min(constant)));
            return;
        }

        using var scope = setup.When(isChosen);
        setup.AddAtMost(option, result);
        setup.AddAtMost(result, option);
    }
}
