using System.Globalization;

namespace CpEngine;

/// <summary>Writes expressions and constraints for messages.</summary>
internal static class NodeText
{
    const int MaxDepth = 4;
    const int MaxItems = 6;

    public static string Of(INode node) => Write(node, 0);

    static string Write(INode node, int depth) => node switch
    {
        IntVar variable => Write(variable),
        _ when depth > MaxDepth => "…",
        SumExpr sum => Group(Join(" + ", sum.Terms.Select((term, i) => Weighted(term, sum.Weights[i], depth)), "0"), depth > 1)
            .Replace("+ -", "- ", StringComparison.Ordinal),
        FunctionExpr function => $"{function.Function}({List(function.Operands, ", ", depth + 1, "")})",
        StepSumExpr { Length: { Info: null, Offset: 1 } } value => $"StepAt({Write(value.Start, depth + 1)})",
        StepSumExpr sum => $"StepSum({Subject(sum.Start, depth) ?? Write(sum.Start, depth + 1)})",
        TruthExpr truth => $"[{Write(truth.Constraint, depth + 1)}]",
        Comparison { Left: BoolVar flag, Relation: Relation.AtLeast, Right: BoolVar { LowerBound: 1 } } => Write(flag),
        Comparison comparison => $"{Write(comparison.Left, depth + 1)} {Symbol(comparison.Relation)} {Write(comparison.Right, depth + 1)}",
        Junction { IsAll: true } all => Group(List(all.Parts, " & ", depth, "true"), depth > 0),
        Junction any => Group(List(any.Parts, " | ", depth, "false"), depth > 0),
        Negation negation => $"!({Write(negation.Inner, depth + 1)})",
        _ => $"{node.GetType().Name}({Join(", ", node.Children.Select(child => Subject(child, depth)).OfType<string>().Distinct(), "")})",
    };

    static string Write(IntVar variable)
    {
        var (info, offset) = (variable.Info, variable.Offset);
        if (info is null)
        {
            return variable is BoolVar ? (offset == 1 ? "true" : "false") : Number(offset);
        }

        if (variable is BoolVar)
        {
            return variable.IsNegated ? "!" + info.Name : info.Name;
        }

        if (info.Role == VariableRole.Start && offset != 0 && variable.Equals(info.Interval?.End))
        {
            return info.OwnerName + ".End";
        }

        var name = variable.IsNegated ? "-" + info.Name : info.Name;
        return offset == 0 ? name : $"{name} {(offset > 0 ? '+' : '-')} {Number(Math.Abs(offset))}";
    }

    /// <summary>How a global constraint lists an operand: an interval by its name, and a constant not at all.</summary>
    static string? Subject(INode child, int depth) => child switch
    {
        IntVar { Info: null } => null,
        IntVar { Info.Interval: { } interval } => interval.Name,
        _ => Write(child, depth + 1),
    };

    static string Weighted(Expr term, long weight, int depth) =>
        weight == 1 ? Write(term, term is SumExpr ? depth + 1 : depth)
        : (weight == -1 ? "-" : Number(weight) + " * ") + Group(Write(term, depth + 2), term is IntVar { Info: not null, Offset: not 0 });

    static string List(IEnumerable<INode> nodes, string separator, int depth, string ifEmpty) =>
        Join(separator, nodes.Select(node => Write(node, depth + 1)), ifEmpty);

    static string Join(string separator, IEnumerable<string> items, string ifEmpty)
    {
        var shown = items.Take(MaxItems + 1).ToList();
        return shown.Count == 0 ? ifEmpty : string.Join(separator, shown.Count > MaxItems ? [.. shown[..MaxItems], "…"] : shown);
    }

    static string Group(string text, bool inBrackets) => inBrackets && text.Contains(' ', StringComparison.Ordinal) ? $"({text})" : text;

    static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    static string Symbol(Relation relation) => relation switch
    {
        Relation.AtMost => "<=",
        Relation.AtLeast => ">=",
        Relation.Below => "<",
        Relation.Above => ">",
        Relation.Equal => "==",
        _ => "!=",
    };
}
