namespace CpEngine;

/// <summary>
/// The sum of a step function over some units from a start on, or 0 if they are absent. Its value at a time is the sum
/// over one unit. To the searches, this is a cost as a function of a task's start and end.
/// </summary>
internal sealed class StepSumExpr : Expr
{
    public StepSumExpr(StepCurve curve, Expr start, IntVar length, IntVar? end, BoolVar presence)
    {
        (Curve, Start, Length, End, Presence) = (curve, start, length, length.Info is null ? null : end, presence);
        Children = End is null ? [start, length, presence] : [start, length, End, presence];
        Magnitude = Math.Max(1, Math.Max(-curve.Min, curve.Max)) * length.Magnitude;
        Facts = WithMagnitude(NodeFacts.Of(Children), Magnitude);
        (LowerBound, UpperBound) = Range(DeclaredRange);
        IsPartial = start.IsPartial;
    }

    public StepCurve Curve { get; }

    public Expr Start { get; }

    public IntVar Length { get; }

    /// <summary>The start plus the length; null if the length is a number.</summary>
    public IntVar? End { get; }

    public BoolVar Presence { get; }

    internal override double Magnitude { get; }

    internal override IReadOnlyList<INode> Children { get; }

    /// <remarks>It adds piece after piece, and so shares no totals with the filtering.</remarks>
    internal override NodeValue Compute(Solution solution)
    {
        if (!solution.IsTrue(Presence))
        {
            return new(0);
        }

        var start = solution.Evaluate(Start);
        if (!start.IsNumber)
        {
            return start;
        }

        var (time, sum) = (Limits.Clamp(start.Number), Int128.Zero);
        var end = time + Limits.Clamp(solution[Length]);
        for (var piece = Curve.PieceAt(time); time < end; time = Curve.EndOf(piece++))
        {
            sum += Math.BigMul(Math.Min(end, Curve.EndOf(piece)) - time, Curve.ValueOf(piece));
        }

        return new(long.CreateSaturating(sum));
    }

    internal override (long Min, long Max) Range(Func<Expr, (long Min, long Max)> rangeOf)
    {
        var (shortest, longest) = rangeOf(Length);
        var min = Limits.Clamp(Math.BigMul(Curve.Min, Curve.Min < 0 ? longest : shortest));
        var max = Limits.Clamp(Math.BigMul(Curve.Max, Curve.Max > 0 ? longest : shortest));
        return Presence.LowerBound == 1 ? (min, max) : (Math.Min(min, 0), Math.Max(max, 0));
    }
}
