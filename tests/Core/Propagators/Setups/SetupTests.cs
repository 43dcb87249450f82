using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class SetupTests
{
    static readonly long[][] Detour = [[0, 0, 9], [9, 0, 0], [9, 9, 0]];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Family_setups_obey_the_laws(bool usesPairs) => PropagatorLaws.All(draw =>
    {
        var tasks = draw.Intervals(0, 4, horizon: 9, maxLength: 2);
        var setups = SetupTimes.ByFamily(Families(draw, tasks), draw.Many(3, 3, () => draw.Number(0, 2)));
        return new NoOverlapWithSetups(tasks, setups) { MayUsePairs = usesPairs };
    }).VerifySeeded(30);

    [Theory]
    [InlineData(SetupScope.NextTask, true)]
    [InlineData(SetupScope.NextTask, false)]
    [InlineData(SetupScope.AllLaterTasks, true)]
    [InlineData(SetupScope.AllLaterTasks, false)]
    public void Matrix_setups_obey_the_laws(SetupScope scope, bool usesPairs) => PropagatorLaws.All(draw =>
    {
        var tasks = draw.Intervals(2, 4, horizon: 8, maxLength: 2);
        var matrix = draw.Many(3, 3, () => draw.Many(3, 3, () => draw.Pick(0L, 0, 1, 4)));
        return new NoOverlapWithSetups(tasks, SetupTimes.ByMatrix(Families(draw, tasks), matrix, scope)) { MayUsePairs = usesPairs };
    }).VerifySeeded(30);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void First_setups_obey_the_laws(bool usesPairs) => PropagatorLaws.All(draw =>
    {
        var tasks = draw.Intervals(1, 3, horizon: 8, maxLength: 2);
        return new NoOverlapWithSetups(tasks, SequenceLawTests.Setups(draw, tasks)) { MayUsePairs = usesPairs };
    }).VerifySeeded(12);

    [Theory]
    [InlineData(SetupScope.NextTask, 3)]
    [InlineData(SetupScope.AllLaterTasks, 11)]
    public void The_scopes_differ_where_a_detour_is_quicker(SetupScope scope, long makespan)
    {
        var model = new Model();
        IntervalVar[] tasks = [model.NewInterval("a", 1), model.NewInterval("b", 1), model.NewInterval("c", 1)];
        var machine = model.AddNoOverlapWithSetups(tasks, SetupTimes.ByMatrix(Detour, scope));
        model.Add(tasks[0].Start == 0);
        model.Minimize(Expr.Max(tasks.Select(task => task.End)));

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Optimal, makespan), (result.Status, result.Best[tasks[2].End]));
        Assert.Equal(tasks, machine.SequenceIn(result.Best));
    }

    [Fact]
    public void A_machine_may_stay_empty()
    {
        var model = new Model();
        var task = model.NewInterval("task", 3);
        IntervalVar[] options = [model.NewOptionalInterval("left", 3), model.NewOptionalInterval("right", 3)];
        model.AddAlternative(task, options);
        var machines = Array.ConvertAll(options, option => model.AddNoOverlapWithSetups([option], SetupTimes.ByFamily([0], [1])));
        model.Minimize(task.End);

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Optimal, 3), (result.Status, result.Best[task.End]));
        Assert.Equal([0, 1], machines.Select(machine => machine.SequenceIn(result.Best).Count).Order());
    }

    [Fact]
    public void A_machine_too_large_for_order_booleans_is_scheduled()
    {
        var model = new Model();
        var tasks = Enumerable.Range(0, 300).Select(i => model.NewInterval($"t{i}", 1 + (i % 4))).ToList();
        model.AddNoOverlapWithSetups(tasks, SetupTimes.ByFamily(tasks.Select((_, i) => i % 3), [1, 2, 3]));

        var result = model.Solve(new() { Workers = 1 });

        Assert.Empty(model.Check(result.Best));
    }

    [Fact]
    public void Bad_setups_are_refused_with_their_place()
    {
        static string Message(Func<object> create) => Assert.Throws<ArgumentException>(create).Message;

        Assert.Contains("Task 1 is of family 2", Message(() => SetupTimes.ByFamily([0, 2], [1, 1])));
        Assert.Contains("of family 1 is -1", Message(() => SetupTimes.ByFamily([0], [1, -1])));
        Assert.Contains("from 1 to 0 is -3", Message(() => SetupTimes.ByMatrix([[0, 1], [-3, 0]], SetupScope.NextTask)));
        Assert.Contains("row 1 has 1 entries", Message(() => SetupTimes.ByMatrix([[0, 1], [1]], SetupScope.NextTask)));
        Assert.Contains("0 tasks, but its setups are for 1", Message(() => new NoOverlapWithSetups([], SetupTimes.ByFamily([0], [1]))));
    }

    static int[] Families(Draw draw, IntervalVar[] tasks) => Array.ConvertAll(tasks, _ => (int)draw.Number(0, 2));
}
