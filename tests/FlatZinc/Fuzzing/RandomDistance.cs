namespace CpEngine.Tests.Fuzzing;

/// <summary>Draws |x − y| against constants as MiniZinc flattens it, and calls that only look like that.</summary>
internal static class RandomDistance
{
    public static RandomModel Draw(int seed)
    {
        var random = new Random(seed);
        Operand[] variables = [.. Enumerable.Range(0, 5).Select(i => new Operand(i < 4 ? $"x{i}" : $"b{i}", i))];
        var (difference, flag) = (variables[2], variables[4]);
        var size = random.Next(5) == 0 ? Operand.Of(random.Next(-1, 4)) : variables[3];
        var (terms, total) = (variables[..3].OrderBy(_ => random.Next()).ToArray(), random.Next(-1, 2));
        var weights = Array.ConvertAll(terms, term =>
            (term.Variable == 2 || random.Next(8) == 0 ? random.Next(2) : (term.Variable + seed) % 2) == 0 ? 1 : -1);
        List<Call> calls =
        [
            new("int_lin_eq", [weights, terms, total], v => terms.Zip(weights, (x, w) => w * x[v]).Sum() == total),
            new("int_abs", [difference, size], v => Math.Abs(difference[v]) == size[v]),
            Compare().Reified(flag),
        ];
        calls.AddRange(random.Next(4) == 0 ? [Compare()] : []);
        long[][] domains = [Range(0, 4), Range(0, 3), Range(Cut(-4), -Cut(-5)), Range(Cut(0), -Cut(-5)), [0, 1]];
        return new(variables, domains, random.Next(8) == 0 ? [0, 1, random.Next(2, 4), 4] : [0, 1, 4], calls);

        int Cut(int end) => end + (random.Next(3) == 0 ? random.Next(3) : 0);

        long[] Range(int min, int max) =>
            [.. Enumerable.Range(min, max - min + 1).Where(x => x == min || random.Next(40) > 0).Select(x => (long)x)];

        Call Compare()
        {
            var other = random.Next(8) == 0 ? variables[0] : Operand.Of(random.Next(-1, 5));
            var (a, b) = random.Next(2) == 0 ? (size, other) : (other, size);
            return random.Next(4) switch
            {
                0 => new("int_eq", [a, b], v => a[v] == b[v]),
                1 => new("int_ne", [a, b], v => a[v] != b[v]),
                2 => new("int_le", [a, b], v => a[v] <= b[v]),
                _ => new("int_lt", [a, b], v => a[v] < b[v]),
            };
        }
    }
}
