using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace CpEngine.Samples.Tests;

public class ManualTests
{
    public static TheoryData<string> Pages => ["modelling", "search", "propagators", "models/single"];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_snippet_is_a_region_of_the_sample(string page)
    {
        var sources = Directory.GetFiles(InRepository("samples/Manual"), "*.cs", SearchOption.AllDirectories).Select(Read);
        var regions = sources.SelectMany(source => Regex.Matches(source, @"^( *)#region (\w+)\n(.*?)\n *#endregion", Lines))
            .ToDictionary(
                match => match.Groups[2].Value, match => Regex.Replace(match.Groups[3].Value, $"^{match.Groups[1].Value}", "", Lines));

        var snippets = Regex.Matches(Page(page), @"(?:<!-- sample: (\w+) -->\n)?```csharp\n(.*?)\n```", Lines);

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Equal(regions.GetValueOrDefault(snippet.Groups[1].Value), snippet.Groups[2].Value));
    }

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
