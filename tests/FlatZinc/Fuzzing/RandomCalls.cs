namespace CpEngine.Tests.Fuzzing;

/// <summary>Draws calls of every predicate over given variables, with constants, repeats and empty arrays among the arguments.</summary>
internal sealed class RandomCalls(Random random, Operand[] ints, Operand[] bools)
{
    static readonly string[] Relations = ["eq", "ne", "le", "lt", "ge", "gt"];

    public static IReadOnlyList<string> Predicates { get; } =
    [
        .. Relations.SelectMany(relation => new[] { $"int_{relation}", $"bool_{relation}", $"int_lin_{relation}", $"bool_lin_{relation}" }),
        "int_abs", "int_plus", "int_minus", "int_negate", "int_times", "int_div", "int_mod", "int_min", "int_max", "int_pow",
        "int_pow_fixed", "set_in", "bool2int", "bool_not", "bool_and", "bool_or", "bool_xor", "bool_clause",
        "array_bool_and", "array_bool_or", "array_bool_xor", "array_int_minimum", "array_int_maximum",
        "array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element",
        "fzn_all_different_int", "cpengine_table_int", "cpengine_table_bool", "cpengine_circuit", "cpengine_inverse",
        "fzn_disjunctive", "fzn_disjunctive_strict", "cpengine_disjunctive_opt", "cpengine_disjunctive_strict_opt",
        "fzn_cumulative", "cpengine_cumulative_opt", "cpengine_alternative", .. RandomGlobals.Predicates,
    ];

    /// <summary>A call of the predicate: plain, reified or half-reified.</summary>
    public Call Draw(string name)
    {
        var call = Plain(name);
        var isRelation = Relations.Contains(name[^2..]) || name is "set_in" or "bool_clause";
        var form = random.Next(isRelation ? 3 : 10);
        if (name is "bool_and" or "bool_or" or "bool_xor" or "array_bool_and" or "array_bool_or")
        {
            // These take their truth as a last argument without saying so in their names.
            return form < 3 ? call.ImpliedBy(Bool()) : name == "bool_xor" && form < 5 ? call : call.Reified(Bool()) with { Name = name };
        }

        return form switch { 0 => call.Reified(Bool()), 1 => call.ImpliedBy(Bool()), _ => call };
    }

    /// <summary>Differences and disjunctions of them, which the translation turns into views and no-overlaps.</summary>
    public IEnumerable<Call> DrawSchedule()
    {
        var tasks = Distinct(random.Next(2, 5)).Select(start => (Start: start, Length: random.Next(0, 3))).ToArray();
        var unused = new Queue<Operand>(bools.OrderBy(_ => random.Next()));
        for (var i = 0; i < tasks.Length; i++)
        {
            for (var j = 0; j < i && unused.Count >= 2; j++)
            {
                var (first, second) = (unused.Dequeue(), unused.Dequeue());
                foreach (var (truth, a, b) in new[] { (first, tasks[i], tasks[j]), (second, tasks[j], tasks[i]) })
                {
                    var before = Difference("le", a.Start, b.Start, -a.Length);
                    yield return random.Next(2) == 0 ? before.Reified(truth) : before.ImpliedBy(truth);
                }

                yield return new Call("bool_clause", [new[] { first, second }, Array.Empty<Operand>()], v => first[v] + second[v] > 0);
            }
        }
    }

    static bool Compare(string relation, long a, long b) =>
        relation switch { "eq" => a == b, "ne" => a != b, "le" => a <= b, "lt" => a < b, "ge" => a >= b, _ => a > b };

    static long? Power(long x, long y) => y >= 0 ? (long)Math.Pow(x, y) : x == 0 ? null : 1 / (long)Math.Pow(x, -y);

    static Call Difference(string relation, Operand a, Operand b, long gap) =>
        new($"int_lin_{relation}", [new[] { 1, -1 }, new[] { a, b }, gap], v => Compare(relation, a[v] - b[v], gap));

    internal Call Plain(string name)
    {
        var (a, b, c, p, q) = (Int(), Int(), Int(), Bool(), Bool());
        var (xs, ps, qs) = (Many(Int, 1, 4), Many(Bool, 0, 4), Many(Bool, 0, 2));
        var (relation, exponent) = (name[^2..], random.Next(-1, 4));
        return name switch
        {
            "int_abs" => new(name, [a, b], v => Math.Abs(a[v]) == b[v]),
            "int_negate" => new(name, [a, b], v => -a[v] == b[v]),
            "int_plus" => new(name, [a, b, c], v => a[v] + b[v] == c[v]),
            "int_minus" => new(name, [a, b, c], v => a[v] - b[v] == c[v]),
            "int_times" => new(name, [a, b, c], v => a[v] * b[v] == c[v]),
            "int_div" => new(name, [a, b, c], v => b[v] != 0 && a[v] / b[v] == c[v]),
            "int_mod" => new(name, [a, b, c], v => b[v] != 0 && a[v] % b[v] == c[v]),
            "int_min" => new(name, [a, b, c], v => Math.Min(a[v], b[v]) == c[v]),
            "int_max" => new(name, [a, b, c], v => Math.Max(a[v], b[v]) == c[v]),
            "int_pow" => new(name, [a, b, c], v => Power(a[v], b[v]) == c[v]),
            "int_pow_fixed" => new(name, [a, exponent, c], v => Power(a[v], exponent) == c[v]),
            "set_in" => Membership(a),
            "bool2int" => new(name, [p, a], v => p[v] == a[v]),
            "bool_not" or "bool_xor" => new(name, [p, q], v => p[v] != q[v]),
            "bool_and" => new(name, [p, q], v => p[v] + q[v] == 2),
            "bool_or" => new(name, [p, q], v => p[v] + q[v] > 0),
            "bool_clause" => new(name, [ps, qs], v => ps.Any(x => x[v] == 1) || qs.Any(x => x[v] == 0)),
            "array_bool_and" => new(name, [ps], v => ps.All(x => x[v] == 1)),
            "array_bool_or" => new(name, [ps], v => ps.Any(x => x[v] == 1)),
            "array_bool_xor" => new(name, [ps], v => ps.Sum(x => x[v]) % 2 == 1),
            "array_int_minimum" => new(name, [a, xs], v => xs.Min(x => x[v]) == a[v]),
            "array_int_maximum" => new(name, [a, xs], v => xs.Max(x => x[v]) == a[v]),
            "array_int_element" => Element(name, a, Many(IntConstant, 1, 5), b),
            "array_bool_element" => Element(name, a, Many(BoolConstant, 1, 5), p),
            "array_var_int_element" => Element(name, a, xs, b),
            "array_var_bool_element" => Element(name, a, Many(Bool, 1, 4), p),
            "fzn_all_different_int" => AllDifferent(name),
            "cpengine_table_int" => Table(name, Many(Int, 1, 3), IntConstant),
            "cpengine_table_bool" => Table(name, Many(Bool, 1, 4), BoolConstant),
            "cpengine_circuit" => Circuit(name),
            "cpengine_inverse" => Inverse(name),
            "cpengine_alternative" => Alternative(name, p, a, Amount(3)),
            _ when RandomGlobals.Predicates.Contains(name) => new RandomGlobals(random, Distinct, Amount).Draw(name),
            _ when name.Contains("disjunctive") || name.Contains("cumulative") => Resource(name),
            ['i', 'n', 't', '_', 'l', 'i', 'n', ..] when random.Next(3) == 0 => Difference(relation, a, b, random.Next(-2, 3)),
            ['i', 'n', 't', '_', 'l', 'i', 'n', ..] => Sum(name, Many(Int, 0, 4), Operand.Of(random.Next(-5, 9))),
            ['b', 'o', 'o', 'l', '_', 'l', 'i', 'n', ..] => Sum(name, ps, a),
            ['i', ..] => new(name, [a, b], v => Compare(relation, a[v], b[v])),
            _ => new(name, [p, q], v => Compare(relation, p[v], q[v])),
        };
    }

    Call Sum(string name, Operand[] xs, Operand total)
    {
        var weights = xs.Select(_ => random.Next(-3, 4)).ToArray();
        return new(name, [weights, xs, total], v => Compare(name[^2..], xs.Select((x, i) => weights[i] * x[v]).Sum(), total[v]));
    }

    Call Membership(Operand x)
    {
        var (min, max) = (random.Next(-3, 3), random.Next(0, 5));
        var members = Enumerable.Range(-3, 10).Where(_ => random.Next(2) == 0).ToArray();
        return random.Next(3) == 0
            ? new("set_in", [x, $"{min}..{max}"], v => x[v] >= min && x[v] <= max)
            : new("set_in", [x, $"{{{string.Join(", ", members)}}}"], v => members.Contains((int)x[v]));
    }

    static Call Element(string name, Operand index, Operand[] array, Operand value) =>
        new(name, [index, array, value], v => index[v] >= 1 && index[v] <= array.Length && array[index[v] - 1][v] == value[v]);

    Call AllDifferent(string name)
    {
        var xs = Distinct(random.Next(0, 7));
        return new(name, [xs], v => xs.DistinctBy(x => x[v]).Count() == xs.Length)
        {
            Annotation = Pick(["", " :: domain", " :: bounds", " :: value_propagation"]),
        };
    }

    Call Table(string name, Operand[] xs, Func<Operand> cell)
    {
        var rows = Many(() => Many(cell, xs.Length, xs.Length), 0, 4 * xs.Length * xs.Length);
        return new(name, [xs, rows.SelectMany(row => row).ToArray()],
            v => rows.Any(row => row.Zip(xs).All(z => z.First[v] == z.Second[v])));
    }

    Call Circuit(string name)
    {
        var (next, first) = (Distinct(random.Next(1, 6)), random.Next(0, 2));
        return new(name, [next, first], v =>
        {
            var (node, seen) = (0L, new HashSet<long>());
            while (node >= 0 && node < next.Length && seen.Add(node))
            {
                node = next[node][v] - first;
            }

            return node == 0 && seen.Count == next.Length;
        });
    }

    Call Inverse(string name)
    {
        var size = random.Next(1, 4);
        var both = Distinct(2 * size);
        var (f, g, fFirst, gFirst) = (both[..size], random.Next(4) == 0 ? both[..size] : both[size..], random.Next(2), random.Next(2));
        return new(name, [f, fFirst, g, gFirst], v => Enumerable.Range(0, size).All(i =>
            f[i][v] - gFirst is var j && j >= 0 && j < size && g[j][v] == i + fFirst));
    }

    Call Resource(string name)
    {
        var starts = Distinct(random.Next(0, 5));
        var (size, isOptional, capacity) = (starts.Length, name.EndsWith("opt", StringComparison.Ordinal), Amount(5));
        var present = Many(() => isOptional ? Bool() : Operand.Of(true), size, size);
        var (lengths, demands) = (Many(() => Amount(4), size, size), Many(() => Amount(4), size, size));
        object[] arguments = isOptional ? [present, starts, lengths] : [starts, lengths];
        var tasks = Enumerable.Range(0, size).ToArray();
        if (name.Contains("cumulative"))
        {
            return new(name, [.. arguments, demands, capacity], v => tasks.All(i =>
                lengths[i][v] >= 0 && demands[i][v] >= 0
                && tasks.Where(j => Runs(j, starts[i][v], v)).Sum(j => demands[j][v]) <= capacity[v]));
        }

        return new(name, arguments, v => tasks.All(i => lengths[i][v] >= 0 && tasks.Take(i).All(j =>
            Ignored(i, v) || Ignored(j, v)
            || starts[i][v] + lengths[i][v] <= starts[j][v] || starts[j][v] + lengths[j][v] <= starts[i][v])));

        bool Runs(int i, long time, long[] v) => present[i][v] == 1 && starts[i][v] <= time && time < starts[i][v] + lengths[i][v];
        bool Ignored(int i, long[] v) => present[i][v] == 0 || (lengths[i][v] == 0 && !name.Contains("strict"));
    }

    Call Alternative(string name, Operand isPresent, Operand start, Operand length)
    {
        var size = random.Next(0, 4);
        var (present, starts, lengths) = (Many(Bool, size, size), Many(Int, size, size), Many(() => Amount(3), size, size));
        return new(name, [isPresent, start, length, present, starts, lengths], v =>
            length[v] >= 0 && present.Sum(flag => flag[v]) == isPresent[v] && Enumerable.Range(0, size).All(i =>
                lengths[i][v] >= 0 && (present[i][v] == 0 || (starts[i][v], lengths[i][v]) == (start[v], length[v]))));
    }

    /// <summary>Operands that mostly differ, since a repeat makes many globals trivially false.</summary>
    Operand[] Distinct(int count)
    {
        var shuffled = ints.OrderBy(_ => random.Next()).ToArray();
        return [.. Enumerable.Range(0, count).Select(i => i < shuffled.Length && random.Next(10) > 0 ? shuffled[i] : Int())];
    }

    T[] Many<T>(Func<T> draw, int least, int most) => [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => draw())];

    T Pick<T>(T[] options) => options[random.Next(options.Length)];

    Operand Amount(int limit) => random.Next(4) == 0 ? Pick(ints) : Operand.Of(random.Next(limit));

    Operand IntConstant() => Operand.Of(random.Next(-2, 5));

    Operand BoolConstant() => Operand.Of(random.Next(2) == 0);

    Operand Int() => random.Next(7) == 0 ? IntConstant() : Pick(ints);

    Operand Bool() => random.Next(8) == 0 ? BoolConstant() : Pick(bools);
}
