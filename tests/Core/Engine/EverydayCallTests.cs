namespace CpEngine.Tests.Engine;

/// <summary>Calls as a newcomer writes them, and the slips that a newcomer makes.</summary>
public class EverydayCallTests
{
    [Fact]
    public void ACheckerThatReadsAnUndeclaredVariableIsRefused()
    {
        var model = new Model();
        model.Add(new ForgetfulSum(model.NewIntVar("a", 0, 5), model.NewIntVar("b", 0, 5)));

        var error = Assert.Throws<InvalidOperationException>(() => model.Solve(new() { Workers = 1 }));

        Assert.Contains("ForgetfulSum(a) reads 'b'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ListsOfIntsServeAsValuesOptionsAndWeights()
    {
        int[] values = [1, 3], prices = [0, 7, 0, 4], weights = [10, 1];
        var model = new Model();
        var index = model.NewIntVar("index", values);
        model.Minimize(Expr.WeightedSum([Expr.Element(prices, index), index], weights));

        Assert.Equal(43, model.Solve(new() { Workers = 1 }).Objectives[0].Value);
    }

    [Fact]
    public void ListsOfIntsServeAsSetups()
    {
        int[][] matrix = [[0, 2], [5, 0]];

        Assert.Equal(5, SetupTimes.ByMatrix(matrix, SetupScope.NextTask).Between(1, 0));
        Assert.Equal(2, SetupTimes.ByMatrix([1, 0], matrix, SetupScope.NextTask).Between(1, 0));
        Assert.Equal(2, SetupTimes.ByFamily([0, 1], matrix[0]).Between(0, 1));
    }

    [Fact]
    public void ListsOfIntsServeAsTableRows()
    {
        int[][] rows = [[0, 2], [5, 0], [1, 1]];
        var model = new Model();
        var (x, y) = (model.NewIntVar("x", 0, 5), model.NewIntVar("y", 0, 5));
        model.AddTable([x, y], rows);
        model.AddTable([x], [[0], [5], [5_000_000_000]]);
        model.Add(!new Table([x, y], rows[..1]));

        Assert.Equal(5, Assert.Single(model.EnumerateSolutions())[x]);
    }

    [Fact]
    public void OneMatrixServesAsSetupsAndAsChangeovers()
    {
        int[][] matrix = [[0, 2], [5, 0]];
        var model = new Model();
        var (a, b) = (model.NewInterval("a", 3), model.NewInterval("b", 4));
        model.AddSameState([(a, 0), (b, 1)], matrix);
        model.Add(b.End <= a.Start);
        model.Minimize(a.Start);

        var best = model.Solve(new() { Workers = 1 }).Best;

        Assert.Equal(9, best[a.Start]);
        Assert.True(best.Satisfies(new SameState([(a, 0), (b, 1)], matrix)));
        Assert.True(best.Satisfies(new NoOverlapWithSetups([a, b], SetupTimes.ByMatrix(matrix, SetupScope.AllLaterTasks))));
    }

    [Fact]
    public void DemandsMayComeFromAQuery()
    {
        var model = new Model();
        IntervalVar[] tasks = [model.NewInterval("a", 3), model.NewInterval("b", 4)];
        int[] demands = [2, 2];

        Cumulative[] resources =
        [
            model.AddCumulative(tasks.Select(task => (task, 2)), 3),
            model.AddCumulative(tasks.Select(task => (task, 2L)), 3, "crew"),
            model.AddCumulative(tasks, demands, 3),
            model.AddCumulative(tasks, [2L, 2L], 3, "crew"),
        ];

        Assert.All(resources, resource => Assert.Equal([2L, 2L], resource.Tasks.Select(task => task.Demand.LowerBound)));
    }

    [Fact]
    public void StatisticsPrintTheirParts()
    {
        var model = new Model();
        model.Minimize(model.NewIntVar("x", 1, 5));

        var statistics = model.Solve(new() { Workers = 1 }).Statistics;

        Assert.Contains($"{statistics.Strategies[0].Name} on worker 0", statistics.ToString(), StringComparison.Ordinal);
    }

    sealed class ForgetfulSum(IntVar a, IntVar b) : Constraint(a)
    {
        public override bool IsSatisfiedBy(Solution solution) => solution[a] + solution[b] == 7;
    }
}
