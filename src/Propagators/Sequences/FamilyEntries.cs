using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Two linear bounds on a machine's setup cost, which need no arcs. Each task is entered by its cheapest arc, and each
/// family once from outside. The same holds for leaving them.
/// </summary>
/// <remarks>
/// The machine begins only once. So every first cost is raised by the most that beginning could save a family, and that
/// amount is taken off the bound.
/// </remarks>
internal static class FamilyEntries
{
    public static void Post(Setup setup, Literal[] takesPart, SetupTimes costs, IntView total)
    {
        int[][] families = [.. Enumerable.Range(0, takesPart.Length)
            .Where(task => !setup.IsFalse(takesPart[task])).GroupBy(costs.FamilyOf, (_, tasks) => tasks.ToArray())];
        if (families.Length == 0)
        {
            return;
        }

        Literal[] isUsed = [.. families.Select(family => Any(setup, [.. family.Select(task => takesPart[task])]))];
        Post(costs.Between, costs.First);

        // Where a setup depends only on the later family, leaving costs whatever is cheapest to enter.
        if (!costs.IsByFamily)
        {
            var first = isUsed.Any(setup.IsTrue) ? families.Min(family => costs.First(family[0])) : 0;
            Post((later, earlier) => costs.Between(earlier, later), _ => 0, first);
        }

        void Post(Func<int, int, long> between, Func<int, long> first, long constant = 0)
        {
            var entries =
                Array.ConvertAll(families, family => Entry(setup, families, family, between, costs.IsByFamily));
            var saving = Math.Max(0, families.Select((family, i) => entries[i] - first(family[0])).Max());
            List<(IntView, long)> terms = [(total, -1)];
            foreach (var (i, family) in families.Index())
            {
                var each = family.Length > 1 ? Math.Min(entries[i], between(family[0], family[0])) : entries[i];
                terms.Add((setup.Booleans.AsNumber(isUsed[i]), entries[i] - each));
                terms.AddRange(family.Select(task => (setup.Booleans.AsNumber(takesPart[task]), each)));
            }

            setup.AddSumAtMost([.. terms], saving - constant);
        }
    }

    /// <summary>The least cost into a family from another. A lone family takes its own.</summary>
    static long Entry(Setup setup, int[][] families, int[] into, Func<int, int, long> between, bool isByFamily)
    {
        setup.ThrowIfStopping();
        var others = families.Where(family => family != into).Take(isByFamily ? 1 : families.Length);
        return others.DefaultIfEmpty(into).Min(family => between(family[0], into[0]));
    }

    static Literal Any(Setup setup, Literal[] literals)
    {
        if (literals.Length == 1 || literals.Any(setup.IsTrue))
        {
            return literals.Length == 1 ? literals[0] : Literal.True;
        }

        using var scope = setup.Always();
        var any = setup.NewBoolean();
        Array.ForEach(literals, literal => setup.AddClause(!literal, any));
        setup.AddClause([!any, .. literals]);
        return any;
    }
}
