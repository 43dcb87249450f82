using System.Numerics;
using static CpEngine.Models.Tests.SmallCapacityProblems;

namespace CpEngine.Models.Tests;

public class CPathsTests
{
    static readonly string[] Listed = ["3 10 1 2", "3 10 1 6", "3 12 4", "7 11 2", "7 11 6", "7 9 8 5"];
    static readonly CPaths ToyPaths = new(ToyStartsOfCost35, ToyDurations);

    [Fact]
    public void The_toy_schedule_of_cost_35_has_exactly_the_six_published_paths()
    {
        Assert.Equal(35, Toy.TotalTardiness(ToyStartsOfCost35));
        Assert.Equal(Listed, ToyPaths.Enumerate().Select(path => Ids(path)).Order(StringComparer.Ordinal));
        Assert.Equal(6, ToyPaths.Count());
    }

    [Fact]
    public void Draws_reach_every_path_and_nothing_else()
    {
        var random = new Random(1);

        Assert.Equal(Listed, Enumerable.Range(0, 200).Select(_ => Ids(ToyPaths.Draw(random))).Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void An_explosion_of_paths_is_counted_and_listed_lazily()
    {
        const int Layers = 20_000;
        var paths = new CPaths(Enumerable.Range(0, 2 * Layers).Select(job => job / 2L), Enumerable.Repeat(1L, 2 * Layers));

        Assert.Equal(BigInteger.Pow(2, Layers), paths.Count());
        Assert.All(paths.Enumerate().Take(3), path => Assert.Equal(Layers, path.Length));
    }

    [Fact]
    public void Jobs_of_no_duration_lie_on_no_path()
    {
        var paths = new CPaths([3], [0]);

        Assert.Equal(0, paths.Count());
        Assert.Empty(paths.Enumerate());
        Assert.Empty(paths.Draw(new Random(1)));
    }

    [Fact]
    public void Bad_lists_are_refused()
    {
        Assert.Contains("2 starts, but 1 durations", Assert.Throws<ArgumentException>(() => new CPaths([0, 1], [1])).Message);
        Assert.Contains("index 1", Assert.Throws<ArgumentException>(() => new CPaths([0, 1], [1, -1])).Message);
    }

    static string Ids(IEnumerable<int> path) => string.Join(' ', path.Select(job => job + 1));
}
