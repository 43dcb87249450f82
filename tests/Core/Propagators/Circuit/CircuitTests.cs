using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class CircuitTests
{
    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var count = (int)draw.Number(0, 5);
        return new Circuit(draw.Variables(count, count, draw.Flag() ? 0 : -1, Math.Max(1, count - draw.Number(0, 1))));
    }).VerifySeeded(200);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(7, 720)]
    public void Every_round_trip_is_found_once(int nodes, int trips)
    {
        var model = new Model();
        model.AddCircuit([.. Enumerable.Range(0, nodes).Select(node => model.NewIntVar($"next{node}", -1, nodes))]);

        Assert.Equal(trips, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void Two_islands_are_refuted_without_search()
    {
        var model = new Model();
        model.AddCircuit([.. Enumerable.Range(0, 20).Select(node => model.NewIntVar($"next{node}", node / 10 * 10, (node / 10 * 10) + 9))]);

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }
}
