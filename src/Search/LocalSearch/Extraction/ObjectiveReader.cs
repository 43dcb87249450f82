namespace CpEngine.LocalSearch;

/// <summary>
/// Reads an objective as a constant plus weighted points and Boolean variables. A variable that only names a sum is replaced by that sum.
/// Terms that gain from being late, or that are no times, are left out.
/// </summary>
internal sealed class ObjectiveReader
{
    /// <summary>Names for sums are opened to this depth: a total of costs, each a weight times a tardiness, takes two.</summary>
    const int MostRounds = 4;

    public ObjectiveReader(ModelFacts facts, Objective? objective)
    {
        if (objective is null)
        {
            return;
        }

        var form = LinearForm.Of(objective.Expression);
        Constant = objective.Orient(form.Constant);
        var terms = form.Terms.ConvertAll(term => (term.Atom, Weight: (Int128)objective.Orient(term.Weight)));
        var sums = NamedSums(facts);
        for (int round = 0; round < MostRounds && sums.Count > 0; round++)
        {
            terms = terms.SelectMany(term => Open(term, sums)).ToList();
        }

        foreach (var (atom, weight) in terms)
        {
            bool fits = Int128.Abs(weight) <= Limits.MaxValue;
            if (fits && atom is BoolVar flag)
            {
                Flags[flag] = Flags.GetValueOrDefault(flag) + (long)weight;
            }
            else if (fits && weight > 0 && facts.PointOf(atom) is >= 0 and var point)
            {
                Points.Add((point, (long)weight));
            }
            else
            {
                IsWhole = false;
            }
        }
    }

    /// <summary>The cost is at least this plus the terms, if the reading is whole.</summary>
    public Int128 Constant { get; private set; }

    public List<(int Point, long Weight)> Points { get; } = [];

    public Dictionary<BoolVar, long> Flags { get; } = [];

    /// <summary>Whether no term was left out.</summary>
    public bool IsWhole { get; } = true;

    /// <summary>The inequalities that were opened, each with the variable that it bounds from below.</summary>
    public List<LinearFact> Floors { get; } = [];

    /// <summary>The plain variables that are at least a sum of others, each with the constraint that says so.</summary>
    static Dictionary<Expr, LinearFact> NamedSums(ModelFacts facts)
    {
        var sums = new Dictionary<Expr, LinearFact>();
        foreach (var linear in facts.Linear)
        {
            var terms = linear.Form.Terms;
            if (terms.Count < 2 || terms.Exists(term => term.Atom.IsOptional))
            {
                continue;
            }

            foreach (int sign in linear.IsEquation ? [-1, 1] : (int[])[-1])
            {
                var alone = terms.FindAll(term => term.Atom is not BoolVar && Math.Sign(term.Weight) == sign);
                if (alone is [(IntVar { Info.Role: VariableRole.Integer } name, 1 or -1)])
                {
                    sums.TryAdd(name, linear);
                }
            }
        }

        // A makespan stays a makespan when it is also said to be at least some machine's load.
        foreach (var difference in facts.Differences)
        {
            Keep(difference.To);
        }

        foreach (var (from, to, _) in facts.Equalities)
        {
            Keep(from);
            Keep(to);
        }

        return sums;

        void Keep(int point)
        {
            if (sums.Count > 0 && facts.VariableAt(point) is { } time)
            {
                sums.Remove(time.Variable);
            }
        }
    }

    IEnumerable<(Expr Atom, Int128 Weight)> Open((Expr Atom, Int128 Weight) term, Dictionary<Expr, LinearFact> sums)
    {
        if (term.Weight <= 0 || term.Weight > Limits.MaxValue || !sums.Remove(term.Atom, out var sum))
        {
            return [term];
        }

        var factor = -term.Weight * sum.Form.Terms.Find(other => other.Atom.Equals(term.Atom)).Weight;
        Constant += factor * (sum.Form.Constant + sum.Slack);
        if (!sum.IsEquation)
        {
            Floors.Add(sum);
        }

        return sum.Form.Terms.Where(other => !other.Atom.Equals(term.Atom)).Select(other => (other.Atom, factor * other.Weight));
    }
}
