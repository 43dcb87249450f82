using CpEngine.Structure;

namespace CpEngine.Race;

/// <summary>States comparisons and logic in CP-SAT, and any other constraint by its <see cref="Meanings"/>.</summary>
internal sealed class LogicTranslator
{
    readonly Dictionary<Constraint, Sat.ILiteral> truths = [];

    public LogicTranslator(ModelSnapshot model, Horizon horizon) =>
        (Terms, Meanings) = (new(model, horizon, TruthOf), new(horizon));

    public TermTranslator Terms { get; }

    public Meanings Meanings { get; }

    Sat.CpModel Target => Terms.Target;

    /// <summary>What must hold for the expressions to have values: no division by 0, no index out of range.</summary>
    public static IEnumerable<Constraint> Guards(IEnumerable<Expr> operands) =>
        Below(operands, part => part.IsPartial).Select(part => (part as FunctionExpr)?.Guard).OfType<Constraint>();

    /// <summary>Makes a constraint hold where all of the conditions do.</summary>
    public void Enforce(Constraint constraint, params Sat.ILiteral[] conditions)
    {
        if (Formula.FlagOf(constraint) is null && Formula.Conjuncts(constraint) is { } parts)
        {
            parts.ForEach(part => Enforce(part, conditions));
        }
        else if (Formula.Alternatives(constraint) is [.. var others, var last])
        {
            Enforce(last, [.. conditions, .. others.Select(other => TruthOf(other).Not())]);
        }
        else if (constraint is Junction or Negation || Formula.FlagOf(constraint) is not null)
        {
            Target.AddBoolOr(conditions.Select(condition => condition.Not()).Append(TruthOf(constraint)));
        }
        else
        {
            conditions = [.. conditions, .. Presences(constraint).Select(Terms.LiteralOf)];
            Guards(constraint.Operands).ToList().ForEach(guard => Enforce(guard, conditions));
            if (constraint is Comparison comparison)
            {
                Compare(comparison, conditions);
            }
            else
            {
                Enforce(Meanings.Of(constraint), conditions);
            }
        }
    }

    /// <summary>A literal that is true exactly when the constraint holds.</summary>
    public Sat.ILiteral TruthOf(Constraint constraint) =>
        Formula.FlagOf(constraint) is { } flag ? Terms.LiteralOf(flag)
        : constraint is Negation negation ? TruthOf(negation.Inner).Not()
        : truths.TryGetValue(constraint, out var known) ? known
        : truths[constraint] = NewTruth(constraint);

    static IEnumerable<INode> Below(IEnumerable<Expr> operands, Func<Expr, bool> enter) => operands.Where(enter)
        .SelectMany(operand => NodeWalk.PostOrder(operand, node => node is Expr part && enter(part)));

    /// <summary>A constraint holds where an operand belongs to an absent interval.</summary>
    static IEnumerable<BoolVar> Presences(Constraint constraint) =>
        Below(constraint.Operands, part => part.IsOptional).OfType<IntVar>().Select(time => time.Info!.Presence!);

    Sat.ILiteral NewTruth(Constraint constraint)
    {
        if (constraint is Junction junction)
        {
            var parts = junction.Flatten().ConvertAll(TruthOf);
            return junction.IsAll ? All(parts) : All(parts.ConvertAll(part => part.Not())).Not();
        }

        var core = constraint is Comparison comparison ? Reify(comparison) : TruthOf(Meanings.Of(constraint));
        var holds = All([.. Guards(constraint.Operands).Select(TruthOf), core]);
        return All([.. Presences(constraint).Select(Terms.LiteralOf), holds.Not()]).Not();
    }

    Sat.ILiteral All(List<Sat.ILiteral> parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        var truth = Target.NewBoolVar("");
        Target.AddBoolAnd(parts).OnlyEnforceIf(truth);
        Target.AddBoolOr(parts.Select(part => part.Not()).Append(truth));
        return truth;
    }

    Sat.BoolVar Reify(Comparison comparison)
    {
        var truth = Target.NewBoolVar("");
        Compare(comparison, [truth]);
        Compare((Comparison)comparison.Negate(), [truth.Not()]);
        return truth;
    }

    void Compare(Comparison comparison, Sat.ILiteral[] conditions)
    {
        var (left, right) = (Terms.Of(comparison.Left), Terms.Of(comparison.Right));
        Target.Add(comparison.Relation switch
        {
            Relation.AtMost => left <= right,
            Relation.AtLeast => left >= right,
            Relation.Below => left < right,
            Relation.Above => left > right,
            Relation.Equal => left == right,
            _ => left != right,
        }).OnlyEnforceIf(conditions);
    }
}
