using CpEngine.Models.Deadlines;

namespace CpEngine.Race;

/// <summary>States a model's constraints in CP-SAT, as an experienced user of it would.</summary>
internal sealed class ConstraintTranslator
{
    readonly TermTranslator terms;

    ConstraintTranslator(ModelSnapshot model) => terms = new TermTranslator(model, TruthOf);

    Sat.CpModel Target => terms.Target;

    /// <exception cref="NotSupportedException">A constraint has no translation. The message names it.</exception>
    public static TermTranslator Translate(ModelSnapshot model)
    {
        var translator = new ConstraintTranslator(model);
        foreach (var added in model.Constraints)
        {
            translator.Post(added.Constraint, added.Description);
        }

        return translator.terms;
    }

    static NotSupportedException Refusal(Constraint constraint, string description) =>
        new($"The race cannot translate the {constraint.GetType().Name} constraint '{description}' to CP-SAT.");

    void Post(Constraint constraint, string description)
    {
        switch (constraint)
        {
            case Comparison comparison:
                Post(comparison);
                break;
            case Junction or Negation:
                Target.AddBoolOr([TruthOf(constraint)]);
                break;
            case NoOverlap machine:
                Post(machine);
                break;
            case Cumulative resource:
                Post(resource);
                break;
            case Alternative alternative:
                Post(alternative);
                break;
            case SameState { HasChangeovers: false } states when states.Tasks.All(task => task.Interval.Length.Info is null):
                Post(states);
                break;
            case OnTimeProfit selection:
                Post(selection);
                break;
            default:
                throw Refusal(constraint, description);
        }
    }

    Sat.ILiteral TruthOf(Constraint constraint)
    {
        if (constraint is Negation negation)
        {
            return TruthOf(negation.Inner).Not();
        }

        var truth = Target.NewBoolVar("");
        if (constraint is Junction junction)
        {
            // "Any" is "not all of the opposites".
            var parts = junction.Flatten().ConvertAll(part => junction.IsAll ? TruthOf(part) : TruthOf(part).Not());
            Target.AddBoolAnd(parts).OnlyEnforceIf(truth);
            Target.AddBoolOr(parts.Select(part => part.Not()).Append(truth));
            return junction.IsAll ? truth : truth.Not();
        }

        if (constraint is not Comparison { Left.IsOptional: false, Right.IsOptional: false } comparison)
        {
            throw Refusal(constraint, constraint.ToString());
        }

        Post(comparison, truth);
        Post((Comparison)comparison.Negate(), truth.Not());
        return truth;
    }

    /// <summary>A comparison holds where one of its intervals is absent.</summary>
    void Post(Comparison comparison, params IEnumerable<Sat.ILiteral> conditions)
    {
        var (left, right) = (terms.Of(comparison.Left), terms.Of(comparison.Right));
        var presences = comparison.Left.IsOptional || comparison.Right.IsOptional
            ? NodeWalk.Variables(comparison).Select(variable => variable.Presence).OfType<BoolVar>()
            : [];
        Target.Add(comparison.Relation switch
        {
            Relation.AtMost => left <= right,
            Relation.AtLeast => left >= right,
            Relation.Below => left < right,
            Relation.Above => left > right,
            Relation.Equal => left == right,
            _ => left != right,
        }).OnlyEnforceIf([.. conditions, .. presences.Select(terms.LiteralOf)]);
    }

    /// <summary>CP-SAT's no-overlap is strict, while its cumulative lets a task of length 0 lie anywhere.</summary>
    void Post(NoOverlap machine)
    {
        var tasks = machine.Intervals.Where(task => machine.IsStrict || task.Length.UpperBound > 0).ToList();
        if (machine.IsStrict || tasks.TrueForAll(task => task.Length.LowerBound > 0))
        {
            Target.AddNoOverlap(tasks.Select(terms.IntervalOf));
        }
        else
        {
            Target.AddCumulative(1).AddDemands(tasks.Select(terms.IntervalOf), tasks.Select(_ => 1));
        }
    }

    /// <summary>Fixed intervals fill the space between a capacity that changes and its peak.</summary>
    void Post(Cumulative resource)
    {
        var profile = resource.Capacity.Profile;
        var load = Target.AddCumulative(terms.Of(resource.Capacity.Level + profile.Max));
        foreach (var (task, demand) in resource.Tasks.Where(use => use.Interval.Length.UpperBound > 0))
        {
            load.AddDemand(terms.IntervalOf(task), terms.Of(demand));
        }

        var from = resource.Tasks.Select(use => use.Interval.Start.LowerBound).Append(0).Min();
        var end = 2 * terms.EndOfTime;
        foreach (var until in profile.Steps.Select(step => step.Start).Append(end))
        {
            if (until > from && profile[from] < profile.Max)
            {
                load.AddDemand(
                    Target.NewFixedSizeIntervalVar(Sat.LinearExpr.Constant(from), until - from, ""), profile.Max - profile[from]);
            }

            from = Math.Max(from, until);
        }
    }

    void Post(Alternative alternative)
    {
        var parent = alternative.Parent;
        Target.AddExactlyOne(alternative.Options.Select(option => option.Presence).Append(!parent.Presence).Select(terms.LiteralOf));
        foreach (var option in alternative.Options)
        {
            Post((Comparison)(option.Start == parent.Start), terms.LiteralOf(option.Presence));
            Post((Comparison)(option.Length == parent.Length), terms.LiteralOf(option.Presence));
        }
    }

    /// <summary>An order Boolean for each pair of different states.</summary>
    void Post(SameState states)
    {
        var tasks = states.Tasks.Where(task => task.Interval.Length.UpperBound > 0).ToArray();
        foreach (var (i, (first, state)) in tasks.Index())
        {
            foreach (var (second, _) in tasks.Skip(i + 1).Where(other => other.State != state))
            {
                var isBefore = Target.NewBoolVar("");
                Post((Comparison)(first.End <= second.Start), isBefore);
                Post((Comparison)(second.End <= first.Start), isBefore.Not());
            }
        }
    }

    /// <summary>A running load for each deadline.</summary>
    void Post(OnTimeProfit selection)
    {
        var load = Sat.LinearExpr.Constant(0);
        foreach (var (j, runs) in selection.Runs.Index())
        {
            var next = Target.NewIntVar(0, selection.Jobs.Deadlines[j], "");
            Target.Add(next == load + (selection.Jobs.Durations[j] * terms.Of(runs)));
            load = next;
        }

        Post((Comparison)(selection.Profit <= Expr.WeightedSum(selection.Runs, selection.Jobs.Profits)));
    }
}
