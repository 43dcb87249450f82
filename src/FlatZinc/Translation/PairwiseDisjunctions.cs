using CpEngine.FlatZinc.Syntax;

namespace CpEngine.FlatZinc.Translation;

/// <summary>A start variable, by its root, and a fixed duration.</summary>
internal readonly record struct PlainTask(int Start, long Length);

/// <summary>
/// Finds machines that a model has written as <c>a + 3 &lt;= b \/ b + 5 &lt;= a</c> for each pair of tasks.
/// Each such disjunction arrives as a clause over two Booleans, each of which reifies a difference.
/// </summary>
internal sealed class PairwiseDisjunctions
{
    readonly Document document;
    readonly Aliases aliases;

    // For each Boolean that implies a precedence, the constraint that says so.
    readonly Dictionary<long, (int Constraint, PlainTask Before, int After)> precedences = [];
    readonly Dictionary<PlainTask, HashSet<PlainTask>> rivals = [];
    readonly List<(PlainTask, PlainTask)> pairs = [];

    /// <param name="document">The file.</param>
    /// <param name="aliases">Its aliases.</param>
    /// <param name="isAbsorbed">By constraint; set for those that <see cref="Machines"/> replaces.</param>
    public PairwiseDisjunctions(Document document, Aliases aliases, bool[] isAbsorbed)
    {
        (this.document, this.aliases, IsDropped) = (document, aliases, new bool[document.Variables.Count]);
        for (var i = 0; i < isAbsorbed.Length; i++)
        {
            NotePrecedence(i);
        }

        if (precedences.Count == 0)
        {
            return;
        }

        var (inConstraints, elsewhere) = (Occurrences.InConstraints(document), Occurrences.Elsewhere(document));
        for (var i = 0; i < isAbsorbed.Length; i++)
        {
            if (Alternatives(document.Constraints[i]) is [var p, var q] && IsPrivate(p) && IsPrivate(q)
                && precedences.TryGetValue(p.Value, out var first) && precedences.TryGetValue(q.Value, out var second)
                && first.After == second.Before.Start && second.After == first.Before.Start)
            {
                isAbsorbed[i] = isAbsorbed[first.Constraint] = isAbsorbed[second.Constraint] = true;
                (IsDropped[p.Value], IsDropped[q.Value]) = (true, true);
                pairs.Add((first.Before, second.Before));
                RivalsOf(first.Before).Add(second.Before);
                RivalsOf(second.Before).Add(first.Before);
            }
        }

        bool IsPrivate(Term flag) => flag.Kind == TermKind.Variable && inConstraints[flag.Value] == 2 && elsewhere[flag.Value] == 0;
    }

    /// <summary>By variable: whether it is one of the Booleans, which nothing needs any more.</summary>
    public bool[] IsDropped { get; }

    /// <summary>Greedily splits the pairs into groups of tasks that all exclude each other.</summary>
    public IEnumerable<List<PlainTask>> Machines()
    {
        foreach (var (first, second) in pairs.Where(pair => rivals[pair.Item1].Contains(pair.Item2)))
        {
            List<PlainTask> machine = [first, second];
            foreach (var candidate in rivals[rivals[first].Count <= rivals[second].Count ? first : second])
            {
                if (machine.TrueForAll(rivals[candidate].Contains))
                {
                    machine.Add(candidate);
                }
            }

            machine.ForEach(task => rivals[task].ExceptWith(machine));
            machine.Sort((a, b) => a.Start - b.Start);
            yield return machine;
        }
    }

    static Term[] Alternatives(ConstraintItem item) => (item.Predicate, item.Arguments) switch
    {
        ("bool_clause", [{ Kind: TermKind.Array } positive, { Kind: TermKind.Array, Items: [] }]) => positive.Items,
        ("array_bool_or", [{ Kind: TermKind.Array } flags, { Kind: TermKind.Bool, Value: 1 }]) => flags.Items,
        ("bool_or", [var p, var q, { Kind: TermKind.Bool, Value: 1 }]) => [p, q],
        _ => [],
    };

    void NotePrecedence(int constraint)
    {
        var (predicate, arguments, _, _) = document.Constraints[constraint];
        if (predicate is "int_lin_le_reif" or "int_lin_le_imp" && arguments is [_, _, _, var flag]
            && flag.Kind == TermKind.Variable && document.IsBool(flag)
            && Difference.OfSum(document, arguments) is ({ Kind: TermKind.Variable } x, { Kind: TermKind.Variable } y, var gap)
            && (aliases.Of(x.Value), aliases.Of(y.Value)) is ({ Sign: 1 } before, { Sign: 1 } after) && before.Root != after.Root
            && !document.Variables[before.Root].IsBool && !document.Variables[after.Root].IsBool
            && (Int128)before.Offset - after.Offset - gap is var length && length > 0 && length <= VariableTable.Unbounded)
        {
            precedences[flag.Value] = (constraint, new PlainTask(before.Root, (long)length), after.Root);
        }
    }

    HashSet<PlainTask> RivalsOf(PlainTask task) => rivals.TryGetValue(task, out var known) ? known : rivals[task] = [];
}
