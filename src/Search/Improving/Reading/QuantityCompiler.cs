using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Compiles expressions and constraints to quantities. Null stands for what a plan cannot evaluate.</summary>
internal sealed class QuantityCompiler(Func<VariableInfo, Quantity?> variables)
{
    /// <summary>Evaluation recurses and shares nothing, so deeper or larger expressions are left out.</summary>
    const int MostDepth = 48, MostSize = 1 << 20;

    public static readonly Quantity Zero = new Quantity.Constant(0), One = new Quantity.Constant(1);

    readonly Dictionary<INode, Quantity?> large = [];
    int depth;

    /// <summary>A weighted sum, in the simplest form that it has.</summary>
    public static Quantity SumOf(IEnumerable<(Quantity Value, long Weight)> terms, long constant)
    {
        var kept = new List<(Quantity Value, long Weight)>();
        foreach (var (value, weight) in terms)
        {
            if (value is Quantity.Constant number)
            {
                constant += weight * number.Value;
            }
            else if (value is Quantity.Sum inner)
            {
                kept.AddRange(inner.Terms.Select(term => (term.Value, weight * term.Weight)));
                constant += weight * inner.Offset;
            }
            else
            {
                kept.Add((value, weight));
            }
        }

        return kept switch
        {
            [] => new Quantity.Constant(constant),
            [(var only, 1)] when constant == 0 => only,
            [(Quantity.Latest latest, 1)] => latest.Plus(constant),
            _ => new Quantity.Sum([.. kept], constant),
        };
    }

    /// <summary>A maximum, in the simplest form that it has.</summary>
    public static Quantity MaxOf(IReadOnlyList<Quantity> operands)
    {
        var times = operands.OfType<Quantity.Latest>().ToList();
        var floor = operands.OfType<Quantity.Constant>().Select(number => number.Value)
            .Concat(times.Select(time => time.Floor)).DefaultIfEmpty(-Limits.MaxValue).Max();
        Quantity plain = times.Count == 0
            ? new Quantity.Constant(floor)
            : new Quantity.Latest(floor, [.. times.SelectMany(time => time.Members)]);
        Quantity[] others = [.. operands.Where(operand => operand is not (Quantity.Latest or Quantity.Constant))];
        return others.Length == 0 ? plain
            : times.Count == 0
                && others is [Quantity.Sum { Terms: [(Quantity.Latest { IsTime: true } time, -1)] } early]
                ? new Quantity.Shortfall(floor, early.Offset, time)
                : new Quantity.Call(Function.Max, [plain, .. others]);
    }

    /// <summary>A quantity that has another value while a presence is false.</summary>
    public Quantity? IfPresent(BoolVar? presence, Quantity? value, long otherwise) =>
        presence is null || value is null ? value : Of(presence) switch
        {
            null => null,
            Quantity.Constant flag => flag.Value > 0 ? value : new Quantity.Constant(otherwise),
            Quantity.InMode flag when value is Quantity.Latest { IsTime: true, Members: [var time] }
                && flag.Reads[0] == time.Event >> 1 && !flag.Modes.Contains(false) =>
                new Quantity.Latest(-Limits.MaxValue, [time with { IfAbsent = otherwise }]),
            var flag => new Quantity.If(flag, value, new Quantity.Constant(otherwise)),
        };

    public Quantity? Of(Expr expression) => expression is IntVar variable
        ? variable.Info is null ? new Quantity.Constant(variable.Offset)
        : variables(variable.Info) is not { } value ? null
        : variable is { IsNegated: false, Offset: 0 } ? value
        : SumOf([(value, variable.IsNegated ? -1 : 1)], variable.Offset)
        : Nested(expression, () => Compile(expression));

    public Quantity? Of(IEnumerable<(Expr Atom, long Weight)> terms, long constant)
    {
        var compiled = new List<(Quantity, long)>();
        foreach (var (atom, weight) in terms)
        {
            if (Of(atom) is not { } value)
            {
                return null;
            }

            compiled.Add((value, weight));
        }

        return SumOf(compiled, constant);
    }

    /// <summary>A quantity that is positive exactly where a constraint is broken, and larger the more it is.</summary>
    public Quantity? Violation(Constraint constraint) => Nested(constraint, () =>
        Formula.ComparisonOf(constraint)?.Normalize() is var (form, slack)
            ? Violation(form, slack, Formula.ComparisonOf(constraint)!.Relation)
            : Formula.Conjuncts(constraint) is { } parts ? All(parts.ConvertAll(Violation), MaxOf)
            : Formula.Alternatives(constraint) is { } alternatives ? Violation(alternatives)
            : null);

    /// <summary>The violation of a clause.</summary>
    public Quantity? Violation(IReadOnlyList<Constraint> alternatives) => alternatives.Count == 0
        ? One
        : All([.. alternatives.Select(Violation)], parts => new Quantity.Call(Function.Min, parts));

    /// <summary>The violation of "form + slack ≤ 0", or of an equation or its opposite.</summary>
    public Quantity? Violation(LinearForm form, long slack, Relation relation)
    {
        var excess = Of(form.Terms, form.Constant + slack);
        if (excess is not null && relation is Relation.Equal or Relation.Different)
        {
            excess = new Quantity.Call(Function.Abs, [excess]);
            excess = relation == Relation.Equal ? excess : SumOf([(excess, -1)], 1);
        }

        return WhilePresent(form.Terms.Select(term => term.Atom), excess, 0);
    }

    /// <summary>A quantity that has another value while any of some atoms is absent.</summary>
    public Quantity? WhilePresent(IEnumerable<Expr> atoms, Quantity? value, long otherwise) =>
        atoms.Select(atom => (atom as IntVar)?.Info?.Presence).Distinct()
            .Aggregate(value, (inner, presence) => IfPresent(presence, inner, otherwise));

    /// <summary>1 where a constraint holds, and otherwise 0.</summary>
    public Quantity? Truth(Constraint constraint) =>
        Violation(constraint) is { } violation ? new Quantity.If(violation, Zero, One) : null;

    /// <summary>Runs one level of compiling, unless that is too deep.</summary>
    public Quantity? Nested(INode node, Func<Quantity?> compile)
    {
        StopSignal.PollCurrent();
        if (depth >= MostDepth || (!node.Facts.IsSmall && large.ContainsKey(node)))
        {
            return large.GetValueOrDefault(node);
        }

        depth++;
        var compiled = compile() is { Size: <= MostSize } result ? result : null;
        depth--;
        return node.Facts.IsSmall ? compiled : large[node] = compiled;
    }

    static Quantity? All(List<Quantity?> parts, Func<Quantity[], Quantity> combine) =>
        parts.Contains(null) ? null : combine([.. parts!]);

    Quantity? Compile(Expr expression) => expression switch
    {
        SumExpr when LinearForm.Of(expression) is var form => Of(form.Terms, form.Constant),
        StepSumExpr sum when Of(sum.Start) is { } start && Of(sum.Length) is { } length => IfPresent(
            sum.Presence, new Quantity.Given((from, units) => sum.Curve.ClampedSum(from, units), start, length), 0),
        TruthExpr truth => Truth(truth.Constraint),
        FunctionExpr { Function: Function.OrDefault, Operands: [IntVar time, IntVar otherwise] } =>
            IfPresent(time.Info?.Presence, Of(time), otherwise.Offset),
        FunctionExpr { Function: Function.Max } max => All([.. max.Operands.Select(Of)], MaxOf),
        FunctionExpr { Function: Function.Element } element when Of(element.Operands[0]) is null => null,
        FunctionExpr call => All([.. call.Operands.Select(Of)], parts => new Quantity.Call(call.Function, parts)),
        _ => null,
    };
}
