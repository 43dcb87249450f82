using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class BinPackingTests
{
    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(draw => new BinPacking(
        draw.Many(0, 4, () => (draw.Variable(draw.Number(-1, 0), 2), draw.Number(0, 3))), draw.Variables(0, 3, 0, 4)))
        .VerifySeeded(40);

    [Fact]
    public void Obeys_the_laws_where_room_is_scarce() => PropagatorLaws.All(draw =>
    {
        var items = draw.Many(3, 4, () => (draw.Model.NewIntVar("bin", 0, 1), draw.Number(1, 3)));
        draw.Model.AddBinPacking(items, draw.Many(2, 2, () => draw.Number(3, 5)));
    }).VerifySeeded(25);

    [Theory]
    [InlineData(21, 4, 0)]
    [InlineData(12, 6, 9)]
    public void Items_that_fit_only_by_their_total_are_refuted_without_search(int count, long size, int gaps)
    {
        var model = new Model();
        long[] capacities = [.. Enumerable.Repeat(11L, 10), .. Enumerable.Repeat(5L, gaps)];
        model.AddBinPacking(
            Enumerable.Range(0, count).Select(i => (model.NewIntVar($"x{i}", 0, 99), size)), capacities);

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void The_loads_can_be_balanced()
    {
        var model = new Model();
        int[] sizes = [7, 5, 4, 4, 3, 2, 2];
        var packing = model.AddBinPacking(sizes.Select(size => (model.NewIntVar("bin", 0, 2), size)), [20, 20, 5]);
        model.Minimize(Expr.Max(packing.Loads));

        var best = model.Solve(new() { Workers = 1 }).Best;

        Assert.Equal([11, 11, 5], packing.Loads.Select(load => best[load]));
    }

    [Fact]
    public void Negative_and_huge_amounts_are_refused()
    {
        var model = new Model();
        var size = Assert.Throws<ArgumentOutOfRangeException>(() => model.AddBinPacking([(0, 1), (0, -2)], [5]));
        var capacity = Assert.Throws<ArgumentOutOfRangeException>(() => model.AddBinPacking([(0, 1)], [5, -1]));

        Assert.StartsWith("Item 1", size.Message, StringComparison.Ordinal);
        Assert.StartsWith("Bin 1", capacity.Message, StringComparison.Ordinal);
        Assert.Throws<OverflowException>(() => model.AddBinPacking([(0, long.MaxValue), (0, long.MaxValue)], [5]));
        Assert.Equal(0, model.VariableCount);
    }
}
