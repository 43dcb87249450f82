using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CpEngine.Tests;

public class ArchitectureTests
{
    static readonly string[] Order =
        ["Engine", "Propagators", "Search", "Models", "Formats", "FlatZinc", "Testing", "Cluster", "Cli"];

    [Fact]
    public void Each_project_uses_only_those_before_it()
    {
        Assert.Equal(Order.Order(), Directory.GetDirectories(Source()).Select(Path.GetFileName).Order());
        foreach (var (position, project) in Order.Index())
        {
            Assert.All(
                Items(project, "ProjectReference"), used => Assert.Contains(Path.GetFileNameWithoutExtension(used), Order[..position]));
        }
    }

    [Fact]
    public void The_core_needs_no_package_and_no_project_uses_another_solver()
    {
        Assert.All(Order[..4], project => Assert.Empty(Items(project, "PackageReference")));
        Assert.All(Order, project => Assert.DoesNotContain("Google.OrTools", Items(project, "PackageReference")));
    }

    [Fact]
    public void The_ready_made_models_have_no_private_way_into_the_engine()
    {
        var friends = Order[..3].SelectMany(project => Items(project, "InternalsVisibleTo")).SelectMany(list => list.Split(';'));

        Assert.DoesNotContain("CpEngine.Models", friends);
    }

    /// <summary>They read a model through its structure, so they treat a user's constraint as they do ours.</summary>
    [Theory]
    [InlineData("Search")]
    [InlineData("Propagators/SumObjective")]
    [InlineData("Propagators/MachineLoads")]
    public void The_strategies_name_no_class_of_constraint(string folder)
    {
        var classes = typeof(Constraint).Assembly.GetTypes().Concat(typeof(NoOverlap).Assembly.GetTypes())
            .Where(type => type.IsSubclassOf(typeof(Constraint))).Select(type => type.Name).ToArray();
        var mention = new Regex($@"(?<![\w.])({string.Join('|', classes)})\b");

        // With SettleDisjunction, it is the user who names the constraints to branch on.
        var files = Directory.GetFiles(Path.Combine(Source(), folder), "*.cs", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) != "DisjunctionSearch.cs").ToArray();
        var mentions = files.SelectMany(
            file => mention.Matches(Regex.Replace(File.ReadAllText(file), "//.*", "")),
            (file, match) => $"{Path.GetFileName(file)} names {match.Value}");

        Assert.Contains(nameof(Cumulative), classes);
        Assert.NotEmpty(files);
        Assert.Empty(mentions);
    }

    static string Source([CallerFilePath] string here = "") => Path.Combine(Path.GetDirectoryName(here), "..", "..", "src");

    static IEnumerable<string> Items(string project, string kind) =>
        XDocument.Load(Path.Combine(Source(), project, project + ".csproj")).Descendants(kind)
            .Select(item => item.Attribute("Include")?.Value).OfType<string>();
}
