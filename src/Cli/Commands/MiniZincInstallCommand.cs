using System.CommandLine;
using CpEngine.FlatZinc.MiniZinc;

namespace CpEngine.Cli;

/// <summary><c>cpengine minizinc install</c>.</summary>
internal sealed class MiniZincInstallCommand : ToolCommand
{
    readonly Terminal terminal;
    readonly TextOption target = new("--to", "folder", "Install here, and not among your own solvers. Set MZN_SOLVER_PATH to it.");

    public MiniZincInstallCommand(Terminal terminal)
        : base("install", "Write the solver configuration and library that MiniZinc needs.", "cpengine minizinc install --to solvers")
    {
        this.terminal = terminal;
        Add(target);
    }

    protected override int Run(ParseResult arguments)
    {
        var folder = target.Text(arguments);
        var configuration = folder is "" ? throw target.Expected(folder, "a folder")
            : Installer.Install(folder ?? Installer.DefaultDirectory, [.. ThisTool(), "flatzinc"]);
        var setting = folder is null ? "" : $"MZN_SOLVER_PATH={Path.GetDirectoryName(configuration)} ";
        terminal.Note($"Wrote {configuration}. To use it:");
        terminal.Note($"  {setting}minizinc --solver cpengine model.mzn data.dzn");
        return ExitCode.Success;
    }

    /// <summary>The command that starts this tool: its own executable, or <c>dotnet</c> and its assembly.</summary>
    static string[] ThisTool()
    {
        var process = Environment.ProcessPath!;
        return Path.GetFileNameWithoutExtension(process) == "dotnet"
            ? [process, Path.Combine(AppContext.BaseDirectory, "cpengine.dll")]
            : [process];
    }
}
