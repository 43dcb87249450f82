using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>
/// Finds machines in constraints written pair by pair, "a ends before b starts, or b before a", directly or through Boolean variables.
/// </summary>
internal sealed class DisjunctionFinder
{
    readonly Dictionary<BoolVar, Difference> implied = [];
    readonly List<(Side One, Side Other)> clauses = [];
    readonly HashSet<(int, int)> onMachines = [];

    /// <summary>The Boolean variable, or its opposite, that a constraint says is true; null if it says anything else.</summary>
    public static BoolVar? FlagOf(Constraint constraint) => SideOf(constraint).Flag;

    public void AddImplication(BoolVar flag, Constraint consequence)
    {
        if (SideOf(consequence).Difference is { } difference)
        {
            implied[flag] = difference;
        }
    }

    public void AddEither(Constraint one, Constraint other)
    {
        var (left, right) = (SideOf(one), SideOf(other));
        if (left.Flag is not null && right.Difference is { } first)
        {
            implied[!left.Flag] = first;
        }

        if (right.Flag is not null && left.Difference is { } second)
        {
            implied[!right.Flag] = second;
        }

        if (left != default && right != default)
        {
            clauses.Add((left, right));
        }
    }

    /// <summary>Covers the pairs that may not overlap with cliques, greedily.</summary>
    public List<ResourceFact> Machines(StopSignal stop)
    {
        var pairs = clauses.Concat(implied.Keys.Select(flag => (One: new Side(flag, null), Other: new Side(!flag, null))))
            .Select(clause => (One: Meaning(clause.One), Other: Meaning(clause.Other)))
            .Where(pair => pair.One.From == pair.Other.To && pair.One.To == pair.Other.From && pair.One.Gap > 0 && pair.Other.Gap > 0)
            .ToList();

        // A task whose gap depends on its partner is taken at its shortest, which is all that is certain.
        var lengths = new Dictionary<int, long>();
        var partners = new Dictionary<int, HashSet<int>>();
        foreach (var (from, to, gap) in pairs.SelectMany(pair => new[] { pair.One, pair.Other }))
        {
            stop.Poll();
            lengths[from] = Math.Min(gap, lengths.GetValueOrDefault(from, gap));
            if (!partners.TryGetValue(from, out var set))
            {
                partners[from] = set = [];
            }

            set.Add(to);
            onMachines.Add((from, to));
        }

        var machines = new List<ResourceFact>();
        foreach (var (point, uncovered) in partners)
        {
            while (uncovered.Count > 0)
            {
                stop.Poll();
                List<int> clique = [point];
                foreach (int other in uncovered)
                {
                    if (clique.TrueForAll(partners[other].Contains))
                    {
                        clique.Add(other);
                    }
                }

                clique.ForEach(member => partners[member].ExceptWith(clique));
                machines.Add(new([.. clique.Select(member => new Holder(member, 0, lengths[member]))]));
            }
        }

        return machines;
    }

    /// <summary>Whether a constraint, or the Boolean variable that it is, orders two tasks of one of the <see cref="Machines"/>.</summary>
    public bool IsOnMachine(Constraint constraint) =>
        SideOf(constraint) is var side && side != default && Meaning(side) is var (from, to, _) && onMachines.Contains((from, to));

    static Side SideOf(Constraint constraint)
    {
        bool isNegated = constraint is Negation;
        if ((constraint is Negation negation ? negation.Inner : constraint) is not Comparison comparison)
        {
            return default;
        }

        if (comparison.Relation is Relation.Equal or Relation.Different)
        {
            return default;
        }

        // A constraint over an absent interval holds, and so says nothing certain.
        if (comparison.Left.IsOptional || comparison.Right.IsOptional)
        {
            return default;
        }

        var (form, slack) = (isNegated ? (Comparison)comparison.Negate() : comparison).Normalize();
        return (form.Terms, form.Constant + slack) switch
        {
            ([(BoolVar flag, -1)], 1) => new(flag, null),
            ([(BoolVar flag, 1)], 0) => new(!flag, null),
            ([(IntVar a and not BoolVar, 1), (IntVar b and not BoolVar, -1)], var gap) => new(null, new(a.Info!.Index, b.Info!.Index, gap)),
            ([(IntVar b and not BoolVar, -1), (IntVar a and not BoolVar, 1)], var gap) => new(null, new(a.Info!.Index, b.Info!.Index, gap)),
            _ => default,
        };
    }

    Difference Meaning(Side side) => side.Difference ?? implied.GetValueOrDefault(side.Flag!);

    /// <summary>One of two alternatives: a Boolean variable or a difference.</summary>
    readonly record struct Side(BoolVar? Flag, Difference? Difference);
}
