using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace CpEngine.Samples.Tests;

public class ManualTests
{
    /// <summary>The pages whose comments give all that their code prints.</summary>
    public static TheoryData<string> Pages =>
    [
        "modelling", "search", "propagators", "adding-a-constraint", "over-time", "models/single", "models/plant",
        "saving",
    ];

    /// <summary>
    /// So the build compiles it. A new snippet needs a region in samples/Manual, and a comment that names it.
    /// </summary>
    [Fact]
    public void Every_snippet_of_every_page_is_a_region_of_the_sample()
    {
        var sources = Directory.GetFiles(InRepository("samples/Manual"), "*.cs", SearchOption.AllDirectories).Select(Read);
        var regions = sources.SelectMany(source => Regex.Matches(source, @"^( *)#region (\w+)\n(.*?)\n *#endregion", Lines))
            .ToDictionary(
                match => match.Groups[2].Value, match => Regex.Replace(match.Groups[3].Value, $"^{match.Groups[1].Value}", "", Lines));
        var pages = Directory.GetFiles(InRepository("docs"), "*.md", SearchOption.AllDirectories)
            .Append(InRepository("README.md"));

        var block = new Regex(@"(?:<!-- sample: (\w+) -->\n)?```(?:csharp|cs|[cC]#)\n(.*?)\n *```", Lines);
        var snippets = pages.SelectMany(page => block.Matches(Read(page)))
            .Select(snippet => (Name: snippet.Groups[1].Value, Code: snippet.Groups[2].Value)).ToArray();

        Assert.All(snippets, snippet => Assert.Equal(regions.GetValueOrDefault(snippet.Name), snippet.Code));
        Assert.Equal(regions.Keys.Order(), snippets.Select(snippet => snippet.Name).Distinct().Order());
    }

    /// <summary>The sample checks the page's claims itself, and fails if one is false.</summary>
    [Theory]
    [InlineData("calendars", "")]
    [InlineData("setups", "")]
    [InlineData("constraints", "")]
    [InlineData("models", "")]
    [InlineData("factory", "Optimal: cost 6000\n")]
    [InlineData("embedding", "cut before weld\ncut starts at 2 or later\nweld ends by 9\n")]
    public async Task The_other_snippets_do_what_their_pages_say(string page, string lastLines) =>
        Assert.EndsWith(lastLines, await SampleProcess.OutputOf("Manual", page));

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task The_sample_prints_what_the_page_says(string page)
    {
        var promised = Regex.Matches(Page(page), @"Console\.WriteLine[^\n]*; // ([^\n]*)|```text\n(.*?)\n```", Lines)
            .SelectMany(match => (match.Groups[1].Value + match.Groups[2].Value).Split('\n'));

        var printed = await SampleProcess.OutputOf("Manual", Path.GetFileName(page));

        Assert.Equal(promised.Order(), printed.TrimEnd().Split('\n').Order());
    }

    static RegexOptions Lines => RegexOptions.Singleline | RegexOptions.Multiline;

    static string Page(string name) => Read(InRepository($"docs/{name}.md"));

    static string Read(string path) => File.ReadAllText(path).ReplaceLineEndings("\n");

    static string InRepository(string path, [CallerFilePath] string here = "") =>
        Path.Combine(Path.GetDirectoryName(here), "..", "..", path);
}
