namespace CpEngine.Structure;

/// <summary>In every solution, an objective's cost is at least the constant plus the weighted terms.</summary>
/// <param name="Terms">An atom may occur more than once. No weight is beyond <see cref="Limits.MaxValue"/>.</param>
/// <param name="Constant">The constant.</param>
/// <param name="Floors">The inequalities that were used, each of which bounds a name from below.</param>
internal sealed record Cost(List<(Expr Atom, long Weight)> Terms, Int128 Constant, List<SumFact> Floors);

/// <summary>
/// The plain variables that only name a sum, as a total or a weighted tardiness does in a model from MiniZinc. An
/// objective over such names is read as one over what they stand for.
/// </summary>
internal sealed class NamedSums
{
    /// <summary>For each name, the rows that it is at least the rest of.</summary>
    readonly Dictionary<Expr, List<SumFact>> definitions = [];

    /// <summary>Finds the names, and moves the differences that only copy one to another into the sums.</summary>
    public NamedSums(ModelStructure structure, Points points, List<Difference> equalities, List<SumFact> sums)
    {
        if (structure.Model.Objectives.Length == 0)
        {
            return;
        }

        sums.ForEach(Define);
        if (definitions.Count == 0)
        {
            return;
        }

        var isCopy = Copies(structure, points, [.. points.Differences, .. equalities]);
        Move(points.Differences, isEquation: false);
        Move(equalities, isEquation: true);

        // A makespan stays a makespan when it is also said to be at least some machine's load.
        points.Differences.ForEach(difference => definitions.Remove(points.AtomAt(difference.To)));
        foreach (var point in equalities.SelectMany(equality => new[] { equality.From, equality.To }))
        {
            definitions.Remove(points.AtomAt(point));
        }

        void Move(List<Difference> differences, bool isEquation)
        {
            foreach (var copy in differences.Where(difference => isCopy[difference.From]))
            {
                sums.Add(points.AsSum(copy, isEquation));
                Define(sums[^1]);
            }

            differences.RemoveAll(difference => isCopy[difference.From]);
        }
    }

    /// <summary>What a row says that one of its atoms, of weight ±1, is at least.</summary>
    public static (IReadOnlyList<(Expr Atom, long Weight)> Terms, long Constant) Solve(SumFact row, Expr atom)
    {
        var sign = -row.Form.Terms.Find(term => term.Atom.Equals(atom)).Weight;
        var others = row.Form.Terms.Where(term => !term.Atom.Equals(atom));
        return ([.. others.Select(term => (term.Atom, sign * term.Weight))], sign * (row.Form.Constant + row.Slack));
    }

    /// <summary>
    /// An objective's cost, which is its negative if it is maximised, with names replaced by their sums.
    /// </summary>
    /// <param name="objective">The objective.</param>
    /// <param name="keeps">Whether a name is to stay as it is.</param>
    public Cost CostOf(Objective objective, Func<Expr, bool>? keeps = null)
    {
        var form = LinearForm.Of(objective.Expression);
        var (terms, floors, used) = (new List<(Expr, long)>(), new List<SumFact>(), new HashSet<SumFact>());
        var constant = (Int128)objective.Orient(form.Constant);
        var pending = new Stack<(Expr Atom, long Weight)>();
        Push(form.Terms, objective.Orient(1));
        while (pending.TryPop(out var term))
        {
            // Each row is used once, which ends cycles. The longest says most.
            var rows = term.Weight > 0 ? definitions.GetValueOrDefault(term.Atom) : null;
            var row =
                rows?.Where(row => !used.Contains(row) && Fits(row, term.Weight)).MaxBy(row => row.Form.Terms.Count);
            if (row is null || keeps?.Invoke(term.Atom) == true)
            {
                terms.Add(term);
                continue;
            }

            var sum = Solve(row, term.Atom);
            constant += Math.BigMul(term.Weight, sum.Constant);
            used.Add(row);
            floors.Add(row);
            Push(sum.Terms, term.Weight);
        }

        return new(terms, constant, [.. floors.Where(row => !row.IsEquation).Reverse()]);

        void Push(IReadOnlyList<(Expr Atom, long Weight)> inner, long factor)
        {
            for (var i = inner.Count - 1; i >= 0; i--)
            {
                pending.Push((inner[i].Atom, factor * inner[i].Weight));
            }
        }
    }

    /// <summary>Whether a multiple of a row keeps its numbers within the limit.</summary>
    public static bool Fits(SumFact row, long factor) =>
        Int128.Abs(Math.BigMul(factor, row.Form.Constant)) <= Limits.MaxValue
        && row.Form.Terms.TrueForAll(term => Int128.Abs(Math.BigMul(factor, term.Weight)) <= Limits.MaxValue);

    /// <summary>A variable names a row in which it stands alone on the greater side, Boolean variables aside.</summary>
    void Define(SumFact row)
    {
        var terms = row.Form.Terms;
        if (terms.Count < 2 || terms.Exists(term => term.Atom.IsOptional))
        {
            return;
        }

        foreach (var sign in row.IsEquation ? [-1, 1] : (ReadOnlySpan<int>)[-1])
        {
            var alone = terms.FindAll(term => term.Atom is not BoolVar && Math.Sign(term.Weight) == sign);
            if (alone is [(IntVar { Info.Role: VariableRole.Integer } name, 1 or -1)])
            {
                definitions.TryAdd(name, []);
                definitions[name].Add(row);
            }
        }
    }

    /// <summary>By point: whether differences tie it to a name, and to no task's time or function of times.</summary>
    bool[] Copies(ModelStructure structure, Points points, List<Difference> ties)
    {
        var count = points.Min.Count;
        var neighbours =
            new Rows<int>(count, [.. ties.SelectMany(tie => new[] { (tie.From, tie.To), (tie.To, tie.From) })]);
        var (isSeen, isCopy) = (new bool[count], new bool[count]);
        var tasks = structure.Model.Intervals.Concat(structure.Pairwise.Machines.SelectMany(machine => machine.Tasks));
        Reach(tasks.SelectMany(task => new[] { task.Start.View.Variable, task.End.View.Variable }), false);
        Reach(Enumerable.Range(0, count).Skip(structure.Model.Variables.Length + 1), false);
        Reach(definitions.Keys.Select(points.Find), true);
        return isCopy;

        void Reach(IEnumerable<int> seeds, bool areCopies)
        {
            for (var pending = new Stack<int>(seeds); pending.TryPop(out var point);)
            {
                if (!isSeen[point])
                {
                    (isSeen[point], isCopy[point]) = (true, areCopies);
                    foreach (var neighbour in neighbours[point])
                    {
                        pending.Push(neighbour);
                    }
                }
            }
        }
    }
}
