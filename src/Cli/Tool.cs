using System.CommandLine;
using System.CommandLine.Parsing;
using CpEngine.Formats;

namespace CpEngine.Cli;

/// <summary>The <c>cpengine</c> command line: its commands, and the one place where errors become messages and exit codes.</summary>
internal static class Tool
{
    /// <param name="args">The command line.</param>
    /// <param name="terminal">Where input comes from and output goes.</param>
    /// <param name="began">The <see cref="System.Diagnostics.Stopwatch"/> timestamp from which a time limit counts.</param>
    public static int Run(string[] args, Terminal terminal, long began)
    {
        var root = new RootCommand("Solves scheduling problems, and proves that its answers are the best.")
        {
            new SolveCommand(terminal, began),
        };

        // A short solve is mostly start-up, so it is spared the making of the other commands.
        if (args is not ["solve", ..])
        {
            Array.ForEach(OtherCommands(terminal, began), root.Add);
        }

        Examples.Attach(root);

        // No response files: a file's name may begin with '@'.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Action is System.CommandLine.Invocation.ParseErrorAction ? Refuse(parsed, terminal) : Invoke(parsed, terminal);
        }
        catch (Exception error) when (IsInputError(error))
        {
            terminal.Error(error.Message);
            return ExitCode.BadInput;
        }
        catch (Exception error) when (Memory.IsExhausted(error))
        {
            GC.Collect();
            terminal.Error(Memory.Refusal);
            return ExitCode.BadInput;
        }
        catch (Exception error)
        {
            terminal.Error("CpEngine has failed, which is a bug. Please report it with your file and what follows.");
            terminal.Messages.WriteLine(error);
            return ExitCode.Bug;
        }
    }

    static Command[] OtherCommands(Terminal terminal, long began) =>
    [
        new CheckCommand(terminal),
        new WhyCommand(terminal),
        new Command("new", "Write a file to start from.") { new NewPlantCommand(terminal) },
        new AnalyzeCommand(terminal),
        new GenerateCommand(terminal),
        new NodeCommand(terminal),
        JobCommand.Group(terminal),
        new FlatZincCommand(terminal, began),
        new Command("minizinc", "Make CpEngine a solver for MiniZinc.") { new MiniZincInstallCommand(terminal) },
    ];

    static bool IsInputError(Exception error) =>
        error is UsageException or ProblemFormatException or IOException or UnauthorizedAccessException;

    static int Invoke(ParseResult parsed, Terminal terminal)
    {
        var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false };
        if (parsed.Action == parsed.CommandResult.Command.Action)
        {
            return parsed.Invoke(configuration);
        }

        // Help and the version are the library's to write.
        using var output = terminal.OpenText();
        configuration.Output = output;
        return parsed.Invoke(configuration);
    }

    static int Refuse(ParseResult parsed, Terminal terminal)
    {
        // A misspelt option is taken for a file's name, and the library then blames the words after it.
        var misspelt = parsed.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] });
        var errors = misspelt is null ? parsed.Errors.Select(error => error.Message) : [$"There is no option '{misspelt}'."];
        foreach (var error in errors.Distinct())
        {
            terminal.Error(error);
        }

        var path = "--help";
        for (var command = parsed.CommandResult; command.Parent is CommandResult parent; command = parent)
        {
            path = $"{command.Command.Name} {path}";
        }

        terminal.Note($"See 'cpengine {path}'.");
        return ExitCode.BadInput;
    }
}
