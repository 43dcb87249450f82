namespace CpEngine.Tests.Fuzzing;

/// <summary>
/// Draws formulas as MiniZinc flattens them: hidden Booleans, most of them defined once and used above.
/// </summary>
internal static class RandomFormula
{
    static readonly string[] Leaves = ["int_eq", "int_ne", "int_le", "int_lt", "int_lin_le", "int_lin_eq", "set_in"];

    static readonly string[] Connectives =
        ["bool_clause", "array_bool_or", "array_bool_and", "bool_le", "bool_gt", "bool_eq"];

    public static RandomModel Draw(int seed)
    {
        var random = new Random(seed);
        Operand[] variables =
            [.. Enumerable.Range(0, 10).Select(i => new Operand(i is 0 or 1 or 9 ? $"x{i}" : $"b{i}", i))];
        var (ints, flags, count) = (variables[..2], variables[2..9], variables[9]);
        var calls = new List<Call>();
        for (var i = 0; i < flags.Length; i++)
        {
            var isLeaf = i < 2 || random.Next(2) == 0;
            var names = isLeaf ? Leaves : Connectives;
            var below = random.Next(10) == 0 || isLeaf ? flags : flags[Math.Max(0, i - 3)..i];
            var name = names[random.Next(names.Length)];
            var call = new RandomCalls(random, [.. ints, Operand.Of(1), Operand.Of(2)], below).Plain(name);
            var truth = random.Next(10) == 0 ? Any() : flags[i];
            var reified = name.StartsWith("array", StringComparison.Ordinal) ? name : $"{name}_reif";
            calls.Add(random.Next(2) == 0 ? call.ImpliedBy(truth) : call.Reified(truth) with { Name = reified });
        }

        var (top, other, counted, weight) = (flags[^1], Any(), Any(), random.Next(2) == 0 ? 2 : -2);
        calls.Add(random.Next(2) == 0
            ? new("bool_clause", [new[] { top }, new[] { other }], v => top[v] >= other[v])
            : new("array_bool_or", [new[] { top, other }, Operand.Of(true)], v => top[v] + other[v] > 0));
        calls.Add(new("bool2int", [counted, count], v => counted[v] == count[v]));
        Call[] extras =
        [
            new("int_lin_le", [new[] { weight, 1 }, new[] { count, ints[0] }, 2], v =>
                (weight * count[v]) + ints[0][v] <= 2),
            new("bool_not", [other, counted], v => other[v] != counted[v]),
        ];
        calls.AddRange(extras.Where(_ => random.Next(2) == 0));
        long[][] domains = [.. variables.Select((_, i) => i < 2 ? [0, 1, 2, 3] : (long[])[0, 1])];
        return new(variables, domains, random.Next(3) == 0 ? [0, 1, random.Next(2, 10)] : [0, 1], calls);

        Operand Any() => flags[random.Next(flags.Length)];
    }
}
