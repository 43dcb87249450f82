using System.Runtime.InteropServices;
using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Translation;

/// <summary>Turns expressions and constraints into one worker's variables, clauses and propagators.</summary>
/// <remarks>A nested part gets its variable or literal at once and is defined later, from a queue, so nothing here recurses.</remarks>
internal sealed class Translator(Setup setup)
{
    readonly Queue<Job> jobs = new();
    readonly Dictionary<Expr, IntView> views = [];
    readonly Dictionary<Constraint, Literal> truths = [];
    readonly Dictionary<(Constraint, bool), Literal> triggers = [];
    readonly Dictionary<Expr, (long Min, long Max)> widened = [];
    readonly HashSet<Job> largeJobs = [];

    public ComparisonPoster Comparisons { get; } = new(setup);

    public Reifications Reifications { get; } = new(setup);

    /// <summary>The helper variables whose value in a solution is that of a node.</summary>
    public List<(IntView Variable, INode Node)> Definitions { get; } = [];

    /// <summary>The literals that are true exactly when a constraint holds.</summary>
    public IReadOnlyDictionary<Constraint, Literal> Truths => truths;

    public void Enqueue(Constraint constraint, Literal condition, bool isNegated = false)
    {
        var job = new Job(constraint, condition, isNegated);
        if (constraint.Facts.IsSmall || largeJobs.Add(job))
        {
            jobs.Enqueue(job);
        }
    }

    /// <summary>Works off the queue.</summary>
    public void Drain()
    {
        while (jobs.TryDequeue(out var job))
        {
            setup.State.Stop.Poll();
            using var scope = setup.Under(job.Condition);
            if (job.Node is Expr expression)
            {
                Define(expression, views[expression]);
            }
            else if (!setup.IsFalse(job.Condition))
            {
                Post((Constraint)job.Node, job.IsNegated);
            }
        }
    }

    public IntView View(Expr expression)
    {
        if (expression.Facts.Owner is { } owner && owner != setup.Model.Model)
        {
            throw new ArgumentException($"'{expression}' belongs to another model.");
        }

        if (expression is IntVar variable)
        {
            return setup.Equivalences.Of(variable.View);
        }

        if (!views.TryGetValue(expression, out var view))
        {
            views[expression] = view = NewView(expression);
        }

        return view;
    }

    /// <summary>The view that an expression has already, if any.</summary>
    public IntView? KnownView(Expr expression) =>
        views.TryGetValue(expression, out var view) ? view : (expression as IntVar)?.View;

    public Literal LiteralOf(Constraint constraint)
    {
        if (constraint is Negation negation)
        {
            return !LiteralOf(negation.Inner);
        }

        if (!truths.TryGetValue(constraint, out var literal))
        {
            truths[constraint] = literal = Comparisons.AsLiteral(constraint)
                ?? Reifications.Share(constraint, Directions.Both) ?? NewTruth(constraint);
        }

        return literal;
    }

    /// <summary>
    /// Makes a variable the view of a function that always has a value, if that has none yet, and posts the function.
    /// </summary>
    public bool TryName(FunctionExpr function, IntView variable)
    {
        var fits = setup.IsTrue(setup.Condition) && !function.IsPartial && setup.Model.BoundsOf is null
            && function.LowerBound <= setup.Max(variable) && setup.Min(variable) <= function.UpperBound
            && views.TryAdd(function, variable);
        if (fits)
        {
            setup.AddClause(variable.AtLeast(function.LowerBound));
            setup.AddClause(variable.AtMost(function.UpperBound));
            Define(function, variable);
        }

        return fits;
    }

    /// <summary>Literals that are all true exactly when the expressions have values.</summary>
    public List<Literal> Guards(IEnumerable<Expr> expressions) => [.. Formula.Guards(expressions).Select(LiteralOf)];

    static List<Literal> Presences(IEnumerable<Expr> expressions) =>
    [
        .. expressions.Where(expression => expression.IsOptional)
            .SelectMany(expression => NodeWalk.PostOrder(expression, node => node is Expr { IsOptional: true }))
            .OfType<IntVar>().Select(variable => (Literal)variable.Info!.Presence!).Distinct(),
    ];

    Literal NewTruth(Constraint constraint)
    {
        var literal = setup.NewBoolean();
        Definitions.Add((new(literal.Side, 0), constraint));
        Enqueue(constraint, literal);
        Enqueue(constraint, !literal, isNegated: true);
        return literal;
    }

    IntView NewView(Expr expression)
    {
        if (expression is TruthExpr truth)
        {
            return setup.Booleans.AsNumber(LiteralOf(truth.Constraint));
        }

        if (expression is SumExpr && LinearForm.Of(expression) is { Terms: [] or [(_, 1 or -1)] } form)
        {
            return (form.Terms is [var (atom, weight)] ? (weight == 1 ? View(atom) : -View(atom)) : default) + form.Constant;
        }

        var (min, max) = setup.Model.BoundsOf is null ? (expression.LowerBound, expression.UpperBound) : WidenedRange(expression);
        var view = setup.NewVariable(min, max);
        Definitions.Add((view, expression));
        jobs.Enqueue(new(expression, Literal.True, false));
        return view;
    }

    /// <summary>The bounds of an expression whose variables have other bounds than the declared ones.</summary>
    (long Min, long Max) WidenedRange(Expr expression)
    {
        foreach (var node in NodeWalk.PostOrder(expression, node => node is Expr part && !widened.ContainsKey(part)).Cast<Expr>())
        {
            widened[node] = node is IntVar variable ? (setup.Min(variable), setup.Max(variable)) : node.Range(part => widened[part]);
        }

        return widened[expression];
    }

    void Define(Expr expression, IntView result)
    {
        if (expression is FunctionExpr function)
        {
            using var scope = setup.When(function.Guard is null ? Literal.True : LiteralOf(function.Guard));
            setup.Arithmetic.PostFunction(setup, function.Function, Array.ConvertAll(function.Operands, View), result);
        }
        else if (expression is StepSumExpr sum)
        {
            setup.Arithmetic.PostStepSum(setup, sum, result);
        }
        else
        {
            Comparisons.PostEqual(LinearForm.Of(expression), result);
        }
    }

    void Post(Constraint constraint, bool isNegated)
    {
        switch (constraint)
        {
            case Negation negation:
                Enqueue(negation.Inner, setup.Condition, !isNegated);
                break;
            case Junction junction when junction.IsAll != isNegated:
                junction.Flatten().ForEach(part => Enqueue(part, setup.Condition, isNegated));
                break;
            case Junction junction:
                PostAny(junction.Flatten(), isNegated);
                break;
            case Comparison { Left: IntVar, Right: IntVar } when Comparisons.AsBound(constraint) is { } bound:
                setup.AddClause(isNegated ? !bound : bound);
                break;
            case Comparison when Distances.Unfold(constraint) is { } sides:
                Enqueue(sides, setup.Condition, isNegated);
                break;
            case not null when isNegated:
                PostOpposite(constraint);
                break;
            case Comparison { Left: IntVar, Right: IntVar } or Comparison { Left.IsPartial: false, Right.IsPartial: false }
                when Comparisons.TryPost((Comparison)constraint):
                break;
            default:
                PostAtom(constraint!);
                break;
        }
    }

    void PostAtom(Constraint constraint)
    {
        using var scope = setup.When(Presences(constraint.Operands).Aggregate(Literal.True, setup.And));
        Guards(constraint.Operands).ForEach(guard => setup.AddClause(guard));
        if (constraint is Comparison comparison)
        {
            Comparisons.Post(comparison);
        }
        else if (!setup.IsFalse(setup.Condition))
        {
            if (setup.IsTrue(setup.Condition))
            {
                setup.Posted.Add(constraint);
            }

            constraint.Post(setup);
        }
    }

    void PostOpposite(Constraint constraint)
    {
        Presences(constraint.Operands).ForEach(presence => setup.AddClause(presence));
        using var scope = setup.When(Guards(constraint.Operands).Aggregate(Literal.True, setup.And));
        if (constraint.Negate() is { } opposite)
        {
            Enqueue(opposite, setup.Condition);
        }
        else
        {
            setup.Add(new CheckPropagator(constraint, expected: false));
            setup.OnlyChecked.Add(constraint);
        }
    }

    /// <summary>Each alternative gets a literal that triggers it. Where one or two are left, existing literals can do that.</summary>
    void PostAny(List<Constraint> alternatives, bool isNegated)
    {
        var clause = new List<Literal>();
        var nested = new List<(Constraint Part, bool IsNegated)>();
        foreach (var alternative in alternatives)
        {
            var (part, negated) = alternative is Negation negation ? (negation.Inner, !isNegated) : (alternative, isNegated);
            if ((Comparisons.AsLiteral(part) ?? Reifications.Find(part)) is { } literal)
            {
                clause.Add(negated ? !literal : literal);
            }
            else
            {
                nested.Add((part, negated));
            }
        }

        if (clause.Exists(setup.IsTrue))
        {
            return;
        }

        clause.RemoveAll(setup.IsFalse);
        if (nested is [var only] && only.Part.Facts.IsSmall && clause.Count <= 1)
        {
            Enqueue(only.Part, clause is [var other] ? setup.And(setup.Condition, !other) : setup.Condition, only.IsNegated);
        }
        else if (nested is [var first, var second] && clause.Count == 0 && setup.IsTrue(setup.Condition))
        {
            Enqueue(second.Part, !NewTrigger(first.Part, first.IsNegated), second.IsNegated);
        }
        else
        {
            foreach (var (part, negated) in nested)
            {
                clause.Add(SharedTrigger(part, negated));
            }

            setup.AddClause(CollectionsMarshal.AsSpan(clause));
        }
    }

    Literal SharedTrigger(Constraint constraint, bool isNegated) =>
        Reifications.Share(constraint, isNegated ? Directions.IfFalse : Directions.IfTrue) is { } truth
            ? isNegated ? !truth : truth
            : triggers.TryGetValue((constraint, isNegated), out var trigger) ? trigger
            : triggers[(constraint, isNegated)] = NewTrigger(constraint, isNegated);

    /// <summary>A Boolean that enforces the constraint when true, and says nothing when false.</summary>
    Literal NewTrigger(Constraint constraint, bool isNegated)
    {
        var trigger = setup.NewBoolean();
        Definitions.Add((new(trigger.Side, 0), isNegated ? !constraint : constraint));
        Enqueue(constraint, trigger, isNegated);
        return trigger;
    }

    readonly record struct Job(INode Node, Literal Condition, bool IsNegated);
}
