using System.CommandLine;

namespace CpEngine.Cli;

/// <summary><c>cpengine generate</c>: one sub-command for each model that has random problems.</summary>
internal sealed class GenerateCommand : Command
{
    public GenerateCommand(Terminal terminal)
        : base("generate", "Write a random problem to standard output.")
    {
        Add(new GenerateJobShopCommand(terminal));
        Add(new GenerateDeadlinesCommand(terminal));
    }
}
