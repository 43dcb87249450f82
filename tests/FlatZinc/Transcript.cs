using CpEngine.FlatZinc;

namespace CpEngine.Tests;

/// <summary>What a FlatZinc solver printed.</summary>
internal sealed record Transcript(string Text)
{
    const string Separator = "----------\n";

    /// <summary>The solutions in the order printed, each as one line with its variables sorted.</summary>
    public string[] Answers => [.. Text.Split(Separator)[..^1].Select(block =>
        string.Join(' ', block.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal)))];

    /// <summary>Whatever follows the last solution.</summary>
    public string Status => Text.Split(Separator)[^1].Trim();

    public static Transcript Of(string flatZinc, RunOptions options = null, Action<string> warn = null)
    {
        using var output = new StringWriter();
        new Runner(options ?? new(), output, warn ?? Assert.Fail).Run(Runner.Read(flatZinc));
        return new(output.ToString());
    }

    /// <summary>What a search that goes by the linear relaxation finds: an optimum, or else "none".</summary>
    public static string RelaxedOptimum(string flatZinc) =>
        Runner.Read(flatZinc).Model.Solve(new() { Workers = 1, ForcesRelaxation = true }) switch
        {
            { Status: SolveStatus.Optimal } result => $"{result.Objectives[0].Value}",
            { Status: SolveStatus.Infeasible } => "none",
            var result => $"{result.Status}",
        };

    public static Transcript OfAll(string flatZinc) => Of(flatZinc, new() { AllSolutions = true });

    /// <summary>Whether it lists exactly the given sorted solutions, and says that there are no more.</summary>
    public bool Lists(string[] expected) =>
        Answers.Order(StringComparer.Ordinal).SequenceEqual(expected)
        && Status == (expected.Length > 0 ? "==========" : "=====UNSATISFIABLE=====");
}
