namespace CpEngine.Tests.Fuzzing;

/// <summary>Draws calls of the globals on patterns, counts, bins, orders and rectangles.</summary>
/// <param name="random">The source of the constants.</param>
/// <param name="distinct">Gives a number of operands that mostly differ.</param>
/// <param name="amount">Gives a variable, or a constant from 0 to below a limit.</param>
internal sealed class RandomGlobals(Random random, Func<int, Operand[]> distinct, Func<int, Operand> amount)
{
    public static IReadOnlyList<string> Predicates { get; } =
    [
        "cpengine_subcircuit", "cpengine_regular", "cpengine_cost_regular", "cpengine_global_cardinality",
        "cpengine_bin_packing_load", "cpengine_lex_less_int", "cpengine_lex_lesseq_int", "cpengine_value_precede_chain",
        "cpengine_diffn", "cpengine_diffn_nonstrict",
    ];

    public static bool IsSubcircuit(long[] next)
    {
        var moved = Enumerable.Range(0, next.Length).Where(node => next[node] != node).ToArray();
        var (node, seen) = ((long)moved.FirstOrDefault(), new HashSet<long>());
        while (node >= 0 && node < next.Length && seen.Add(node))
        {
            node = next[node];
        }

        return moved.Length == 0 || (node == moved[0] && seen.Count == moved.Length);
    }

    public Call Draw(string name) => name switch
    {
        "cpengine_subcircuit" => Subcircuit(name),
        "cpengine_regular" or "cpengine_cost_regular" => Regular(name, name.Contains("cost")),
        "cpengine_global_cardinality" => Cardinality(name),
        "cpengine_bin_packing_load" => Packing(name),
        "cpengine_value_precede_chain" => Precedence(name),
        "cpengine_diffn" or "cpengine_diffn_nonstrict" => Rectangles(name),
        _ => Lexicographic(name),
    };

    Call Subcircuit(string name)
    {
        var (next, first) = (distinct(random.Next(0, 5)), random.Next(0, 2));
        return new(name, [next, first], v => IsSubcircuit([.. next.Select(x => x[v] - first)]));
    }

    Call Regular(string name, bool hasCost)
    {
        var (xs, accepting, cost) = (distinct(random.Next(0, 4)), Numbers(random.Next(1, 4), 0, 3), amount(3));
        var steps = Enumerable.Range(0, 16)
            .Select(_ => new[] { random.Next(3), random.Next(-1, 4), random.Next(3), random.Next(-1, 3) })
            .DistinctBy(step => (step[0], step[1], hasCost ? 0 : step[2])).ToArray();
        object[] arguments = [xs, 0, accepting, steps.SelectMany(step => step[..(hasCost ? 4 : 3)]).ToArray()];
        return new(name, hasCost ? [.. arguments, cost] : arguments, v => Accepts(v, 0, 0, 0));

        bool Accepts(long[] v, int position, int state, long spent) => position == xs.Length
            ? accepting.Contains(state) && (!hasCost || spent == cost[v])
            : steps.Any(s => s[0] == state && s[1] == xs[position][v] && Accepts(v, position + 1, s[2], spent + s[3]));
    }

    Call Cardinality(string name)
    {
        var (xs, cover) = (distinct(random.Next(0, 6)), Numbers(random.Next(0, 4), -1, 4));
        var least = cover.Select(_ => amount(2)).ToArray();
        var most = random.Next(2) == 0 ? least : [.. cover.Select(_ => amount(4))];
        return new(name, [xs, cover, least, most], v => cover.Index().All(listed =>
            xs.Count(x => x[v] == listed.Item) is var n && n >= least[listed.Index][v] && n <= most[listed.Index][v]));
    }

    Call Packing(string name)
    {
        var (all, count, first) = (distinct(random.Next(2, 6)), random.Next(1, 3), random.Next(0, 2));
        var (loads, bins, sizes) = (all[..count], all[count..], Numbers(all.Length - count, 0, 3));
        return new(name, [loads, bins, first, sizes], v =>
            bins.All(bin => bin[v] >= first && bin[v] < first + count)
            && loads.Index()
                .All(load => load.Item[v] == sizes.Where((_, i) => bins[i][v] == first + load.Index).Sum()));
    }

    Call Lexicographic(string name)
    {
        var (xs, ys) = (distinct(random.Next(0, 4)), distinct(random.Next(0, 4)));
        return new(name, [xs, ys], v =>
            xs.Zip(ys, (x, y) => x[v] - y[v]).Append(xs.Length - ys.Length).FirstOrDefault(gap => gap != 0)
            < (name.Contains("lesseq") ? 1 : 0));
    }

    Call Precedence(string name)
    {
        var (chain, xs) = (Numbers(random.Next(0, 4), -1, 4), distinct(random.Next(0, 5)));
        return new(name, [chain, xs], v => chain.Zip(chain.Skip(1)).All(pair =>
            xs.Index()
                .All(x => x.Item[v] != pair.Second || xs.Take(x.Index).Any(earlier => earlier[v] == pair.First))));
    }

    Call Rectangles(string name)
    {
        var boxes = Enumerable.Range(0, random.Next(0, 5)).ToArray();
        var (x, y) = (distinct(boxes.Length), distinct(boxes.Length));
        var (dx, dy) = (boxes.Select(_ => amount(4)).ToArray(), boxes.Select(_ => amount(4)).ToArray());
        return new(name, [x, dx, y, dy], v => boxes.All(i => dx[i][v] >= 0 && dy[i][v] >= 0
            && boxes.Take(i).All(j => Clears(v, i, j) || Clears(v, j, i))));

        bool Clears(long[] v, int i, int j) => x[i][v] + dx[i][v] <= x[j][v] || y[i][v] + dy[i][v] <= y[j][v]
            || (name.Contains("nonstrict") && dx[i][v] * dy[i][v] == 0);
    }

    int[] Numbers(int count, int min, int limit) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(min, limit))];
}
