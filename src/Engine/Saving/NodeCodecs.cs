using CpEngine.Extending;
using static CpEngine.Extending.ModelReader;

namespace CpEngine.Saving;

/// <summary>The codecs of expressions, comparisons and logic, and of the strings and curves that they share.</summary>
internal static class NodeCodecs
{
    public static Codec[] All =>
    [
        Codec.Of<string>("text", (writer, text) => writer.Numbers.Text(text), reader => reader.Numbers.Text()),
        Codec.Of<IntVar>("integer", WriteView, ReadInteger),
        Codec.Of<BoolVar>("boolean", WriteView, ReadBoolean),
        Codec.Of<SumExpr>("sum", WriteSum, ReadSum),
        Codec.Of<FunctionExpr>("function", WriteFunction, ReadFunction),
        Codec.Of<TruthExpr>(
            "truth", (writer, truth) => writer.Part(truth.Constraint), reader => new(reader.Part<Constraint>())),
        Codec.Of<StepCurve>("curve", WriteCurve, ReadCurve),
        Codec.Of<StepSumExpr>("step-sum", WriteStepSum, ReadStepSum),
        Codec.Of<Comparison>("comparison", WriteComparison, ReadComparison),
        Codec.Of<Junction>(
            "junction", WriteJunction, reader => Junction.Of(reader.Flag(), reader.List(reader.Part<Constraint>))),
        Codec.Of<Negation>("not", (writer, not) => writer.Part(not.Inner), reader => new(reader.Part<Constraint>())),
    ];

    static void WriteView(ModelWriter writer, IntVar view)
    {
        writer.Part(view.Info);
        writer.Flag(view.Info is not null && view.IsNegated);
        writer.Number(view.Offset);
    }

    static IntVar ReadInteger(ModelReader reader)
    {
        var (info, isNegated) = (reader.PartOrNull<VariableInfo>(), reader.Flag());
        var offset = info is null ? reader.Number() : reader.Value();
        return info is { IsBoolean: false } && !isNegated && offset == 0 ? info.Variable : new(info, isNegated, offset);
    }

    static BoolVar ReadBoolean(ModelReader reader)
    {
        var (info, isNegated, isOne) = (reader.PartOrNull<VariableInfo>(), reader.Flag(), reader.Flag());
        Require(
            info is null || (info.IsBoolean && isNegated == isOne), "It is neither a Boolean nor the opposite of one.");
        return info is null ? (isOne ? BoolVar.True : BoolVar.False)
            : isNegated ? !(BoolVar)info.Variable
            : (BoolVar)info.Variable;
    }

    static void WriteSum(ModelWriter writer, SumExpr sum)
    {
        writer.List(sum.Terms, writer.Part);
        writer.List(sum.Weights, writer.Number);
    }

    static SumExpr ReadSum(ModelReader reader) => new(reader.List(reader.Part<Expr>), reader.List(reader.Number));

    static void WriteFunction(ModelWriter writer, FunctionExpr function)
    {
        writer.Number((int)function.Function);
        writer.List(function.Operands, writer.Part);
    }

    static FunctionExpr ReadFunction(ModelReader reader)
    {
        var (function, operands) =
            ((Function)reader.Number(0, (int)Function.OrDefault), reader.List(reader.Part<Expr>));
        var fits = function switch
        {
            Function.Abs => operands.Length == 1,
            Function.Product or Function.Quotient or Function.Remainder => operands.Length == 2,
            Function.OrDefault => operands is [IntVar { IsOptional: true }, IntVar { Info: null }],
            _ => operands.Length > 0,
        };
        return fits ? new(function, operands) : throw new InvalidDataException($"The operands do not suit {function}.");
    }

    static void WriteCurve(ModelWriter writer, StepCurve curve)
    {
        writer.Number(curve.ValueOf(0));
        writer.List(Enumerable.Range(1, curve.PieceCount - 1), piece =>
        {
            writer.Number(curve.StartOf(piece));
            writer.Number(curve.ValueOf(piece));
        });
    }

    static StepCurve ReadCurve(ModelReader reader)
    {
        (long Start, long Value)[] pieces =
            [(long.MinValue, reader.Value()), .. reader.List(() => (reader.Value(), reader.Value()))];
        Require(
            pieces.Zip(pieces.Skip(1))
                .All(pair => pair.First.Start < pair.Second.Start && pair.First.Value != pair.Second.Value),
            "Each step must be later than the one before, and have another value.");
        return new(Array.ConvertAll(pieces, piece => piece.Start), Array.ConvertAll(pieces, piece => piece.Value));
    }

    static void WriteStepSum(ModelWriter writer, StepSumExpr sum) =>
        Array.ForEach<object?>([sum.Curve, sum.Start, sum.Length, sum.End, sum.Presence], writer.Part);

    static StepSumExpr ReadStepSum(ModelReader reader)
    {
        var (curve, start, length) = (reader.Part<StepCurve>(), reader.Part<Expr>(), reader.Part<IntVar>());
        var (end, presence) = (reader.PartOrNull<IntVar>(), reader.Part<BoolVar>());
        var fits = length.Info is not null
            ? end?.Info?.Interval is { } task && task.Start.Equals(start) && task.Length.Equals(length)
                && task.End.Equals(end) && task.Presence.Equals(presence)
            : end is null && (start is IntVar time
                ? length.Offset >= 0 && presence.Equals(time.Info?.Presence ?? BoolVar.True)
                : length.Offset == 1 && !start.IsOptional && presence.Equals(BoolVar.True));
        Require(fits, "It is taken neither at a time nor over an interval.");
        return new(curve, start, length, end, presence);
    }

    static void WriteComparison(ModelWriter writer, Comparison comparison)
    {
        writer.Part(comparison.Left);
        writer.Number((int)comparison.Relation);
        writer.Part(comparison.Right);
    }

    static Comparison ReadComparison(ModelReader reader) =>
        new(reader.Part<Expr>(), (Relation)reader.Number(0, (int)Relation.Different), reader.Part<Expr>());

    static void WriteJunction(ModelWriter writer, Junction junction)
    {
        writer.Flag(junction.IsAll);
        writer.List(junction.Parts, writer.Part);
    }
}
