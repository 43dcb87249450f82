using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>The sets of Booleans of which at most one is true, and their use in sums.</summary>
/// <remarks>
/// A sum takes each term's least value by itself. So it lets a task's three modes cost nothing until the last but one
/// is ruled out, and lets all of them earn at once. The terms from one set are therefore replaced by one variable,
/// which has the weight of whichever is true.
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
    readonly Dictionary<int, Set> valueSets = [];

    /// <summary>The sets of each Boolean variable. Null until the first sum is posted.</summary>
    Dictionary<int, List<Set>>? memberships;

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

        if (!valueSets.TryGetValue(variable.Variable, out var set))
        {
            sets.Add(valueSets[variable.Variable] = set = new([]) { Named = variable.Variable });
        }

        if (set.Values.Add(variable.Underlying(value)))
        {
            set.Members.Add(flag);
        }
    }

    /// <summary>
    /// Whether a set was read from a comparison. That one is posted as it is, since the others rest on it.
    /// </summary>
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
        var met = new List<Set>();
        for (var i = 0; i < terms.Count; i++)
        {
            var (view, weight) = terms[i];
            if (form.Terms[i].Atom is IntVar && memberships.TryGetValue(view.Variable, out var own)
                && !setup.IsFixed(view) && Math.Abs(weight) <= MaxWeight && Math.Abs(setup.Min(view)) <= 1)
            {
                met.AddRange(own.FindAll(set => set.Places.Count == 0));
                foreach (var set in own)
                {
                    set.Places.Add(i);
                }
            }
        }

        foreach (var set in met.OrderByDescending(set => set.Places.Count))
        {
            setup.State.Stop.Poll();
            set.Places.RemoveAll(i => terms[i].Weight == 0 || setup.IsFixed(terms[i].Variable));
            if (set.Places.Count > 1 && Replace(set, form, terms) is { } part)
            {
                set.Places.ForEach(i => terms[i] = default);
                terms.Add((part, 1));
            }

            set.Places.Clear();
        }

        return terms;
    }

    /// <summary>
    /// Brings the members up to date with the merges, and leaves out the sets that those have spoilt.
    /// </summary>
    Dictionary<int, List<Set>> Index()
    {
        var index = new Dictionary<int, List<Set>>();
        foreach (var set in sets)
        {
            setup.State.Stop.Poll();
            var named = new IntView(2 * set.Named, 0);
            set.IsExact |= set.Named > 0
                && set.Values.Count(value => setup.Contains(named, value)) == setup.Size(named);
            for (var i = 0; i < set.Members.Count; i++)
            {
                var member = set.Members[i];
                set.Members[i] = member = setup.Equivalences.Of(new IntView(member.Side, 0)).AtLeast(member.Bound);
                set.Sides[member.Variable] = member.Side;
            }

            foreach (var member in set.Sides.Count == set.Members.Count ? set.Members : [])
            {
                (index.TryGetValue(member.Variable, out var own) ? own : index[member.Variable] = []).Add(set);
            }
        }

        return index;
    }

    /// <summary>A variable that equals the sum of the terms at a set's places; null if it would not pay.</summary>
    IntView? Replace(Set set, LinearForm form, List<(IntView Variable, long Weight)> terms)
    {
        // The sum while no member is true, and what each adds to that.
        var (idle, options, gains, used) = (0L, new List<Literal>(), new List<long>(), new HashSet<int>());
        foreach (var place in set.Places)
        {
            var (view, weight) = terms[place];
            var isRising = set.Sides[view.Variable] == view.Side;
            idle += weight * (isRising ? setup.Min(view) : setup.Max(view));
            options.Add(isRising ? view.AtLeast(setup.Max(view)) : view.AtMost(setup.Min(view)));
            gains.Add(isRising ? weight : -weight);
            used.Add(view.Variable);
        }

        // A count gains too little. So does one term of each sign, unless they are most of a set that is never idle.
        var isWhole = set.IsExact && 2 * options.Count >= set.Members.Count;
        if (used.Count < options.Count || gains.TrueForAll(gain => gain == gains[0])
            || (!isWhole && gains is [var one, var other] && Math.Sign(one) != Math.Sign(other)))
        {
            return null;
        }

        using var always = setup.Always();
        options.AddRange(isWhole ? set.Members.FindAll(member => !used.Contains(member.Variable)) : [NoneOf(options)]);
        var values = new long[options.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = idle + (i < gains.Count ? gains[i] : 0);
        }

        var part = setup.NewVariable(values.Min(), values.Max());
        var (atoms, weights) =
            (set.Places.ConvertAll(i => form.Terms[i].Atom), set.Places.ConvertAll(i => terms[i].Weight));
        setup.Translator.Definitions.Add((part, new SumExpr([.. atoms], [.. weights])));
        if (!isWhole)
        {
            setup.Booleans.Conjunctions.Add((options[^1], part.AtLeast(idle), part.AtMost(idle)));
        }

        setup.Arithmetic.PostChoice(setup, [.. options], values, part);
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

        /// <summary>The variable whose values the members name, or 0.</summary>
        public int Named { get; init; }

        /// <summary>Those values.</summary>
        public HashSet<long> Values => field ??= [];

        /// <summary>By variable: the side of its member.</summary>
        public Dictionary<int, int> Sides => field ??= [];

        /// <summary>Where the sum in hand has terms on its members.</summary>
        public List<int> Places => field ??= [];
    }
}
