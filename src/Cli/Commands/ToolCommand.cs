using System.CommandLine;

namespace CpEngine.Cli;

/// <summary>A command whose help has examples. To add one, derive from this and list it in <see cref="Tool"/>.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(Run);
    }

    /// <summary>Whole command lines.</summary>
    public string[] Examples { get; }

    /// <summary>Does the work and returns an <see cref="ExitCode"/>. For bad input, throw a <see cref="UsageException"/>.</summary>
    protected abstract int Run(ParseResult arguments);
}
