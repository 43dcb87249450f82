using System.Diagnostics;
using Xunit.Abstractions;

namespace CpEngine.Tests.Fuzzing;

/// <summary>Random FlatZinc against Gecode, with brute force as the judge. It runs when FZN_GECODE names Gecode's executable.</summary>
public class GecodeTests(ITestOutputHelper log)
{
    /// <summary>Gecode has a few faults. Were it wrong more often than this, the judge itself would be in doubt.</summary>
    const double MostOverruled = 0.02;

    static string Executable => Environment.GetEnvironmentVariable("FZN_GECODE");

    [GecodeFact]
    public void The_solutions_are_those_of_Gecode()
    {
        var (compared, overruled) = (0, 0);
        var singles = RandomCalls.Predicates.SelectMany(name => Seeds(12).Select(seed => RandomModel.Single(name, seed)));
        var agreed = new HashSet<string>();
        foreach (var model in singles.Concat(Seeds(400).Select(RandomModel.Dense))
            .Concat(Seeds(60).Select(RandomFormula.Draw)))
        {
            if (GecodeDialect.Write(model) is not { } dialect)
            {
                continue;
            }

            compared++;
            var (ours, theirs) = (Transcript.OfAll(model.Text()), RunGecode(dialect));
            if (theirs.Status.StartsWith("=====", StringComparison.Ordinal)
                && ours.Lists([.. theirs.Answers.Distinct().Order(StringComparer.Ordinal)]))
            {
                agreed.UnionWith(model.Calls.Select(call => call.Name));
                continue;
            }

            Assert.True(ours.Lists(model.ExpectedAnswers()), $"Gecode and brute force both differ from us on:\n{model.Text()}");
            log.WriteLine($"Brute force overrules Gecode ({theirs.Answers.Length} solutions, not {ours.Answers.Length}) on:\n{dialect}");
            overruled++;
        }

        log.WriteLine($"{compared} models compared; Gecode overruled on {overruled}.");
        Assert.Empty(RandomCalls.Predicates.Except(agreed));
        Assert.InRange(overruled, 0, MostOverruled * compared);
    }

    [GecodeFact]
    public void The_optima_of_schedules_are_those_of_Gecode()
    {
        foreach (var seed in Seeds(100))
        {
            var (text, theirs) = (RandomSchedule.Text(seed), RunGecode(RandomSchedule.Text(seed, isForGecode: true)));
            var ours = Transcript.Of(text, new() { FreeSearch = true });

            Assert.True(ours.Lists([.. theirs.Answers.TakeLast(1)]), $"Seed {seed}:\n{text}Ours: {ours.Text}Gecode's: {theirs.Text}");
            var optimum = theirs.Answers.LastOrDefault()?.Split(' ')[^1].Trim(';');
            Assert.Equal(optimum ?? "none", Transcript.RelaxedOptimum(text));
        }
    }

    static IEnumerable<int> Seeds(int count) => Enumerable.Range(1_000_000, count * BruteForceTests.Effort);

    static Transcript RunGecode(string flatZinc)
    {
        using var gecode = Process.Start(
            new ProcessStartInfo(Executable, ["-a", "-"]) { RedirectStandardInput = true, RedirectStandardOutput = true });
        gecode.StandardInput.Write(flatZinc);
        gecode.StandardInput.Close();
        var output = gecode.StandardOutput.ReadToEndAsync();

        // Gecode can spin for minutes on a power of a variable to itself. Brute force then judges our answer.
        if (!gecode.WaitForExit(TimeSpan.FromSeconds(10)))
        {
            gecode.Kill();
        }

        return new(output.Result);
    }

    sealed class GecodeFactAttribute : FactAttribute
    {
        public GecodeFactAttribute() => Skip = Executable is null ? "Set FZN_GECODE to compare with Gecode." : null;
    }
}
