using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>The model's variables that only restate another variable or a bound, and what stands in for them.</summary>
/// <remarks>
/// Constraints are posted on the representatives, so conflicts and learnt clauses speak of those alone. A variable that
/// has been replaced stays tied to its representative. So solutions, hints, branchers and propagators can still use it.
/// </remarks>
internal sealed class Equivalences(Setup setup)
{
    /// <summary>With no larger step, no chain of them can overflow.</summary>
    const long MaxOffset = 1L << 32;

    /// <summary>By variable: the view that it equals. Empty until the first merge.</summary>
    IntView[] parents = [];

    /// <summary>By Boolean variable: the bound that it names, or true.</summary>
    Literal[] meanings = [];

    /// <summary>By variable: whether an interval has it. Resources know their tasks by these, so they stay.</summary>
    bool[] IsOfInterval => field ??= FindPartsOfIntervals();

    public IntView Of(IntView view)
    {
        while (view.Variable < parents.Length && parents[view.Variable].Variable != view.Variable)
        {
            ref var parent = ref parents[view.Variable];
            parent = Through(parent, parents[parent.Variable]);
            view = Through(view, parent);
        }

        return view;
    }

    /// <summary>The bound that an open literal of a Boolean names, or else the literal.</summary>
    public Literal Of(Literal literal) =>
        literal.Variable < meanings.Length && meanings[literal.Variable] is var meaning && meaning != Literal.True
        && literal == Literal.OfBoolean(literal.Side) && !setup.State.Trail.IsFixed(literal.Variable)
            ? (literal.Side & 1) == 0 ? meaning : !meaning
            : literal;

    /// <summary>Lets a bound stand in for a plain Boolean, which the caller ties to it.</summary>
    public void Name(Literal flag, Literal bound)
    {
        if (IsReplaceable(flag.Variable))
        {
            meanings = meanings.Length > 0 ? meanings : new Literal[setup.State.ModelVariables + 1];
            meanings[flag.Variable] = (flag.Side & 1) == 0 ? bound : !bound;
        }
    }

    /// <summary>Makes two open literals, on variables of two values each, the same.</summary>
    public bool TryMerge(Literal left, Literal right) =>
        TryMerge(new IntView(left.Side, 1 - left.Bound), new IntView(right.Side, 1 - right.Bound));

    /// <summary>Makes two variables that are always present equal, if one can stand in for the other.</summary>
    public bool TryMerge(IntView left, IntView right)
    {
        (left, right) = (Of(left), Of(right));
        var (min, max) = (Math.Max(setup.Min(left), setup.Min(right)), Math.Min(setup.Max(left), setup.Max(right)));
        if (left.Variable == right.Variable || min >= max || Math.Abs(left.Offset - right.Offset) > MaxOffset)
        {
            return left == right;
        }

        var (kept, replaced) = Rank(left.Variable).CompareTo(Rank(right.Variable)) < 0 ? (left, right) : (right, left);
        if (!IsReplaceable(replaced.Variable) || kept.Variable > setup.State.ModelVariables)
        {
            return false;
        }

        // Whoever is given the representative may rely on the bounds that were declared for the other.
        setup.AddClause(kept.AtLeast(min));
        setup.AddClause(kept.AtMost(max));
        setup.AddClause(replaced.AtLeast(min));
        setup.AddClause(replaced.AtMost(max));
        setup.AddAtMost(kept, replaced);
        setup.AddAtMost(replaced, kept);
        if (parents.Length == 0)
        {
            parents = new IntView[setup.State.ModelVariables + 1];
            for (var variable = 0; variable < parents.Length; variable++)
            {
                parents[variable] = new(2 * variable, 0);
            }
        }

        parents[replaced.Variable] = (replaced.Side & 1) == 0 ? kept - replaced.Offset : -kept + replaced.Offset;
        return true;
    }

    /// <summary>A view, where its variable is another view.</summary>
    static IntView Through(IntView view, IntView variable) =>
        ((view.Side & 1) == 0 ? variable : -variable) + view.Offset;

    /// <summary>The lower is kept: one that must be, else a Boolean, which can guard edges, else the older.</summary>
    (int Kind, int Variable) Rank(int variable) =>
        (!IsReplaceable(variable) ? 0 : setup.Booleans.IsPlainBoolean(variable) ? 1 : 2, variable);

    bool IsReplaceable(int variable) =>
        variable <= setup.State.ModelVariables && !IsOfInterval[variable] && !setup.State.Values.Has(variable)
        && (meanings.Length == 0 || meanings[variable] == Literal.True);

    bool[] FindPartsOfIntervals()
    {
        var isPart = new bool[setup.State.ModelVariables + 1];
        foreach (var task in setup.Model.Intervals)
        {
            isPart[task.Start.View.Variable] = isPart[task.End.View.Variable] = true;
            isPart[task.Length.View.Variable] = isPart[task.Presence.View.Variable] = true;
        }

        return isPart;
    }
}
