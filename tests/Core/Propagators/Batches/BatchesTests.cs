using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class BatchesTests
{
    static readonly SolveOptions Bounded = new() { Workers = 1, WorkLimit = 30_000_000 };

    /// <summary>The energy rules of the room skip turns, so a fixpoint is not promised.</summary>
    [Fact]
    public void It_obeys_the_laws() => PropagatorLaws.Only(Laws.Soundness, draw => new Batches(
        draw.Many(2, 3, () => (draw.Interval(horizon: 6), draw.Pick(0, 0, 0, 1), draw.Number(0, 2))),
        draw.Number(1, 4))).VerifySeeded(30);

    [Fact]
    public void Two_tasks_obey_all_the_laws() => PropagatorLaws.All(draw =>
        new Batches(draw.Many(2, 2, () => (draw.Interval(), 0, 1L)), room: 2)).VerifySeeded(30);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3600, 1_800_000_000)]
    public void Three_tasks_need_two_batches(long hour, long now)
    {
        var model = new Model();
        var tasks = Enumerable.Range(0, 3).Select(i => model.NewInterval($"t{i}", 4 * hour, release: now)).ToArray();
        var oven = model.AddBatches(tasks.Select(task => (task, 0, 1)), room: 2);
        model.Minimize(Expr.Max(tasks.Select(task => task.End)));

        var result = model.Solve(Bounded);

        Assert.Equal((SolveStatus.Optimal, now + (8 * hour)), (result.Status, result.Objectives[0].Value));
        Assert.Equal([1, 2], oven.In(result.Best).Select(batch => batch.Count).Order());
    }

    [Fact]
    public void The_number_of_batches_that_each_family_needs_proves_a_makespan()
    {
        var model = new Model();
        var tasks =
            Enumerable.Range(0, 39).Select(i => (Task: model.NewInterval($"t{i}", 4 + (i % 3)), i % 3, 1)).ToArray();
        model.AddBatches(tasks, room: 4);
        model.Minimize(Expr.Max(tasks.Select(use => use.Task.End)));

        var result = model.Solve(Bounded);

        Assert.Equal((SolveStatus.Optimal, 4 * (4 + 5 + 6)), (result.Status, result.Objectives[0].Value));
    }

    [Theory]
    [InlineData(true, 6)]
    [InlineData(false, 8)]
    public void A_shorter_task_joins_a_batch_only_if_it_may_stay_in(bool isElastic, long makespan)
    {
        var model = new Model();
        var (loaf, roll) =
            (model.NewInterval("loaf", 5, release: 1), model.NewElasticInterval("roll", 3, isElastic ? null : 3));
        model.AddBatches([(loaf, 0, 1), (roll, 0, 1)], room: 2);
        model.Minimize(Expr.Max(loaf.End, roll.End));
        Assert.Equal(makespan, model.Solve(Bounded).Objectives[0].Value);
    }

    [Fact]
    public void Tasks_that_must_overlap_askew_are_refuted_without_a_horizon()
    {
        var model = new Model();
        var (first, second) = (model.NewInterval("first", 4), model.NewInterval("second", 4));
        model.AddBatches([(first, 0, 1), (second, 0, 1)], room: 2);
        model.Add(first.Start + 1 == second.Start);
        Assert.Equal(SolveStatus.Infeasible, model.Solve(Bounded).Status);
    }

    [Theory]
    [InlineData(-1, 1, 1, "The family of 'loaf' is negative")]
    [InlineData(0, -1, 1, "The size of 'loaf' is -1")]
    [InlineData(0, 1, -1, "The room for a batch is -1")]
    public void Bad_input_is_refused_with_its_cause(int family, long size, long room, string message)
    {
        var loaf = new Model().NewInterval("loaf", 1);
        Assert.StartsWith(
            message, Assert.ThrowsAny<ArgumentException>(() => new Batches([(loaf, family, size)], room)).Message);
    }
}
