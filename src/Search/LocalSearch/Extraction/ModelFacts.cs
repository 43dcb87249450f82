namespace CpEngine.LocalSearch;

/// <summary>Point <paramref name="To"/> is at least, or exactly, <paramref name="Gap"/> above point <paramref name="From"/>.</summary>
internal readonly record struct Difference(int From, int To, long Gap);

/// <summary>The form plus the slack is 0, or at most 0.</summary>
internal sealed record LinearFact(LinearForm Form, long Slack, bool IsEquation);

/// <summary>Something that holds a resource.</summary>
/// <param name="Point">With <paramref name="Offset"/>, its start; -1 if that is no point.</param>
/// <param name="Offset">Added to the point.</param>
/// <param name="Length">Its least length.</param>
/// <param name="Share">Its row of setup times, or its least demand.</param>
/// <param name="End">The point of its end if its length varies, or else -1.</param>
internal readonly record struct Holder(int Point, long Offset, long Length, long Share = 0, int End = -1);

/// <summary>A machine, or with <paramref name="Capacity"/> a cumulative resource, and what holds it.</summary>
internal sealed record ResourceFact(Holder[] Holders, CapacityStep[]? Capacity = null, SetupTable? Setups = null, bool IsStrict = false);

/// <summary>
/// What a model's constraints say about time, in few forms. Each fact holds in every solution in which its points are present. A point is
/// a variable, by its index, or after those a maximum, a minimum or a constant that the constraints mention.
/// </summary>
internal sealed class ModelFacts
{
    readonly Dictionary<Expr, int> functionPoints = [];
    readonly Stack<(FunctionExpr Function, int Point)> unopened = new();

    public ModelFacts(ModelSnapshot model)
    {
        (Model, Differences) = (model, new(model.Constraints.Length));
        (Min, Max) = (new(model.Variables.Length + 2) { 0 }, new(model.Variables.Length + 2) { 0 });
        foreach (var variable in model.Variables)
        {
            NewPoint(variable.Min, variable.HasOpenEnd ? TaskNetwork.Forever : variable.Max);
        }
    }

    public ModelSnapshot Model { get; }

    /// <summary>The least value of each point.</summary>
    public List<long> Min { get; }

    /// <summary>The greatest value of each point.</summary>
    public List<long> Max { get; }

    public List<Difference> Differences { get; }

    public List<Difference> Equalities { get; } = [];

    /// <summary>The linear constraints that are no differences.</summary>
    public List<LinearFact> Linear { get; } = [];

    public List<ResourceFact> Resources { get; } = [];

    public List<Alternative> Alternatives { get; } = [];

    /// <summary>Sets of Boolean variables of which exactly one is true.</summary>
    public List<BoolVar[]> ExactlyOnes { get; } = [];

    public int PointCount => Min.Count;

    public VariableInfo? VariableAt(int point) => point > 0 && point <= Model.Variables.Length ? Model.Variables[point - 1] : null;

    /// <summary>Whether a point has a value in every solution.</summary>
    public bool IsAlwaysPresent(int point) => VariableAt(point)?.Presence is not { } presence || IsTrue(presence);

    public bool IsTrue(BoolVar literal) =>
        literal.Info is not { } info ? literal.Offset == 1 : literal.IsNegated ? Max[info.Index] <= 0 : Min[info.Index] >= 1;

    /// <summary>The presences of the optional intervals that are no option of a choice.</summary>
    public IEnumerable<BoolVar> FreePresences()
    {
        var chosen = Alternatives.SelectMany(alternative => alternative.Options).Select(option => option.Presence)
            .Concat(ExactlyOnes.SelectMany(flags => flags)).Select(flag => flag.Info).ToHashSet();
        return Model.Intervals.Where(interval => interval.IsOptional && !chosen.Contains(interval.Presence.Info))
            .Select(interval => interval.Presence).Distinct();
    }

    /// <summary>The point of an atom of a linear form, or -1 if it is not a time.</summary>
    public int PointOf(Expr atom)
    {
        int point = atom is IntVar { Info: { IsBoolean: false } info } ? info.Index : FunctionPoint(atom);
        while (unopened.TryPop(out var next))
        {
            Open(next.Function, next.Point);
        }

        return point;
    }

    /// <summary>A variable as a point plus an offset. A constant gets a point of its own, and a negated variable has none: -1.</summary>
    public (int Point, long Offset) Locate(IntVar variable) =>
        variable.Info is null ? (NewPoint(variable.Offset, variable.Offset), 0)
        : (variable.IsNegated || variable.Info.IsBoolean ? -1 : variable.Info.Index, variable.Offset);

    /// <summary>Notes that one variable is at least a gap above another, if both are times.</summary>
    public void AddDifference(IntVar from, IntVar to, long gap)
    {
        var (low, high) = (Locate(from), Locate(to));
        if (low.Point >= 0 && high.Point >= 0)
        {
            Differences.Add(new(low.Point, high.Point, gap + low.Offset - high.Offset));
        }
    }

    int NewPoint(long min, long max)
    {
        Min.Add(min);
        Max.Add(max);
        return Min.Count - 1;
    }

    int FunctionPoint(Expr atom)
    {
        if (atom is not FunctionExpr { Function: Function.Max or Function.Min or Function.OrDefault } function)
        {
            return -1;
        }

        if (!functionPoints.TryGetValue(function, out int point))
        {
            functionPoints[function] = point = NewPoint(function.LowerBound, TaskNetwork.Forever);
            unopened.Push((function, point));
        }

        return point;
    }

    /// <summary>A maximum is no less than its operands, and a minimum no more. That it is also reached is left to the checker.</summary>
    void Open(FunctionExpr function, int point)
    {
        foreach (var operand in function.Operands)
        {
            var (atom, offset) = operand is IntVar { IsNegated: false } plain ? (plain, plain.Offset)
                : LinearForm.Of(operand) is { Terms: [(var only, 1)] } form ? (only, form.Constant)
                : (null, 0L);
            int other = atom is IntVar { Info: { IsBoolean: false } info } ? info.Index : atom is null ? -1 : FunctionPoint(atom);
            if (other >= 0)
            {
                Differences.Add(function.Function == Function.Min ? new(point, other, -offset) : new(other, point, offset));
            }
        }
    }
}
