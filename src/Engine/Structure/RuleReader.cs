using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Structure;

/// <summary>Finds the constraints that bind in every solution, and collects their descriptions.</summary>
/// <remarks>
/// A constraint binds if it (1) was added, (2) is part of a conjunction that binds, (3) is implied by one that binds,
/// (4) is the last alternative of a clause whose others are false Boolean variables, or (5) is the meaning of a true
/// one.
/// </remarks>
internal sealed class RuleReader
{
    /// <summary>
    /// Rules 4 and 5 take a pass over the clauses for each link of a chain, so they follow only so many.
    /// </summary>
    const int MostPasses = 4;

    /// <summary>Reading recurses, so logic that is reached through this many steps is left unread.</summary>
    const int MostDepth = 64;

    readonly StopSignal stop;
    readonly HashSet<BoolVar> trueFlags = [];

    /// <summary>
    /// The large formulas that have been read. Others are read again, which is cheaper than remembering.
    /// </summary>
    readonly HashSet<Constraint> opened = [];

    /// <summary>The positions of the clauses and the reifications to which rules 4 and 5 have been applied.</summary>
    readonly HashSet<int> unitClauses = [], settledReifications = [];

    public RuleReader(ModelSnapshot model, StopSignal stop)
    {
        (this.stop, Rules) = (stop, TakenApart(model.Constraints));
        Comparisons = new(Rules.Length);

        // Descriptions may rest on the declared bounds, which the search for a conflict widens.
        if (model.BoundsOf is not null)
        {
            return;
        }

        Array.ForEach(Rules, rule => Read(rule.Constraint, depth: 0));
        for (var (pass, known) = (0, 0); pass < MostPasses && known < trueFlags.Count; pass++)
        {
            known = trueFlags.Count;
            FollowFlags();
        }
    }

    public AddedConstraint[] Rules { get; }

    public List<Comparison> Comparisons { get; }

    public ClauseList Clauses { get; } = new();

    public List<(BoolVar Flag, Constraint Meaning)> Reifications { get; } = [];

    public List<ResourceFact> Resources { get; } = [];

    public HashSet<Constraint> ResourceSources { get; } = [];

    public List<ChoiceFact> Choices { get; } = [];

    public List<SpanFact> Spans { get; } = [];

    public List<CalendarFact> Calendars { get; } = [];

    public List<StockFact> Stocks { get; } = [];

    public List<SetupCostFact> SetupCosts { get; } = [];

    public List<SetupWorkFact> SetupWorks { get; } = [];

    public List<SameOrderFact> SameOrders { get; } = [];

    public List<DerivedFact> Derived { get; } = [];

    /// <summary>The facts of every other kind.</summary>
    public List<Fact> Others { get; } = [];

    public List<RelaxedFact> Relaxed { get; } = [];

    public List<Constraint> Residue { get; } = [];

    /// <summary>It counts first, since the array can be the largest of a solve.</summary>
    static AddedConstraint[] TakenApart(AddedConstraint[] constraints)
    {
        if (!Array.Exists(constraints, added => Formula.Conjuncts(added.Constraint) is not null))
        {
            return constraints;
        }

        var rules = new AddedConstraint[constraints.Sum(added => Formula.Conjuncts(added.Constraint)?.Count ?? 1)];
        var count = 0;
        foreach (var added in constraints)
        {
            if (Formula.Conjuncts(added.Constraint) is not { } parts)
            {
                rules[count++] = added;
                continue;
            }

            foreach (var part in parts)
            {
                rules[count++] = added with { Constraint = part };
            }
        }

        return rules;
    }

    void Read(Constraint constraint, int depth)
    {
        stop.Poll();
        if (Formula.ComparisonOf(constraint) is { } comparison)
        {
            ReadComparison(comparison);
        }
        else if (constraint is not (Junction or Negation))
        {
            ReadDescription(constraint, depth);
        }
        else if (depth < MostDepth && (constraint.Facts.IsSmall || opened.Add(constraint)))
        {
            ReadLogic(constraint, depth);
        }
    }

    void ReadComparison(Comparison comparison)
    {
        Comparisons.Add(comparison);
        if (Formula.FlagOf(comparison) is { Info: not null } flag)
        {
            trueFlags.Add(flag);
        }
        else if (Formula.ReificationOf(comparison) is { } reification)
        {
            Reifications.Add(reification);
        }
    }

    void ReadLogic(Constraint formula, int depth)
    {
        if (Formula.Conjuncts(formula) is { } parts)
        {
            foreach (var part in parts)
            {
                Read(part, depth);
            }
        }
        else if (Formula.Alternatives(formula) is { } alternatives)
        {
            Clauses.Add(formula, alternatives);
            ReadIfUnit(Clauses.Count - 1, alternatives, depth + 1);
        }
        else
        {
            Residue.Add(formula);
        }
    }

    void ReadDescription(Constraint constraint, int depth)
    {
        // A machine that is added, and also implied by the rules on its order, is still one machine.
        if (ResourceSources.Contains(constraint))
        {
            return;
        }

        var description = Description.CertainOf(constraint, depth);
        description.Facts.ForEach(Add);
        Relaxed.AddRange(description.Relaxed);
        description.Implied.ForEach(implied => Read(implied, depth + 1));
        if (!description.IsComplete)
        {
            Residue.Add(constraint);
        }
    }

    void Add(Fact fact)
    {
        switch (fact)
        {
            case ResourceFact resource:
                Resources.Add(resource);
                ResourceSources.Add(resource.Source!);
                break;
            case ChoiceFact choice:
                Choices.Add(choice);
                break;
            case SpanFact span:
                Spans.Add(span);
                break;
            case CalendarFact calendar:
                Calendars.Add(calendar);
                break;
            case SetupCostFact cost:
                SetupCosts.Add(cost);
                break;
            case SetupWorkFact work:
                SetupWorks.Add(work);
                break;
            case SameOrderFact order:
                SameOrders.Add(order);
                break;
            case DerivedFact derived:
                Derived.Add(derived);
                break;
            case StockFact stock:
                Stocks.Add(stock);
                break;
            default:
                Others.Add(fact);
                break;
        }
    }

    void FollowFlags()
    {
        for (var (clause, count) = (0, Clauses.Count); clause < count; clause++)
        {
            ReadIfUnit(clause, Clauses[clause], depth: 0);
        }

        for (var (i, count) = (0, Reifications.Count); i < count; i++)
        {
            var (flag, meaning) = Reifications[i];
            if ((trueFlags.Contains(flag) || IsFalse(flag)) && settledReifications.Add(i))
            {
                Read(IsFalse(flag) ? !meaning : meaning, depth: 0);
            }
        }
    }

    void ReadIfUnit(int clause, IReadOnlyList<Constraint> alternatives, int depth)
    {
        stop.Poll();
        Constraint? last = null;
        for (var i = 0; i < alternatives.Count; i++)
        {
            var alternative = alternatives[i];
            if (Formula.FlagOf(alternative) is { } flag && IsFalse(flag))
            {
                continue;
            }

            if (last is not null)
            {
                return;
            }

            last = alternative;
        }

        if (last is not null && unitClauses.Add(clause))
        {
            Read(last, depth);
        }
    }

    bool IsFalse(BoolVar flag) => flag.UpperBound == 0 || (trueFlags.Count > 0 && trueFlags.Contains(!flag));
}
