using System.CommandLine;

namespace CpEngine.Cli;

/// <summary>The option <c>--save-model</c>.</summary>
internal sealed class ModelOutput
{
    readonly Terminal terminal;
    readonly TextOption file = new("--save-model", "file", "Before the search, save the model as a .cpm file.");

    /// <summary>Adds the option to <paramref name="command"/>.</summary>
    public ModelOutput(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(file);
    }

    public static bool IsModelFile(string? path) => path?.EndsWith(".cpm", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>
    /// Whether the option is given. A file that cannot be written is refused now, before any time is spent.
    /// </summary>
    public bool IsWanted(ParseResult arguments)
    {
        if (file.Text(arguments) is not { } path)
        {
            return false;
        }

        AtomicFile.EnsureWritable(IsModelFile(path) ? path : throw file.Expected(path, "a name that ends in .cpm"));
        return true;
    }

    /// <param name="arguments">The command line, which has the option.</param>
    /// <param name="model">Null if the run was stopped before the model was built.</param>
    /// <param name="hasOwnSearch">Whether this run follows a search other than the automatic one.</param>
    public void Save(ParseResult arguments, ModelFile? model, bool hasOwnSearch = false)
    {
        var path = file.Text(arguments)!;
        if (model is null)
        {
            terminal.Warn($"{path} was not written: the model was not built in time.");
            return;
        }

        AtomicFile.Write(path, stream => model.Save(stream, ToolCodecs.All));
        if (hasOwnSearch)
        {
            terminal.Warn($"{path} holds the model but not this run's search. Solving it uses the automatic one.");
        }
    }
}
