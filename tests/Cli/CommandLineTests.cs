using System.Text.RegularExpressions;
using static CpEngine.Cli.Tests.Workspace;

namespace CpEngine.Cli.Tests;

public sealed class CommandLineTests
{
    [Fact]
    public void Every_commands_help_has_an_example_of_it()
    {
        var pending = new Queue<string[]>([[]]);
        var seen = new List<string>();
        while (pending.TryDequeue(out var path))
        {
            var help = Run([.. path, "--help"]);
            seen.Add(string.Join(' ', path));
            Assert.Equal(0, help.Code);
            Assert.Contains($"cpengine {seen[^1]}", help.Output[help.Output.IndexOf("Examples:", StringComparison.Ordinal)..]);
            var commands = Regex.Match(help.Output, @"Commands:\n(.*?)\n\n", RegexOptions.Singleline).Groups[1].Value;
            foreach (Match command in Regex.Matches(commands, @"^  (\w+)", RegexOptions.Multiline))
            {
                pending.Enqueue([.. path, command.Groups[1].Value]);
            }
        }

        Assert.Contains("generate jobshop", seen);
    }

    [Theory]
    [InlineData("See 'cpengine --help'.", "slove")]
    [InlineData("See 'cpengine solve --help'.", "solve")]
    [InlineData("There is no option '--time-limt'.", "solve", "--time-limt", "5", "shop.txt")]
    [InlineData("See 'cpengine generate --help'.", "generate")]
    [InlineData("There is no file '@shop.txt'.", "solve", "@shop.txt")]
    [InlineData("the limit is", "generate", "jobshop", "--jobs", "100000", "--machines", "100000")]
    public void A_wrong_command_line_is_bad_input(string expected, params string[] args)
    {
        var run = Run(args);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(expected, run.Messages);
    }

    [Fact]
    public void Taillards_seeds_give_his_first_instance()
    {
        var lines = Run("generate", "jobshop", "--time-seed", "840612802", "--machine-seed", "398197754").Output.Split('\n');

        Assert.Equal("15 15", lines[1]);
        Assert.StartsWith("6 94 12 66 4 10 7 53", lines[2]);
    }

    [Fact]
    public void A_generated_shop_follows_its_seed_and_can_be_solved()
    {
        static string Draw(string seed) => Run("generate", "jobshop", "--jobs", "4", "--machines", "3", "--seed", seed).Output;

        Assert.Equal(Draw("7"), Draw("7"));
        Assert.NotEqual(Draw("7"), Draw("8"));
        Assert.Equal(12, Run(new MemoryTerminal(Draw("7")), "solve", "-", "--json").Json["tasks"].AsArray().Count);
    }
}
