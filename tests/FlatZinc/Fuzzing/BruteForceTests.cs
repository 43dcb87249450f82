using CpEngine.FlatZinc;

namespace CpEngine.Tests.Fuzzing;

/// <summary>Random FlatZinc against brute force. For a longer hunt, set CPENGINE_FUZZ to a multiple of the number of seeds.</summary>
public class BruteForceTests
{
    public static TheoryData<string> Predicates => [.. RandomCalls.Predicates];

    internal static int Effort => int.TryParse(Environment.GetEnvironmentVariable("CPENGINE_FUZZ"), out var effort) ? effort : 1;

    [Theory]
    [MemberData(nameof(Predicates))]
    public void Each_predicate_has_exactly_its_solutions(string predicate)
    {
        for (var seed = 0; seed < 10 * Effort; seed++)
        {
            Check(RandomModel.Single(predicate, seed), seed, model => Enumerates(model, seed));
        }
    }

    [Fact]
    public void Dense_models_have_exactly_their_solutions_and_optima()
    {
        for (var seed = 0; seed < 30 * Effort; seed++)
        {
            Check(RandomModel.Dense(seed), seed, model => Enumerates(model, seed) ?? Optimizes(model, seed));
        }
    }

    [Fact]
    public void Formulas_over_hidden_Booleans_have_exactly_their_solutions()
    {
        for (var seed = 0; seed < 200 * Effort; seed++)
        {
            Check(RandomFormula.Draw(seed), seed, model => Enumerates(model, seed));
        }
    }

    [Fact]
    public void Hidden_distances_have_exactly_their_solutions()
    {
        for (var seed = 0; seed < 150 * Effort; seed++)
        {
            Check(RandomDistance.Draw(seed), seed, model => Enumerates(model, seed));
        }
    }

    [Fact]
    public void The_relaxation_finds_the_optima_of_all_predicates()
    {
        var seeds = Enumerable.Range(0, Effort);
        var singles = RandomCalls.Predicates.SelectMany(name => seeds.Select(seed => RandomModel.Single(name, seed)));
        var dense = Enumerable.Range(0, 4 * Effort).Select(RandomModel.Dense);
        foreach (var (seed, random) in singles.Concat(dense).Index())
        {
            Check(random, seed, model =>
            {
                var least = model.Solutions().Select(values => values[0]).Order().Select(value => $"{value}");
                var found = Transcript.RelaxedOptimum(model.Text("minimize x0"));
                return least.FirstOrDefault("none") == found ? null : $"The least x0 is not {found}.";
            });
        }
    }

    /// <summary>Fails with the smallest model of which <paramref name="complain"/> has something to say.</summary>
    static void Check(RandomModel model, int seed, Func<RandomModel, string> complain)
    {
        if (Complaint(model) is not null)
        {
            var smallest = model.Shrink(smaller => Complaint(smaller) is not null);
            Assert.Fail($"Seed {seed}:\n{smallest.Text()}{Complaint(smallest)}");
        }

        string Complaint(RandomModel candidate)
        {
            string complaint = null;
            return Record.Exception(() => complaint = complain(candidate))?.ToString() ?? complaint;
        }
    }

    static string Enumerates(RandomModel model, int seed)
    {
        var (expected, found) = (model.ExpectedAnswers(), Transcript.Of(model.Text(), Options(seed)));
        return found.Lists(expected) ? null
            : $"{found.Answers.Length} solutions for {expected.Length}, then {found.Status}. "
                + $"Lost: {expected.Except(found.Answers).FirstOrDefault()} Wrong: {found.Answers.Except(expected).FirstOrDefault()}";
    }

    static string Optimizes(RandomModel model, int seed)
    {
        var (goal, sign) = seed / 2 % 2 == 0 ? ("minimize x0", 1) : ("maximize x0", -1);
        var best = model.Solutions().GroupBy(values => sign * values[0]).MinBy(group => group.Key)?.Select(model.Answer).ToArray() ?? [];
        var found = Transcript.Of(model.Text(goal), Options(seed));
        var isRight = best.Length == 0 ? found.Lists([]) : best.Contains(found.Answers.LastOrDefault()) && found.Status == "==========";
        return isRight ? null : $"With {goal}, {best.FirstOrDefault()} is best, but:\n{found.Text}";
    }

    static RunOptions Options(int seed) => new()
    {
        AllSolutions = true,
        FreeSearch = seed % 2 == 0,
        Workers = seed % 10 == 0 ? 2 : 1,
        Seed = seed,
        TimeLimit = TimeSpan.FromMinutes(1),
    };
}
