using Domain = Google.OrTools.Util.Domain;

namespace CpEngine.Race;

/// <summary>Gives each of a model's variables, expressions and intervals its counterpart in CP-SAT, once.</summary>
internal sealed class TermTranslator
{
    readonly Sat.LinearExpr[] variables;
    readonly Dictionary<Expr, Sat.LinearExpr> functions = [];
    readonly Dictionary<IntervalVar, Sat.IntervalVar> intervals = [];
    readonly Func<Constraint, Sat.ILiteral> truthOf;
    readonly Func<VariableInfo, long> maxOf;

    /// <param name="model">The model.</param>
    /// <param name="horizon">Bounds the variables that have no upper bound.</param>
    /// <param name="truthOf">Gives the literal of a constraint that is used as a number.</param>
    public TermTranslator(ModelSnapshot model, Horizon horizon, Func<Constraint, Sat.ILiteral> truthOf)
    {
        (this.truthOf, maxOf) = (truthOf, variable => horizon.MaxOf(variable, model.Intervals.Length));
        variables = new Sat.LinearExpr[model.Variables.Length + 1];
        var parents = SharedStarts(model);
        foreach (var variable in model.Variables)
        {
            variables[variable.Index] = parents.TryGetValue(variable, out var parent) ? Of(parent) : Declare(variable);
        }
    }

    public Sat.CpModel Target { get; } = new();

    public Sat.LinearExpr Of(Expr expression)
    {
        var form = LinearForm.Of(expression);
        var sum = Sat.LinearExpr.NewBuilder().Add(form.Constant);
        foreach (var (atom, weight) in form.Terms)
        {
            sum.AddTerm(atom is IntVar { Info: { } info } ? variables[info.Index] : Defined(atom), weight);
        }

        return sum;
    }

    /// <summary>A variable that equals the expression, for the words of CP-SAT that take no sums.</summary>
    public Sat.IntVar VariableOf(Expr expression)
    {
        var (min, max) = Range(expression);
        var variable = Target.NewIntVar(min, max, "");
        Target.Add(variable == Of(expression));
        return variable;
    }

    public Sat.ILiteral LiteralOf(BoolVar flag) =>
        flag.Info is null ? (flag.Offset == 1 ? Target.TrueLiteral() : Target.FalseLiteral())
        : flag.IsNegated ? ((Sat.BoolVar)variables[flag.Info.Index]).Not()
        : (Sat.BoolVar)variables[flag.Info.Index];

    public Sat.IntervalVar IntervalOf(IntervalVar task)
    {
        if (!intervals.TryGetValue(task, out var interval))
        {
            intervals[task] = interval = task.IsOptional
                ? Target.NewOptionalIntervalVar(Of(task.Start), Of(task.Length), Of(task.End), LiteralOf(task.Presence), "")
                : Target.NewIntervalVar(Of(task.Start), Of(task.Length), Of(task.End), "");
        }

        return interval;
    }

    /// <summary>An experienced user gives the options of a task the task's own start, which CP-SAT propagates far better.</summary>
    static Dictionary<VariableInfo, IntVar> SharedStarts(ModelSnapshot model)
    {
        Dictionary<VariableInfo, IntVar> parents = [];
        foreach (var alternative in model.Constraints.Select(added => added.Constraint).OfType<Alternative>())
        {
            var parent = alternative.Parent.Start;
            foreach (var option in alternative.Options.Where(option => option.IsOptional && !alternative.Parent.IsOptional))
            {
                if (option.Start.Info is { HasOpenEnd: true } start && start.Index > parent.Info?.Index && start.Min <= parent.LowerBound)
                {
                    parents.TryAdd(start, parent);
                }
            }
        }

        return parents;
    }

    Sat.IntVar Declare(VariableInfo variable) =>
        variable.IsBoolean ? Target.NewBoolVar("")
        : variable.Values is { } values ? Target.NewIntVarFromDomain(Domain.FromValues(values), "")
        : Target.NewIntVar(variable.Min, Range(variable.Variable).Max, "");

    public (long Min, long Max) Range(Expr expression)
    {
        if (expression is not IntVar variable)
        {
            return expression.Range(Range);
        }

        if (variable.Info is not { HasOpenEnd: true } info)
        {
            return (variable.LowerBound, variable.UpperBound);
        }

        var (first, last) = (variable.Shown(info.Min), variable.Shown(maxOf(info)));
        return (Math.Min(first, last), Math.Max(first, last));
    }

    Sat.LinearExpr Defined(Expr atom)
    {
        if (!functions.TryGetValue(atom, out var result))
        {
            functions[atom] = result = atom switch
            {
                TruthExpr truth => truthOf(truth.Constraint).AsExpr(),
                StepSumExpr sum => Define(sum),
                _ => Define((FunctionExpr)atom),
            };
        }

        return result;
    }

    /// <summary>A function without a value gets some value, which the guard of its constraint makes harmless.</summary>
    Sat.IntVar Define(FunctionExpr function)
    {
        var (min, max) = Range(function);
        var (first, last) = (function.Operands[0], function.Operands[^1]);
        var reach = function is { Function: Function.Quotient or Function.Remainder } ? Reach(first) : 0;
        var result = reach > 0 ? Target.NewIntVar(-reach, reach, "") : Target.NewIntVar(Math.Min(min, max), max, "");
        var operands = Array.ConvertAll(function.Operands, Of);
        switch (function.Function)
        {
            case Function.Max:
                Target.AddMaxEquality(result, operands);
                break;
            case Function.Min:
                Target.AddMinEquality(result, operands);
                break;
            case Function.Abs:
                Target.AddAbsEquality(result, operands[0]);
                break;
            case Function.Product:
                Target.AddMultiplicationEquality(result, operands);
                break;
            case Function.Quotient:
                var (size, quotient) = (VariableOf(Expr.Max(1, Expr.Abs(last))), Target.NewIntVar(-reach, reach, ""));
                Target.AddDivisionEquality(quotient, VariableOf(first), size);
                Choose(truthOf(last >= 0), result, quotient, -quotient);
                break;
            case Function.Remainder:
                Target.AddModuloEquality(result, VariableOf(first), VariableOf(Expr.Max(1, Expr.Abs(last))));
                break;
            case Function.Element:
                var index = function.Guard is null ? first : Expr.Max(0, Expr.Min(first, operands.Length - 2));
                Target.AddElement(VariableOf(index), function.Operands[1..].Select(Affine), result);
                break;
            default:
                Choose(LiteralOf(((IntVar)first).Info?.Presence ?? BoolVar.True), result, operands[0], operands[1]);
                break;
        }

        return result;

        Sat.LinearExpr Affine(Expr option) => option is IntVar ? Of(option) : VariableOf(option);
    }

    Sat.LinearExprBuilder Define(StepSumExpr sum)
    {
        var (curve, presence) = (sum.Curve, LiteralOf(sum.Presence));
        var (origin, result) = (curve.TotalBefore(Range(sum.Start).Min), Sat.LinearExpr.NewBuilder());
        return sum.Length is { Info: null, Offset: 1 }
            ? result.AddTerm(Piecewise(curve, sum.Start, presence, piece => (curve.ValueOf(piece), 0)), 1)
            : result.AddTerm(Piecewise(curve, sum.End ?? sum.Start + sum.Length, presence, Total), 1)
                .AddTerm(Piecewise(curve, sum.Start, presence, Total), -1);

        (Int128, long) Total(int piece) =>
            (curve.TotalBefore(curve.StartOf(piece)) - origin - Math.BigMul(curve.StartOf(piece), curve.ValueOf(piece)),
                curve.ValueOf(piece));
    }

    /// <summary>A function of a time that is a line on each piece of a curve, and 0 where it is absent.</summary>
    Sat.IntVar Piecewise(StepCurve curve, Expr time, Sat.ILiteral presence, Func<int, (Int128 At0, long Slope)> line)
    {
        var ((min, max), at) = (Range(time), Of(time));
        var pieces = Enumerable.Range(curve.PieceAt(min), curve.PieceAt(max) - curve.PieceAt(min) + 1)
            .Select(piece => (From: Math.Max(min, curve.StartOf(piece)), To: Math.Min(max, curve.EndOf(piece) - 1),
                At0: (long)line(piece).At0, line(piece).Slope, IsIn: Target.NewBoolVar("")))
            .ToList();
        long[] values = [0, .. pieces.SelectMany(p => new[] { p.At0 + (p.Slope * p.From), p.At0 + (p.Slope * p.To) })];
        var result = Target.NewIntVar(values.Min(), values.Max(), "");
        foreach (var (from, to, at0, slope, isIn) in pieces)
        {
            Target.AddLinearConstraint(at, from, to).OnlyEnforceIf(isIn);
            Target.Add(result == (slope * at) + at0).OnlyEnforceIf(isIn);
        }

        Target.Add(result == 0).OnlyEnforceIf(presence.Not());
        Target.AddExactlyOne(pieces.Select(piece => (Sat.ILiteral)piece.IsIn).Append(presence.Not()));
        return result;
    }

    long Reach(Expr expression) => Math.Max(-Range(expression).Min, Range(expression).Max);

    void Choose(Sat.ILiteral condition, Sat.IntVar result, Sat.LinearExpr ifTrue, Sat.LinearExpr ifFalse)
    {
        Target.Add(result == ifTrue).OnlyEnforceIf(condition);
        Target.Add(result == ifFalse).OnlyEnforceIf(condition.Not());
    }
}
