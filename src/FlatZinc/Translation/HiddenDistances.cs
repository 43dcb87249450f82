using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>
/// Gives the model back each |x − y| that is only compared with constants. FlatZinc has a variable for the difference
/// and one for its absolute value, and the engine does better without them.
/// </summary>
internal sealed class HiddenDistances
{
    /// <summary>With no larger number, no sum here can overflow.</summary>
    const long Largest = 1L << 40;

    readonly Document document;
    readonly VariableTable variables;
    readonly List<Distance> distances = [];
    readonly HashSet<long> dropped = [];

    /// <param name="document">The file.</param>
    /// <param name="variables">Its variables, with their final domains.</param>
    /// <param name="isAbsorbed">By constraint; set for those that define the two variables.</param>
    public HiddenDistances(Document document, VariableTable variables, bool[] isAbsorbed)
    {
        (this.document, this.variables) = (document, variables);
        if (!document.Constraints.Exists(item => item.Predicate == "int_abs"))
        {
            return;
        }

        // By variable: its mentions, those in comparisons with constants, and an equation that has it.
        var (elsewhere, mentions) = (Occurrences.Elsewhere(document), Occurrences.InConstraints(document));
        var (compared, equations) = (new int[mentions.Length], new Dictionary<long, int>());
        foreach (var (i, item) in document.Constraints.Index())
        {
            if (Compared(item) is { } variable)
            {
                compared[variable]++;
            }
            else if (item is { Predicate: "int_lin_eq", Arguments: [_, { Kind: TermKind.Array } terms, _] })
            {
                Array.ForEach(Array.FindAll(terms.Items, IsSmall), term => equations[term.Value] = i);
            }
        }

        foreach (var (i, item) in document.Constraints.Index())
        {
            if (item is { Predicate: "int_abs", Arguments: [var difference, var size] }
                && IsHidden(difference) && mentions[difference.Value] == 2
                && (size is { Kind: TermKind.Int, Value: >= 0 and <= Largest }
                    || (IsHidden(size) && mentions[size.Value] == 1 + compared[size.Value]))
                && equations.TryGetValue(difference.Value, out var equation) && !isAbsorbed[equation]
                && Read(document.Constraints[equation].Arguments, difference, size) is { } distance)
            {
                distances.Add(distance);
                dropped.UnionWith(size.IsConstant ? [difference.Value] : [difference.Value, size.Value]);
                isAbsorbed[i] = isAbsorbed[equation] = true;
            }
        }

        bool IsHidden(Term term) =>
            IsSmall(term) && elsewhere[term.Value] == 0 && variables.DomainOf(term)!.Ranges.Length == 1;
    }

    public bool IsDropped(int variable) => dropped.Contains(variable);

    /// <summary>Lets the expressions stand for the variables, and keeps them within those variables' domains.</summary>
    public void Define(Model model)
    {
        foreach (var (x, y, shift, difference, size) in distances)
        {
            var signed = variables[x] - variables[y] + shift;
            var absolute = Expr.Abs(signed);
            Confine(signed, variables.DomainOf(difference)!);
            Confine(absolute, size.IsConstant ? IntSet.Range(size.Value, size.Value) : variables.DomainOf(size)!);
            if (!size.IsConstant)
            {
                variables.Define(size, absolute);
            }
        }

        void Confine(Expr value, IntSet range)
        {
            if (range.Min > value.LowerBound)
            {
                model.Add(range.Min == range.Max ? value == range.Min : value >= range.Min, "int_abs");
            }

            if (range.Max < value.UpperBound && (range.Min < range.Max || range.Min <= value.LowerBound))
            {
                model.Add(value <= range.Max, "int_abs");
            }
        }
    }

    /// <summary>The variable that a call compares with a constant, if that is what it does.</summary>
    static long? Compared(ConstraintItem item) =>
        item.Arguments is [var left, var right, ..] && (left.Kind == TermKind.Int) != (right.Kind == TermKind.Int)
        && (left.Kind == TermKind.Int ? right : left) is { Kind: TermKind.Variable } variable
        && new Signature(item.Predicate).IsComparison
            ? variable.Value
            : null;

    bool IsSmall(Term term) => term.Kind == TermKind.Variable && document.IsInt(term)
        && variables.DomainOf(term) is { IsEmpty: false, Min: >= -Largest, Max: <= Largest };

    /// <summary>Null unless the arguments of the equation say that the difference is x − y plus a constant.</summary>
    Distance? Read(Term[] equation, Term difference, Term size)
    {
        if (equation is not [{ Kind: TermKind.Array, Items: [_, _, _] weights }, { Items: [_, _, _] terms }, var total]
            || total is not { Kind: TermKind.Int, Value: >= -Largest and <= Largest }
            || !Array.TrueForAll(weights, weight => weight is { Kind: TermKind.Int, Value: 1 or -1 })
            || !Array.TrueForAll(terms, IsSmall))
        {
            return null;
        }

        var own = Array.FindIndex(terms, term => term.Value == difference.Value);
        var (sign, one, other) = (weights[own].Value, (own + 1) % 3, (own + 2) % 3);
        (one, other) = weights[one].Value == sign ? (other, one) : (one, other);
        return weights[one].Value == weights[other].Value
            ? null
            : new(terms[one], terms[other], sign * total.Value, difference, size);
    }

    /// <summary>The difference is X − Y + Shift, and the size its absolute value.</summary>
    sealed record Distance(Term X, Term Y, long Shift, Term Difference, Term Size);
}
