using System.CommandLine;
using System.Diagnostics;
using CpEngine.FlatZinc;

namespace CpEngine.Cli;

/// <summary><c>cpengine flatzinc</c>. MiniZinc takes any exit code but 0 for a failure, so the status is in the output alone.</summary>
internal sealed class FlatZincCommand : ToolCommand
{
    const int MostWorkers = 1024;

    readonly Terminal terminal;
    readonly long began;
    readonly Argument<string> file = new("file") { Description = "The FlatZinc file, or - for standard input." };
    readonly Option<bool> all = Flag("-a", "--all-solutions", "Print every solution, or every improving one.");
    readonly TextOption count = new("-n", "count", "As -a, but stop after this many solutions; 0 for no limit.", "--num-solutions");
    readonly Option<bool> intermediate = Flag("-i", "--intermediate", "Print every improving solution.");
    readonly Option<bool> free = Flag("-f", "--free-search", "Use the automatic search in place of the file's.");
    readonly TextOption workers =
        new("-p", "count", "The threads of the automatic search; 0 for one a core. By default 1.", "--parallel");
    readonly TextOption seed = new("-r", "number", "The source of all randomness.", "--random-seed");
    readonly Option<bool> statistics = Flag("-s", "--statistics", "Print statistics.");
    readonly TextOption timeLimit = new("-t", "milliseconds", "Stop after this long; 0 for no limit.", "--time-limit");

    public FlatZincCommand(Terminal terminal, long began)
        : base("flatzinc", "Solve a FlatZinc file, as MiniZinc's solvers do.", "cpengine flatzinc -f -p 2 -t 10000 model.fzn")
    {
        (this.terminal, this.began) = (terminal, began);
        Add(file);
        Array.ForEach<Option>([all, count, intermediate, free, workers, seed, statistics, timeLimit], Add);
    }

    protected override int Run(ParseResult arguments)
    {
        var (options, path) = (ReadOptions(arguments), arguments.GetRequiredValue(file));
        var text = ReadText(path);
        using var stop = new CancellationTokenSource();
        using var interrupts = terminal.OnInterrupt(stop.Cancel);
        using var output = terminal.OpenText();
        try
        {
            new Runner(options with { TimeLimit = options.TimeLimit - Stopwatch.GetElapsedTime(began) }, output, terminal.Warn)
                .Run(text, stop.Token);
            return ExitCode.Success;
        }
        catch (FlatZincException error)
        {
            throw new UsageException($"{(path == "-" ? "standard input" : path)}, {error.Message}");
        }
    }

    static Option<bool> Flag(string name, string alias, string description) =>
        new(name, alias) { Description = description, Arity = ArgumentArity.Zero };

    string ReadText(string path)
    {
        if (path != "-")
        {
            return File.Exists(path) ? File.ReadAllText(path) : throw new UsageException($"There is no file '{path}'.");
        }

        using var reader = new StreamReader(terminal.Input, leaveOpen: true);
        return reader.ReadToEnd();
    }

    RunOptions ReadOptions(ParseResult arguments)
    {
        var (solutions, threads) = (count.Integer(arguments, 0, long.MaxValue), workers.Integer(arguments, 0, MostWorkers) ?? 1);
        return new RunOptions
        {
            AllSolutions = arguments.GetValue(all) || solutions == 0,
            SolutionLimit = solutions > 0 ? solutions : null,
            IntermediateSolutions = arguments.GetValue(intermediate),
            FreeSearch = arguments.GetValue(free),
            Workers = threads == 0 ? new SolveOptions().Workers : (int)threads,
            Seed = unchecked((int)(seed.Integer(arguments, long.MinValue, long.MaxValue) ?? 0)),
            Statistics = arguments.GetValue(statistics),
            TimeLimit = timeLimit.Integer(arguments, 0, int.MaxValue) is > 0 and var limit ? TimeSpan.FromMilliseconds(limit) : null,
        };
    }
}
