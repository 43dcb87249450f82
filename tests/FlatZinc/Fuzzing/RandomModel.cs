namespace CpEngine.Tests.Fuzzing;

/// <summary>A seeded random FlatZinc model, and its solutions by brute force.</summary>
/// <param name="Variables">The integers, then the Booleans.</param>
/// <param name="Domains">Each variable's values.</param>
/// <param name="Shown">Which variables are printed. Solutions that differ only in the others count as one.</param>
/// <param name="Calls">The constraints.</param>
internal sealed record RandomModel(Operand[] Variables, long[][] Domains, int[] Shown, IReadOnlyList<Call> Calls)
{
    /// <summary>A dense model gains constraints until it has no more solutions than this.</summary>
    const int MostSolutions = 300;

    static readonly string[] VariableOrders =
    [
        "input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence", "most_constrained", "max_regret", "dom_w_deg",
    ];

    static readonly string[] ValueOrders =
    [
        "indomain", "indomain_min", "indomain_max", "indomain_middle", "indomain_median", "indomain_random", "indomain_split",
        "indomain_reverse_split", "indomain_interval", "indomain_split_random", "outdomain_min", "outdomain_max", "outdomain_median",
        "outdomain_random",
    ];

    public string Annotation { get; init; } = "";

    /// <summary>One call of one predicate, whose every solution and non-solution is then seen.</summary>
    public static RandomModel Single(string predicate, int seed)
    {
        var random = new Random(seed);
        var (model, calls) = Declare(random, ints: 4, bools: 3);
        var call = calls.Draw(predicate);
        return model with { Calls = [call], Shown = [.. call.Variables.Append(0).Distinct().Order()] };
    }

    /// <summary>Many constraints that agree on one hidden assignment, so that search meets conflicts and still finds solutions.</summary>
    public static RandomModel Dense(int seed)
    {
        var random = new Random(seed);
        var (model, calls) = Declare(random, ints: random.Next(4, 8), bools: random.Next(2, 7));
        long[] planted = [.. model.Domains.Select(domain => domain[random.Next(domain.Length)])];
        var chosen = new List<Call>();
        model = model with { Calls = chosen };
        if (random.Next(4) == 0)
        {
            chosen.AddRange(calls.DrawSchedule());
        }

        while (chosen.Count < 3 || model.Solutions().Skip(MostSolutions).Any())
        {
            var predicate = RandomCalls.Predicates[random.Next(random.Next(2) * 24, RandomCalls.Predicates.Count)];
            chosen.AddRange(Enumerable.Range(0, 30).Select(_ => calls.Draw(predicate)).Where(call => call.Holds(planted)).Take(1));
        }

        return random.Next(3) > 0 ? model : model with { Shown = [.. model.Shown.Where(i => i == 0 || random.Next(3) == 0)] };
    }

    public IEnumerable<long[]> Solutions()
    {
        var due = Calls.ToLookup(call => call.Variables.DefaultIfEmpty(0).Max());
        var values = new long[Variables.Length];
        return From(0);

        IEnumerable<long[]> From(int variable)
        {
            foreach (var value in Domains[variable])
            {
                values[variable] = value;
                if (due[variable].All(call => call.Holds(values)))
                {
                    foreach (var solution in variable + 1 == values.Length ? [[.. values]] : From(variable + 1))
                    {
                        yield return solution;
                    }
                }
            }
        }
    }

    /// <summary>The printed solutions, each as one line, sorted.</summary>
    public string[] ExpectedAnswers() => [.. Solutions().Select(Answer).Distinct().Order(StringComparer.Ordinal)];

    public string Answer(long[] values) =>
        string.Join(' ', Shown.Select(i =>
            $"{Variables[i]} = {(IsBool(i) ? Operand.Of(values[i] == 1) : values[i])};").Order(StringComparer.Ordinal));

    public string Declarations() => string.Concat(Variables.Select((variable, i) =>
        $"var {(IsBool(i) ? "bool" : $"{{{string.Join(", ", Domains[i])}}}")}: {variable}"
        + $"{(Shown.Contains(i) ? " :: output_var" : "")};\n"));

    public string Text(string goal = "satisfy") => $"{Declarations()}{string.Join('\n', Calls)}\nsolve {Annotation} {goal};\n";

    /// <summary>Drops constraints for as long as the model still fails.</summary>
    public RandomModel Shrink(Func<RandomModel, bool> fails)
    {
        var smallest = this;
        foreach (var call in Calls)
        {
            var smaller = smallest with { Calls = [.. smallest.Calls.Where(other => !ReferenceEquals(other, call))] };
            smallest = !smaller.Solutions().Skip(20 * MostSolutions).Any() && fails(smaller) ? smaller : smallest;
        }

        return smallest;
    }

    static (RandomModel Model, RandomCalls Calls) Declare(Random random, int ints, int bools)
    {
        Operand[] variables = [.. Enumerable.Range(0, ints + bools).Select(i => new Operand(i < ints ? $"x{i}" : $"b{i}", i))];
        long[][] domains = [.. Enumerable.Range(0, ints + bools).Select(i => i < ints ? Domain(random) : [0, 1])];
        var phases = new[] { ("int", variables[..ints]), ("bool", variables[ints..]) }.OrderBy(_ => random.Next()).Select(phase =>
            $"{phase.Item1}_search([{string.Join(", ", phase.Item2.Where(_ => random.Next(4) > 0))}], "
            + $"{VariableOrders[random.Next(VariableOrders.Length)]}, {ValueOrders[random.Next(ValueOrders.Length)]}, complete)");
        var annotation = random.Next(4) switch
        {
            0 => "",
            1 => $":: warm_start([x0, x1], [{random.Next(-1, 4)}, {random.Next(-1, 4)}])",
            _ => $":: seq_search([{string.Join(", ", phases)}])",
        };
        var model = new RandomModel(variables, domains, [.. Enumerable.Range(0, variables.Length)], []) { Annotation = annotation };
        return (model, new RandomCalls(random, variables[..ints], variables[ints..]));
    }

    static long[] Domain(Random random)
    {
        var (min, hasHoles) = (random.Next(2) == 0 ? 0 : random.Next(-4, 3), random.Next(3) == 0);
        var size = random.Next(12) == 0 ? random.Next(1, 3) : random.Next(4, 7);
        return [.. Enumerable.Range(min, size)
            .Where(value => value == min || !hasHoles || random.Next(3) > 0).Select(value => (long)value)];
    }

    bool IsBool(int variable) => Variables[variable].Text[0] == 'b';
}
