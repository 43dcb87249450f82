using CpEngine.Solving;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Neighbourhoods;

/// <summary>Finds the variables that hold a model's real decisions, from which all else follows.</summary>
/// <remarks>
/// A family is the variables with the same bounds that no equation computes. Amounts come up before choices,
/// and wide ones before narrow ones. Each is left out if the others, pinned to a solution, still settle nearly all
/// Booleans. Where Booleans are too few to tell, the others must also settle the cost.
/// </remarks>
internal static class Decisions
{
    /// <summary>Each family costs a propagation, so all but this many of the largest count as one.</summary>
    const int MostFamilies = 6;

    /// <summary>The part of the Booleans that a family may leave open when it goes.</summary>
    const double Tolerance = 0.05;

    /// <param name="structure">The model.</param>
    /// <param name="search">A search on it, with no bound on the cost.</param>
    /// <param name="standing">It has a solution.</param>
    public static VariableInfo[] Of(ModelStructure structure, TreeSearch search, Standing standing)
    {
        var free = Definitions.InOrder(structure.Model.Variables, [.. structure.Rules.Select(rule => rule.Constraint)])
            .Where(entry => entry.Definition is null).Select(entry => entry.Variable).ToArray();
        var all = free.GroupBy(variable => (variable.Min, variable.Max)).OrderByDescending(one => one.Count()).ToList();
        List<VariableInfo[]> families =
        [
            [.. all.Skip(MostFamilies).SelectMany(family => family)],
            .. all.Take(MostFamilies).OrderBy(one => AreChoices(search, one))
                .ThenByDescending(one => one.Key.Max - one.Key.Min).Select(one => one.ToArray()),
        ];
        var booleans = OpenBooleans(search);
        var mostOpen = (Tolerance * booleans) + Try(search, free, standing).Open;
        foreach (var family in families.FindAll(family => family.Length > 0))
        {
            var others = families.Where(other => other != family).SelectMany(other => other).ToList();
            if (others.Count > 0 && Try(search, others, standing) is var (open, isSettled) && open <= mostOpen
                && (isSettled || booleans >= free.Length))
            {
                families.Remove(family);
            }
        }

        return [.. families.SelectMany(family => family).OrderBy(variable => variable.Index)];
    }

    /// <summary>Pins those of some variables that are present in a solution.</summary>
    public static void Pin(TreeSearch search, IEnumerable<VariableInfo> variables, Solution solution) =>
        BriefSearch.Pin(search, variables.Where(variable => !solution.IsAbsent(variable)), solution.Values);

    /// <summary>The Booleans that pinned variables leave open, and whether they leave no better cost.</summary>
    static (int Open, bool IsSettled) Try(TreeSearch search, IEnumerable<VariableInfo> pinned, Standing standing)
    {
        if (!search.OpenScope())
        {
            return (0, false);
        }

        Pin(search, pinned, standing.Best!);
        var open = search.SettleRoot() ? OpenBooleans(search) : 0;
        BriefSearch.RequireBetter(search, standing);
        var isSettled = !search.SettleRoot();
        search.CloseScope();
        return (open, isSettled);
    }

    /// <summary>Whether most values have literals, as those of an index do, and those of an amount do not.</summary>
    static bool AreChoices(TreeSearch search, IEnumerable<VariableInfo> family) => family.Sum(variable =>
        (2.0 * search.Model.State.Values.EqualitiesOf(variable.Index).Length) + 2
        - search.Model.Setup.Size(variable.Variable)) >= 0;

    static int OpenBooleans(TreeSearch search)
    {
        var trail = search.Model.State.Trail;
        trail.Work += trail.VariableCount / 2;
        return Enumerable.Range(0, trail.VariableCount).Count(one => trail.IsBoolean(one) && !trail.IsFixed(one));
    }
}
