namespace CpEngine.LocalSearch;

/// <summary>
/// Replaces rules that local search does not know by stricter ones that it does, and that a given solution meets: a disjunction by an
/// alternative that holds, a long inequality by a bound on each term, and an optional task by its presence or absence.
/// </summary>
internal sealed class Commitments(ModelFacts facts, Solution guide, DisjunctionFinder disjunctions, Random random)
{
    readonly List<Constraint> made = [];

    /// <summary>The stricter rules, given the facts of the model as it is and the variables and functions in its objective.</summary>
    public List<Constraint> Make(IEnumerable<Junction> clauses, Dictionary<BoolVar, Constraint> meanings, HashSet<Expr> costs)
    {
        var open = new Stack<Constraint>(clauses);
        var opened = new HashSet<Constraint>();
        while (open.TryPop(out var rule))
        {
            if (!opened.Add(rule))
            {
                continue;
            }

            if (rule is Junction { IsAll: true } all)
            {
                all.Flatten().ForEach(open.Push);
            }
            else if (rule is Junction any)
            {
                open.Push(Pick(any.Flatten().FindAll(guide.Satisfies)));
            }
            else if (rule is Negation { Inner: Junction inner })
            {
                open.Push(new Junction(!inner.IsAll, Array.ConvertAll(inner.Parts, part => !part)));
            }
            else if (rule is Negation { Inner: Comparison comparison })
            {
                open.Push(comparison.Negate());
            }
            else if (rule is Comparison && !disjunctions.IsOnMachine(rule) && guide.Satisfies(rule))
            {
                made.Add(rule);
                if (DisjunctionFinder.FlagOf(rule) is { } flag && meanings.TryGetValue(flag, out var meaning))
                {
                    open.Push(meaning);
                }
            }
        }

        foreach (var (form, slack, isEquation) in facts.Linear)
        {
            if (!isEquation && form.Terms.Count > 1 && !form.Terms.Exists(term => costs.Contains(term.Atom)))
            {
                ShareSlack(form, slack);
            }
        }

        made.AddRange(facts.FreePresences().Select(presence => presence == guide[presence]));
        return made;
    }

    Constraint Pick(List<Constraint> holding) => holding.Count == 0 ? Constraint.All() : holding[random.Next(holding.Count)];

    /// <summary>Each term may rise by an equal part of what the solution leaves over.</summary>
    void ShareSlack(LinearForm form, long slack)
    {
        if (form.Terms.Exists(term => !guide.Evaluate(term.Atom).IsNumber))
        {
            return;
        }

        var spare = -form.Terms.Aggregate((Int128)form.Constant + slack, (sum, term) => sum + Math.BigMul(term.Weight, guide[term.Atom]));
        foreach (var (atom, weight) in form.Terms)
        {
            long limit = Limits.Clamp(guide[atom] + (spare / form.Terms.Count / weight));
            made.Add(weight > 0 ? atom <= limit : atom >= limit);
        }
    }
}
