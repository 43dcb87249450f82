using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace CpEngine.Cli;

/// <summary>Ends each command's help with its examples. A group of commands shows the first example of each.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void Attach(RootCommand root)
    {
        foreach (var option in root.Options)
        {
            if (option.Action is HelpAction help)
            {
                option.Action = new Examples(help);
            }
        }
    }

    public override int Invoke(ParseResult parseResult)
    {
        var code = help.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in Of(parseResult.CommandResult.Command))
        {
            output.WriteLine($"  {example}");
        }

        return code;
    }

    static IEnumerable<string> Of(Command command) =>
        command is ToolCommand { Examples.Length: > 0 } own ? own.Examples : command.Subcommands.SelectMany(child => Of(child).Take(1));
}
