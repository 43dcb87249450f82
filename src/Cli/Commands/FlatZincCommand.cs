using System.CommandLine;
using System.Diagnostics;
using System.Text;
using CpEngine.FlatZinc;
using CpEngine.FlatZinc.Translation;

namespace CpEngine.Cli;

/// <summary><c>cpengine flatzinc</c>. MiniZinc takes any exit code but 0 for a failure, so the status is in the output alone.</summary>
internal sealed class FlatZincCommand : ToolCommand
{
    const int MostWorkers = 1024;

    /// <summary>About the most that a string holds.</summary>
    const long MostCharacters = 1_000_000_000;

    /// <summary>
    /// The least memory that a character takes: two bytes as it arrives, and two when the text is whole.
    /// </summary>
    const int CharacterBytes = 4;

    readonly Terminal terminal;
    readonly long began;
    readonly ModelOutput modelOutput;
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
        modelOutput = new ModelOutput(this, terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var (options, path) = (ReadOptions(arguments), arguments.GetRequiredValue(file));
        var savesModel = modelOutput.IsWanted(arguments);

        // Never disposed: a signal may still be on its way when the search ends.
        var stop = new CancellationTokenSource();
        using var interrupts = terminal.OnInterrupt(stop.Cancel);
        using var output = terminal.OpenText();
        try
        {
            var left = options with { TimeLimit = options.TimeLimit - Stopwatch.GetElapsedTime(began) };
            var runner = new Runner(left, output, terminal.Warn);
            var preparation = new Preparation(began, options.TimeLimit, stop.Token);
            var translated = preparation.Run(() => Runner.Read(ReadText(path)));
            if (savesModel)
            {
                Save(translated, options, arguments);
            }

            runner.Run(translated, stop.Token);
            return ExitCode.Success;
        }
        catch (FlatZincException error)
        {
            throw new UsageException($"{(path == "-" ? "standard input" : path)}, {error.Message}");
        }
    }

    static Option<bool> Flag(string name, string alias, string description) =>
        new(name, alias) { Description = description, Arity = ArgumentArity.Zero };

    void Save(TranslatedModel? translated, RunOptions options, ParseResult arguments)
    {
        modelOutput.Save(
            arguments,
            translated is null ? null : new(translated.Model) { Start = translated.Annotations.WarmStart },
            hasOwnSearch: !options.FreeSearch && translated?.Annotations.Search is not null);
        if (translated?.Variables.Assumed is not null)
        {
            terminal.Warn(
                "the saved model gives ranges to variables that have none, and its proofs hold only within those");
        }
    }

    string ReadText(string path)
    {
        using var opened = path == "-" ? null : ProblemInput.Open(path);
        using var reader = new StreamReader(opened ?? terminal.Input, bufferSize: 1 << 16, leaveOpen: true);
        var (text, buffer) = (new StringBuilder(), new char[1 << 15]);
        var most = Math.Min(MostCharacters, Memory.AtHand / CharacterBytes);
        while (reader.Read(buffer) is > 0 and var count)
        {
            if (text.Append(buffer, 0, count).Length > most)
            {
                throw new UsageException(most < MostCharacters
                    ? Memory.Refusal
                    : $"The input is too large: FlatZinc may have {MostCharacters} characters at most.");
            }
        }

        return text.ToString();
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
