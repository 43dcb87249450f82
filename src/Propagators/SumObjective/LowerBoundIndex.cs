namespace CpEngine.Propagators.SumObjective;

/// <summary>An expression in flat form: the sum of weighted atoms and a constant.</summary>
internal readonly record struct FlatSum(IReadOnlyList<(Expr Atom, long Weight)> Terms, long Constant)
{
    public static FlatSum Of(Expr expression)
    {
        var form = LinearForm.Of(expression);
        return new(form.Terms, form.Constant);
    }

    public static FlatSum operator -(FlatSum sum) => new([.. sum.Terms.Select(term => (term.Atom, -term.Weight))], -sum.Constant);
}

/// <summary>
/// What the comparisons that always bind say about single variables: their bounds, and the sums that they are at least. This is how
/// costs are found in models that name each step with a variable, as MiniZinc's do.
/// </summary>
internal sealed class LowerBoundIndex
{
    readonly Dictionary<Expr, List<FlatSum>> formsByVariable = [];
    readonly Dictionary<Expr, (long Min, long Max)> bounds = [];

    public LowerBoundIndex(ModelSnapshot model)
    {
        foreach (var comparison in model.Constraints.Select(added => added.Constraint).OfType<Comparison>())
        {
            if (comparison.Relation == Relation.Different || Array.Exists(comparison.Operands, side => side.IsOptional || side.IsPartial))
            {
                continue;
            }

            var (form, slack) = comparison.Normalize();
            var atMostZero = new FlatSum(form.Terms, form.Constant + slack);
            Note(atMostZero);
            if (comparison.Relation == Relation.Equal)
            {
                Note(-atMostZero);
            }
        }
    }

    /// <summary>The bounds of a variable, or of any atom, with the comparisons to constants taken in.</summary>
    public (long Min, long Max) BoundsOf(Expr atom)
    {
        if (atom is not IntVar { Info: { } info } view || !bounds.TryGetValue(info.Variable, out var known))
        {
            return (atom.LowerBound, atom.UpperBound);
        }

        return view.IsNegated ? (view.Shown(known.Max), view.Shown(known.Min)) : (view.Shown(known.Min), view.Shown(known.Max));
    }

    /// <summary>Sums that an atom is never below.</summary>
    public IEnumerable<FlatSum> Below(Expr atom) => atom is FunctionExpr { Function: Function.Max, IsPartial: false } max
        ? max.Operands.Select(FlatSum.Of).Where(sum => sum.Terms.Count > 0)
        : (formsByVariable.GetValueOrDefault(atom) ?? []).Select(form =>
            new FlatSum([.. form.Terms.Where(term => !term.Atom.Equals(atom))], form.Constant));

    void Note(FlatSum atMostZero)
    {
        if (atMostZero.Terms is [(IntVar only, 1 or -1)])
        {
            var (min, max) = BoundsOf(only);
            bounds[only] = atMostZero.Terms[0].Weight == 1
                ? (min, Math.Min(max, -atMostZero.Constant))
                : (Math.Max(min, atMostZero.Constant), max);
            return;
        }

        foreach (var (atom, _) in atMostZero.Terms.Where(term => term is (IntVar, -1)))
        {
            formsByVariable.TryAdd(atom, []);
            formsByVariable[atom].Add(atMostZero);
        }
    }
}
