using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>Reads <see cref="ModelFacts"/> from constraints, and passes over those that it does not know.</summary>
internal sealed class FactReader(ModelSnapshot model, StopSignal stop)
{
    readonly ModelFacts facts = new(model);
    readonly DisjunctionFinder disjunctions = new();
    readonly List<Junction> clauses = [];
    readonly List<NoCrossingBreaks> unbroken = [];

    /// <summary>What holds when a Boolean variable, or its opposite, is true.</summary>
    readonly Dictionary<BoolVar, Constraint> meanings = [];

    /// <summary>The intervals of variable length, by the index of the variable that is their start.</summary>
    readonly Dictionary<int, IntervalVar> elastic = [];

    /// <summary>For each variable, the Boolean variables that stand for its values.</summary>
    readonly Dictionary<VariableInfo, Dictionary<long, BoolVar>> selectors = [];

    /// <summary>The facts of the model, with some more constraints that its solutions must meet. Call it once.</summary>
    public ModelFacts Read(Constraint[] more)
    {
        foreach (var interval in model.Intervals)
        {
            if (interval.Length.Info is null)
            {
                continue;
            }

            facts.AddDifference(interval.Start, interval.End, interval.Length.LowerBound);
            if (interval.Start is { Info: { } start, IsNegated: false })
            {
                elastic[start.Index] = interval;
            }
        }

        foreach (var constraint in (Constraint[])[.. Array.ConvertAll(model.Constraints, added => added.Constraint), .. more])
        {
            stop.Poll();
            if (constraint is Junction { IsAll: true } all)
            {
                all.Flatten().ForEach(ReadOne);
            }
            else
            {
                ReadOne(constraint);
            }
        }

        foreach (var (variable, flags) in selectors)
        {
            bool coversDomain = flags.Count > variable.Max - variable.Min || flags.Count == variable.Values?.Length;
            if (coversDomain)
            {
                facts.ExactlyOnes.Add([.. flags.Values]);
            }
        }

        if (unbroken.Count > 0)
        {
            CalendarReader.Read(unbroken, facts, stop);
        }

        if (clauses.Count > 0)
        {
            facts.Resources.AddRange(disjunctions.Machines(stop));
        }

        return facts;
    }

    /// <summary>After <see cref="Read"/>, the <see cref="Commitments"/> to a solution.</summary>
    public List<Constraint> Commit(Solution guide, Objective? goal, Random random)
    {
        HashSet<Expr> costs = goal is null ? [] : [.. LinearForm.Of(goal.Expression).Terms.Select(term => term.Atom)];
        return new Commitments(facts, guide, disjunctions, random).Make(clauses, meanings, costs);
    }

    void ReadOne(Constraint constraint)
    {
        switch (constraint)
        {
            case Comparison { Relation: not Relation.Different } comparison:
                ReadLinear(comparison);
                break;
            case Junction { IsAll: false } clause:
                clauses.Add(clause);
                if (clause.Parts is [var one, var other])
                {
                    disjunctions.AddEither(one, other);
                }

                break;
            case NoCrossingBreaks rule:
                unbroken.Add(rule);
                break;
            default:
                GlobalReader.Read(constraint, facts);
                break;
        }
    }

    void ReadLinear(Comparison comparison)
    {
        var (form, slack) = comparison.Normalize();
        if (HasLostCondition(comparison, form))
        {
            return;
        }

        bool isEquation = comparison.Relation == Relation.Equal;
        var (terms, constant) = form.Terms.Count == 3 ? WithEnds(form) : (form.Terms, form.Constant);
        constant += slack;
        if (terms is [(var only, 1 or -1)])
        {
            ReadBound(only, terms[0].Weight, constant, isEquation);
        }
        else if (terms is [(var one, 1 or -1), (var other, 1 or -1)] && terms[0].Weight != terms[1].Weight)
        {
            var (low, high) = terms[0].Weight == 1 ? (one, other) : (other, one);
            if (facts.PointOf(low) is >= 0 and var from && facts.PointOf(high) is >= 0 and var to)
            {
                (isEquation ? facts.Equalities : facts.Differences).Add(new(from, to, constant));
                return;
            }

            if (isEquation && constant == 0)
            {
                ReadReification(one as BoolVar ?? other as BoolVar, one as TruthExpr ?? other as TruthExpr);
            }
        }

        if (isEquation && constant is 1 or -1 && terms.TrueForAll(term => term.Atom is BoolVar && term.Weight == -constant))
        {
            facts.ExactlyOnes.Add([.. terms.Select(term => (BoolVar)term.Atom)]);
        }

        facts.Linear.Add(new(form, slack, isEquation));
    }

    /// <summary>Whether a variable of an optional interval cancels out, so that the form hides when the constraint does not bind.</summary>
    static bool HasLostCondition(Comparison comparison, LinearForm form)
    {
        if (comparison is { Left.IsOptional: false, Right.IsOptional: false } or { Left: IntVar, Right: IntVar })
        {
            return false;
        }

        var kept = form.Terms.Select(term => (term.Atom as IntVar)?.Info).ToHashSet();
        return NodeWalk.PostOrder(comparison, node => node is Expr { IsOptional: true })
            .Exists(node => node is IntVar variable && !kept.Contains(variable.Info));
    }

    /// <summary>The form with an interval's start plus its length replaced by its end.</summary>
    (List<(Expr Atom, long Weight)> Terms, long Constant) WithEnds(LinearForm form)
    {
        foreach (var (atom, weight) in form.Terms)
        {
            if (atom is not IntVar { Info: { } start } || !elastic.TryGetValue(start.Index, out var interval))
            {
                continue;
            }

            var (length, end) = (interval.Length.Info!.Variable, interval.End.Info!.Variable);
            var rest = form.Terms.FindAll(term => term.Weight != weight || !(term.Atom.Equals(atom) || term.Atom.Equals(length)));
            if (interval.Length.IsNegated || rest is not [var other] || other.Atom.Equals(end))
            {
                continue;
            }

            long shift = interval.End.Offset - interval.Start.Offset - interval.Length.Offset;
            return ([(end, weight), other], form.Constant + (weight * shift));
        }

        return (form.Terms, form.Constant);
    }

    void ReadBound(Expr atom, long sign, long constant, bool isEquation)
    {
        int point = atom is IntVar { Info: { } info } ? info.Index : facts.PointOf(atom);
        if (point < 0)
        {
            return;
        }

        if (isEquation || sign > 0)
        {
            facts.Max[point] = Math.Min(facts.Max[point], -sign * constant);
        }

        if (isEquation || sign < 0)
        {
            facts.Min[point] = Math.Max(facts.Min[point], -sign * constant);
        }
    }

    void ReadReification(BoolVar? flag, TruthExpr? truth)
    {
        if (flag is null || truth is null)
        {
            return;
        }

        (meanings[flag], meanings[!flag]) = (truth.Constraint, !truth.Constraint);
        if (truth.Constraint is not Comparison meaning)
        {
            return;
        }

        disjunctions.AddImplication(flag, meaning);
        if (meaning.Relation == Relation.Equal && meaning.Normalize().Form is { Terms: [(IntVar { Info: { } info }, 1 or -1)] } form
            && -form.Constant * form.Terms[0].Weight is var value && info.Allows(value))
        {
            if (!selectors.TryGetValue(info, out var flags))
            {
                selectors[info] = flags = [];
            }

            flags[value] = flag;
        }
    }
}
