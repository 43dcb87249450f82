using System.CommandLine;
using CpEngine.Formats.Writing;

namespace CpEngine.Cli;

/// <summary><c>cpengine new plant</c>: writes a workbook to start from.</summary>
internal sealed class NewPlantCommand : ToolCommand
{
    readonly Terminal terminal;
    readonly Argument<string> file = new("file") { Description = "The workbook to create, ending in .xlsx." };

    public NewPlantCommand(Terminal terminal)
        : base("plant", "A small factory with every sheet filled in.", "cpengine new plant factory.xlsx")
    {
        this.terminal = terminal;
        Add(file);
    }

    protected override int Run(ParseResult arguments)
    {
        var path = arguments.GetRequiredValue(file);
        if (!path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"'{path}' is no name for a workbook: end it in .xlsx.");
        }

        if (Path.Exists(path))
        {
            throw new UsageException($"'{path}' is there already, and is left as it is. Choose another name.");
        }

        AtomicFile.EnsureWritable(path);
        AtomicFile.Write(path, PlantTemplate.Write);
        terminal.Note($"Put your own data in {path}, delete the sheets that you do not need, and run:");
        terminal.Note($"  cpengine solve {path} --time-limit 60 --output plan.xlsx --output plan.html");
        return ExitCode.Success;
    }
}
