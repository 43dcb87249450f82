namespace CpEngine.Structure;

/// <summary>Point <paramref name="To"/> is at least, or exactly, a gap above point <paramref name="From"/>.</summary>
internal readonly record struct Difference(int From, int To, long Gap);

/// <summary>A row: the form plus the slack is 0, or at most 0.</summary>
internal sealed record SumFact(LinearForm Form, long Slack, bool IsEquation)
{
    /// <summary>Whether it only says that an interval ends at its start plus its length.</summary>
    public bool OnlyTiesAnInterval => IsEquation && Form.Terms is { Count: 2 or 3 } terms
        && terms.Exists(term => term.Atom is IntVar { Info: { Role: VariableRole.End, Interval: { } task } }
            && terms.TrueForAll(other => other.Atom is IntVar { Info: var info }
                && (info == task.Start.Info || info == task.Length.Info || info == task.End.Info)));
}

/// <summary>
/// What the comparisons that bind say, sorted by kind. Each fact holds in every solution in which its variables are
/// present. A point is a variable, by its index, or after those a maximum, a minimum or a time with a default.
/// </summary>
internal sealed class LinearFacts(ModelSnapshot model, Points points)
{
    /// <summary>The greatest value of a point that nothing limits but the end of time.</summary>
    public const long Unbounded = long.MaxValue;

    ILookup<Expr, SumFact>? floors;

    public int PointCount => points.Min.Count;

    /// <summary>The least value of each point.</summary>
    public IReadOnlyList<long> Min => points.Min;

    /// <summary>The greatest value of each point.</summary>
    public IReadOnlyList<long> Max => points.Max;

    /// <summary>The lags of any sign between times. They may form cycles.</summary>
    public IReadOnlyList<Difference> Differences => points.Differences;

    public required IReadOnlyList<Difference> Equalities { get; init; }

    /// <summary>The linear constraints that are no differences.</summary>
    public required IReadOnlyList<SumFact> Sums { get; init; }

    /// <summary>Sets of Boolean variables of which exactly one is true.</summary>
    public required IReadOnlyList<BoolVar[]> ExactlyOnes { get; init; }

    /// <summary>The variables that stand for sums, and through those the costs.</summary>
    public required NamedSums Names { get; init; }

    /// <summary>The first objective, whose functions of times are all points; null if there is none.</summary>
    public required Cost? Cost { get; init; }

    public VariableInfo? VariableAt(int point) =>
        point > 0 && point <= model.Variables.Length ? model.Variables[point - 1] : null;

    public Expr AtomAt(int point) => points.AtomAt(point);

    /// <summary>The point of an atom of a linear form, or -1 if it is not a time.</summary>
    public int PointOf(Expr atom) => points.Find(atom);

    /// <summary>Whether a point has a value in every solution.</summary>
    public bool IsAlwaysPresent(int point) => VariableAt(point)?.Presence is not { } presence || IsTrue(presence);

    public bool IsTrue(BoolVar flag) => BoundsOf(flag).Min >= 1;

    /// <summary>The bounds of a variable, or of any atom, with the comparisons to constants taken in.</summary>
    public (long Min, long Max) BoundsOf(Expr atom) => points.BoundsOf(atom);

    /// <summary>
    /// Sums that an atom is never below, other than constants. All of their terms are always present.
    /// </summary>
    public IEnumerable<(IReadOnlyList<(Expr Atom, long Weight)> Terms, long Constant)> Below(Expr atom) =>
        atom is FunctionExpr { Function: Function.Max, IsPartial: false } max
            ? max.Operands.Select(operand => LinearForm.Of(operand)).Where(form => form.Terms.Count > 0)
                .Select(form => ((IReadOnlyList<(Expr, long)>)form.Terms, form.Constant))
            : LazyInitializer.EnsureInitialized(ref floors, IndexFloors)[atom]
                .Select(sum => NamedSums.Solve(sum, atom));

    ILookup<Expr, SumFact> IndexFloors()
    {
        var rows = Differences.Select(difference => points.AsSum(difference, isEquation: false))
            .Concat(Equalities.Select(equality => points.AsSum(equality, isEquation: true)))
            .Concat(Sums)
            .Where(sum => sum.Form.Terms.Count > 1 && !sum.Form.Terms.Exists(term => term.Atom.IsOptional));
        return (
            from sum in rows
            from term in sum.Form.Terms
            where term.Atom is IntVar && (term.Weight == -1 || (term.Weight == 1 && sum.IsEquation))
            select (term.Atom, sum)).ToLookup(entry => entry.Atom, entry => entry.sum);
    }
}
