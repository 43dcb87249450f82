using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>The sets of Booleans of which at most one is true, and their use in sums.</summary>
/// <remarks>
/// A sum takes each term's least value by itself. So it lets a task's three modes cost nothing until the last but one is
/// ruled out, and lets all of them earn at once. The terms from one set are therefore replaced by one variable, which
/// has the weight of whichever is true.
/// </remarks>
internal sealed class AtMostOnes(Setup setup)
{
    /// <summary>A shorter sum learns as much from its clauses as it would from a further variable.</summary>
    const int LeastTerms = 3;

    /// <summary>With no heavier term, no part of a sum can pass the limit on values.</summary>
    const long MaxWeight = 1L << 32;

    readonly List<Set> sets = [];
    readonly HashSet<Comparison> sources = [];

    /// <summary>The sets of the Booleans that name values, by the variable whose values they are.</summary>
    readonly Dictionary<int, (Set Set, HashSet<long> Values)> valueSets = [];

    /// <summary>By Boolean variable: its sets, and whether it is a member itself or its opposite is.</summary>
    ILookup<int, (Set Set, bool IsPositive)>? memberships;

    /// <summary>Notes the set that a comparison states, if it does. It must always bind.</summary>
    public void Read(Comparison comparison)
    {
        if (comparison is not { Left: SumExpr { Terms.Length: > 1 } sum, Relation: not Relation.Different }
            || sum.Terms[^1].UpperBound - sum.Terms[^1].LowerBound > 1 || Math.Abs(sum.Weights[^1]) > 1)
        {
            return;
        }

        var (form, slack) = comparison.Normalize();
        var (members, room) = (new List<Literal>(), -form.Constant - slack);
        foreach (var (atom, weight) in form.Terms)
        {
            var term = atom is not IntVar ? default : weight > 0 ? setup.View(atom) : -setup.View(atom);
            if (atom is not IntVar || Math.Abs(weight) > 1 || setup.Max(term) - setup.Min(term) > 1)
            {
                return;
            }

            room -= setup.Min(term);
            members.AddRange(setup.IsFixed(term) ? [] : [term.AtLeast(setup.Max(term))]);
        }

        var isExact = comparison.Relation == Relation.Equal;
        if (members.Count > 1 && (room == 1 || (isExact && room == members.Count - 1)))
        {
            sets.Add(new(room == 1 ? members : members.ConvertAll(member => !member)) { IsExact = isExact });
            sources.Add(comparison);
        }
    }

    /// <summary>Notes a Boolean that is true exactly when a variable has a value.</summary>
    public void NoteValue(IntView variable, long value, Literal flag)
    {
        if (setup.IsFixed(variable) || !setup.Contains(variable, value))
        {
            return;
        }

        if (!valueSets.TryGetValue(variable.Variable, out var known))
        {
            valueSets[variable.Variable] = known = (new([]), []);
            sets.Add(known.Set);
        }

        if (known.Values.Add(variable.Underlying(value)))
        {
            known.Set.Members.Add(flag);
        }
    }

    /// <summary>Whether a set was read from a comparison. That one is posted as it is, since the others rest on it.</summary>
    public bool StatesOne(Comparison comparison) => sources.Contains(comparison);

    /// <summary>A form's terms, with one for all those of a set wherever that narrows the sum.</summary>
    public List<(IntView Variable, long Weight)> Group(LinearForm form)
    {
        var terms = form.Terms.ConvertAll(term => (Variable: setup.View(term.Atom), term.Weight));
        if (sets.Count == 0 || terms.Count < LeastTerms)
        {
            return terms;
        }

        memberships ??= Index();
        var places = new Dictionary<Set, List<int>>();
        for (var i = 0; i < terms.Count; i++)
        {
            foreach (var (set, _) in form.Terms[i].Atom is IntVar ? memberships[terms[i].Variable.Variable] : [])
            {
                (places.TryGetValue(set, out var known) ? known : places[set] = []).Add(i);
            }
        }

        foreach (var (set, candidates) in places.Where(pair => pair.Value.Count > 1).OrderByDescending(pair => pair.Value.Count))
        {
            setup.State.Stop.Poll();
            candidates.RemoveAll(i => Math.Abs(terms[i].Weight) is 0 or > MaxWeight
                || setup.IsFixed(terms[i].Variable) || Math.Abs(setup.Min(terms[i].Variable)) > 1);
            if (Replace(set, candidates.ConvertAll(i => (form.Terms[i].Atom, terms[i].Variable, terms[i].Weight))) is { } part)
            {
                candidates.ForEach(i => terms[i] = default);
                terms.Add((part, 1));
            }
        }

        return terms;
    }

    /// <summary>Brings the members up to date with the merges, and drops the sets that those have spoilt.</summary>
    ILookup<int, (Set Set, bool IsPositive)> Index()
    {
        foreach (var (variable, (set, values)) in valueSets)
        {
            var view = new IntView(2 * variable, 0);
            set.IsExact = values.Count(value => setup.Contains(view, value)) == setup.Size(view);
        }

        foreach (var members in sets.Select(set => set.Members))
        {
            for (var i = 0; i < members.Count; i++)
            {
                members[i] = setup.Equivalences.Of(new IntView(members[i].Side, 0)).AtLeast(members[i].Bound);
            }
        }

        return sets.Where(set => set.Members.DistinctBy(member => member.Variable).Count() == set.Members.Count)
            .SelectMany(set => set.Members, (set, member) => (member.Variable, Entry: (set, (member.Side & 1) == 0)))
            .ToLookup(pair => pair.Variable, pair => pair.Entry);
    }

    /// <summary>A variable that equals the sum of some terms on a set's members; null if it would not pay.</summary>
    IntView? Replace(Set set, List<(Expr Atom, IntView View, long Weight)> terms)
    {
        if (terms.Count < 2 || terms.DistinctBy(term => term.View.Variable).Count() < terms.Count)
        {
            return null;
        }

        // The sum while no member is true, and what each adds to that.
        var (idle, options) = (0L, new List<(Literal Member, long Gain)>());
        foreach (var (_, view, weight) in terms)
        {
            var isPositive = memberships![view.Variable].First(entry => entry.Set == set).IsPositive;
            var rising = isPositive == ((view.Side & 1) == 0);
            idle += weight * (rising ? setup.Min(view) : setup.Max(view));
            options.Add(rising ? (view.AtLeast(setup.Max(view)), weight) : (view.AtMost(setup.Min(view)), -weight));
        }

        // A count gains too little. So does a small part of a set, which is mostly idle.
        var isWhole = set.IsExact && 2 * terms.Count >= set.Members.Count;
        if (options.TrueForAll(option => option.Gain == options[0].Gain)
            || (!isWhole && options.Count(option => option.Gain > 0) < 2 && options.Count(option => option.Gain < 0) < 2))
        {
            return null;
        }

        using var always = setup.Always();
        if (isWhole)
        {
            var used = terms.Select(term => term.View.Variable).ToHashSet();
            options.AddRange(set.Members.Where(member => !used.Contains(member.Variable)).Select(member => (member, 0L)));
        }
        else
        {
            options.Add((NoneOf(options.ConvertAll(option => option.Member)), 0));
        }

        long[] values = [.. options.Select(option => idle + option.Gain)];
        var part = setup.NewVariable(values.Min(), values.Max());
        var sum = Expr.WeightedSum(terms.Select(term => term.Atom), terms.Select(term => term.Weight));
        setup.Translator.Definitions.Add((part, sum));
        if (!isWhole)
        {
            setup.Booleans.Conjunctions.Add((options[^1].Member, part.AtLeast(idle), part.AtMost(idle)));
        }

        setup.Arithmetic.PostChoice(setup, [.. options.Select(option => option.Member)], values, part);
        return part;
    }

    Literal NoneOf(List<Literal> members)
    {
        var none = setup.NewBoolean();
        members.ForEach(member => setup.AddClause(!none, !member));
        setup.AddClause([none, .. members]);
        return none;
    }

    sealed class Set(List<Literal> members)
    {
        public List<Literal> Members => members;

        /// <summary>Whether one of them must be true.</summary>
        public bool IsExact { get; set; }
    }
}
