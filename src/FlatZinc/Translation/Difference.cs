using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>The two sides of a comparison between <c>Plus - Minus</c> and a constant.</summary>
internal readonly record struct Difference(Term Plus, Term Minus, long Constant)
{
    /// <summary>Reads the weights, terms and constant with which an <c>int_lin_</c> call begins, if they are a difference.</summary>
    public static Difference? OfSum(Document document, Term[] arguments) =>
        arguments is [{ Kind: TermKind.Array, Items: [var a, var b] }, { Kind: TermKind.Array, Items: [var x, var y] }, var constant, ..]
        && (a.Kind, b.Kind, constant.Kind) is (TermKind.Int, TermKind.Int, TermKind.Int)
        && (a.Value, b.Value) is (1, -1) or (-1, 1)
        && document.IsInt(x)
        && document.IsInt(y)
            ? a.Value == 1 ? new Difference(x, y, constant.Value) : new Difference(y, x, constant.Value)
            : null;
}
