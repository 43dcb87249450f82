namespace CpEngine.Race;

/// <summary>Gives each of a model's variables, expressions and intervals its counterpart in CP-SAT, once.</summary>
internal sealed class TermTranslator
{
    readonly Sat.LinearExpr[] variables;
    readonly Dictionary<Expr, Sat.LinearExpr> functions = [];
    readonly Dictionary<IntervalVar, Sat.IntervalVar> intervals = [];
    readonly Func<Constraint, Sat.ILiteral> truthOf;

    /// <param name="model">The model.</param>
    /// <param name="truthOf">Gives the literal of a constraint that is used as a number.</param>
    public TermTranslator(ModelSnapshot model, Func<Constraint, Sat.ILiteral> truthOf)
    {
        (this.truthOf, EndOfTime) = (truthOf, Horizon.Of(model));
        variables = new Sat.LinearExpr[model.Variables.Length + 1];
        var parents = SharedStarts(model);
        foreach (var variable in model.Variables)
        {
            variables[variable.Index] = parents.TryGetValue(variable, out var parent) ? Of(parent) : Declare(variable);
        }
    }

    public Sat.CpModel Target { get; } = new();

    public long EndOfTime { get; }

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
        : variable.Values is { } values ? Target.NewIntVarFromDomain(Google.OrTools.Util.Domain.FromValues(values), "")
        : Target.NewIntVar(variable.Min, Range(variable.Variable).Max, "");

    (long Min, long Max) Range(Expr expression)
    {
        if (expression is not IntVar variable)
        {
            return expression.Range(Range);
        }

        if (variable.Info is not { HasOpenEnd: true } info)
        {
            return (variable.LowerBound, variable.UpperBound);
        }

        var (first, last) = (variable.Shown(info.Min), variable.Shown(Math.Clamp(EndOfTime, info.Min, info.Max)));
        return (Math.Min(first, last), Math.Max(first, last));
    }

    Sat.LinearExpr Defined(Expr atom)
    {
        if (!functions.TryGetValue(atom, out var result))
        {
            functions[atom] = result = atom is TruthExpr truth ? truthOf(truth.Constraint).AsExpr() : Define((FunctionExpr)atom);
        }

        return result;
    }

    Sat.IntVar Define(FunctionExpr function)
    {
        var (min, max) = Range(function);
        var result = Target.NewIntVar(min, max, "");
        var operands = Array.ConvertAll(function.Operands, Of);
        _ = function.Function switch
        {
            Function.Max => Target.AddMaxEquality(result, operands),
            Function.Min => Target.AddMinEquality(result, operands),
            Function.Abs => Target.AddAbsEquality(result, operands[0]),
            Function.Product => Target.AddMultiplicationEquality(result, operands),
            Function.Element when !function.IsPartial => Target.AddElement(operands[0], operands[1..], result),
            _ => throw new NotSupportedException($"The race cannot translate the {function.Function} expression '{function}' to CP-SAT."),
        };
        return result;
    }
}
