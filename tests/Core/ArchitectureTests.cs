using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace CpEngine.Tests;

public class ArchitectureTests
{
    static readonly string[] Order = ["Engine", "Propagators", "Search", "Models", "Formats", "FlatZinc", "Testing", "Cli"];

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

    static string Source([CallerFilePath] string here = "") => Path.Combine(Path.GetDirectoryName(here), "..", "..", "src");

    static IEnumerable<string> Items(string project, string kind) =>
        XDocument.Load(Path.Combine(Source(), project, project + ".csproj")).Descendants(kind)
            .Select(item => item.Attribute("Include")?.Value).OfType<string>();
}
