using System.CommandLine;
using CpEngine.Cli;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Race;

/// <summary>The command line. Each problem file gets the same model that <c>cpengine solve</c> would build.</summary>
internal sealed class RaceCommand : RootCommand
{
    const int DefaultSeconds = 10, DefaultWorkers = 2, MostSeconds = 1_000_000;
    const int MostRounds = 10_000, LeastNameWidth = 16;

    /// <summary>Long enough to compile the hot code of one solver and to load the library of the other.</summary>
    static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(2);

    readonly Argument<string[]> files =
        new("files") { Description = "Problem files, or libraries of your own models." };
    readonly TextOption timeLimit = new("--time-limit", "seconds", $"For each solver on each file. By default {DefaultSeconds}.");
    readonly TextOption workers = new("--workers", "count", $"Threads for each solver. By default {DefaultWorkers}.");
    readonly TextOption seed = new("--seed", "number", "For both solvers. By default 0.");
    readonly TextOption parameters = new("--cp-sat", "parameters", "CP-SAT's parameters, in place of those tuned to the model.");
    readonly TextOption trials =
        new("--trials", "rounds", "Tests the translation on tiny random models of each constraint.");
    readonly ModelOptions modelOptions;
    readonly HashSet<ProblemKind?> warm = [];

    public RaceCommand()
        : base("Solves each file with CpEngine and with OR-Tools CP-SAT, one after the other, and compares them.")
    {
        Add(files);
        modelOptions = new ModelOptions(this);
        Array.ForEach<Option>([timeLimit, workers, seed, parameters, trials], Add);
        SetAction(arguments => Guard("", () => Run(arguments)));
    }

    static int Guard(string subject, Func<int> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is UsageException or NotSupportedException)
        {
            Console.Error.WriteLine($"error: {subject}{error.Message}");
        }
        catch (Exception error) when (error is ProblemFormatException or IOException or UnauthorizedAccessException
            or BadImageFormatException)
        {
            Console.Error.WriteLine($"error: {error.Message}");
        }

        return ExitCode.BadInput;
    }

    int Run(ParseResult arguments)
    {
        var rules = new Rules(
            TimeSpan.FromSeconds(timeLimit.Amount(arguments, MostSeconds, "a number of seconds") ?? DefaultSeconds),
            (int?)workers.Integer(arguments, 1, 1024) ?? DefaultWorkers,
            (int?)seed.Integer(arguments, 0, int.MaxValue) ?? 0,
            parameters.Text(arguments));
        var (paths, rounds) = (arguments.GetValue(files) ?? [], (int?)trials.Integer(arguments, 1, MostRounds) ?? 0);
        if (paths.Length + rounds == 0)
        {
            throw new UsageException("There is nothing to race. Name a file.");
        }

        var width = paths.Select(path => Path.GetFileName(path).Length).Append(LeastNameWidth).Max();
        var table = new ResultTable(Console.Out, rules, width);
        var exitCode = RunAll(Trials.All(rounds), rules, table);
        foreach (var path in paths)
        {
            exitCode = Math.Max(exitCode, Guard($"{path}: ", () => RunAll(EntriesIn(path, arguments), rules, table)));
        }

        table.WriteSummary();
        return exitCode;
    }

    IEnumerable<(string Name, Func<Entry> Build)> EntriesIn(string path, ParseResult arguments)
    {
        if (path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase))
        {
            return Entry.In(path);
        }

        using var stream = ProblemInput.Open(path);
        var file = ProblemReader.Read(stream, path, new() { Model = modelOptions.Kind(arguments) });
        return [(Path.GetFileName(path), () => Entry.Of(modelOptions.Build(file, arguments, dateOrder: null)))];
    }

    int RunAll(IEnumerable<(string Name, Func<Entry> Build)> entries, Rules rules, ResultTable table) => entries
        .Select(entry => Guard($"{entry.Name}: ", () => RunOne(entry.Name, entry.Build, rules, table)))
        .DefaultIfEmpty(ExitCode.Success)
        .Max();

    int RunOne(string name, Func<Entry> build, Rules rules, ResultTable table)
    {
        if (warm.Add(build().ReadyMade?.Problem.Kind))
        {
            var briefly = rules with { TimeLimit = WarmUpTime };
            CpSatRunner.Run(Outcome.OfEngine(build, briefly), briefly);
        }

        var ours = Outcome.OfEngine(build, rules);
        var theirs = CpSatRunner.Run(ours, rules);
        table.Add(name, ours, theirs);
        return ours.Contradicts(theirs) || theirs.Contradicts(ours) ? ExitCode.CheckFailed : ExitCode.Success;
    }
}
