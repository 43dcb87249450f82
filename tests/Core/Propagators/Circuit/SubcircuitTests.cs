using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class SubcircuitTests
{
    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var count = (int)draw.Number(0, 5);
        return new Subcircuit(draw.Variables(count, count, draw.Flag() ? 0 : -1, Math.Max(1, count - 1)));
    }).VerifySeeded(40);

    /// <summary>One with no node, and (k − 1)! for each set of k ≥ 2 nodes.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(5, 1 + 10 + 20 + 30 + 24)]
    public void Every_round_trip_is_found_once(int nodes, int trips)
    {
        var model = new Model();
        model.AddSubcircuit([.. Enumerable.Range(0, nodes).Select(node => model.NewIntVar($"next{node}", -1, nodes))]);

        Assert.Equal(trips, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void Visits_on_two_islands_are_refuted_without_search()
    {
        var model = new Model();
        IntVar[] next = [.. Enumerable.Range(0, 20)
            .Select(node => model.NewIntVar($"next{node}", node / 10 * 10, (node / 10 * 10) + 9))];
        model.AddSubcircuit(next);
        model.Add(next[3] != 3 & next[15] != 15);

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }
}
