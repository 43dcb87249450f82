using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class SameStateTests
{
    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Obeys_the_laws(bool hasPairs, bool hasChangeovers) => PropagatorLaws.All(draw =>
    {
        var intervals = draw.Intervals(0, 4, draw.Pick(IntervalFeatures.All, IntervalFeatures.None), horizon: 8);
        return Create(WithStates(draw, intervals), hasChangeovers ? Changeovers(draw) : null, hasPairs ? 100 : -1);
    }).VerifySeeded(60);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_interval_may_be_listed_twice(bool hasPairs) => PropagatorLaws.All(draw =>
    {
        var intervals = draw.Intervals(1, 2, horizon: 6);
        return Create(WithStates(draw, [.. intervals, intervals[0]]), draw.Flag() ? Changeovers(draw) : null, hasPairs ? 100 : -1);
    }).VerifySeeded(30);

    [Fact]
    public void The_sweep_is_as_strong_as_a_disjunction_for_each_pair() => PropagatorLaws.AtLeastAsStrong(
        draw => (
            Tasks: WithStates(draw, draw.Intervals(2, 4, IntervalFeatures.None, horizon: 10)),
            Times: draw.Flag() ? Changeovers(draw) : null),
        drawn => Create(drawn.Tasks, drawn.Times, maxPairs: -1),
        drawn => ByPairs(drawn.Tasks, drawn.Times)).VerifySeeded();

    [Fact]
    public void It_means_a_disjunction_for_each_pair()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var (random, model) = (new Random(seed), new Model());
            var tasks = Enumerable.Range(0, 4)
                .Select(i =>
                    (model.NewInterval($"t{i}", random.Next(4), 0, 6, i == 0 ? model.NewBoolVar("p") : null), random.Next(3))).ToArray();
            long[][] times = seed % 2 == 0 ? null : [[0, random.Next(4), 0], [1, 0, 0], [random.Next(3), 0, 0]];
            var (constraint, pairs) = (new SameState(tasks, times), ByPairs(tasks, times));
            Assert.All(BruteForce.Solutions(model), solution => Assert.Equal(solution.Satisfies(pairs), solution.Satisfies(constraint)));
        }
    }

    [Theory]
    [InlineData(0, false, 5)]
    [InlineData(1, true, 1)]
    [InlineData(1, false, 1)]
    public void Empty_and_absent_intervals_conflict_with_nothing(long length, bool isOptional, int solutions)
    {
        var model = new Model();
        var start = model.NewIntVar("m", isOptional ? 1 : 0, isOptional ? 1 : 4);
        var other = model.NewIntervalAt("b", start, length, isOptional ? model.NewBoolVar("p") : null);
        model.AddSameState([(model.NewInterval("a", 4, 0, 4), 0), (other, 1)]);
        Assert.Equal(solutions, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void It_holds_of_nothing()
    {
        var model = new Model();
        model.NewIntVar("x", 0, 1);
        model.AddSameState([]);
        Assert.Equal(2, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void Changeovers_decide_the_order()
    {
        var model = new Model();
        var (bread, rolls, meringue) = (model.NewInterval("bread", 40), model.NewInterval("rolls", 15), model.NewInterval("meringue", 60));
        model.AddSameState([(bread, 0), (rolls, 0), (meringue, 1)], [[0, 20], [5, 0]], "oven");
        model.Minimize(Expr.Max(bread.End, rolls.End, meringue.End));
        var result = model.Solve(new() { Workers = 1 });
        Assert.Equal((SolveStatus.Optimal, 105, 0), (result.Status, result.Objectives[0].Value, result.Best[meringue.Start]));
    }

    [Fact]
    public void A_thousand_intervals_need_no_pairs()
    {
        var model = new Model();
        var constraint = model.AddSameState(Enumerable.Range(0, 1000).Select(i => (model.NewInterval($"t{i}", 1 + (i % 7)), i % 10)));
        Assert.False(constraint.HasOrderBooleans);
        Assert.True(model.Solve(new() { Workers = 1 }).Best.Satisfies(constraint));
    }

    [Fact]
    public void Bad_states_and_changeovers_are_named()
    {
        var task = new Model().NewInterval("bake", 1);
        Assert.Contains("'bake', -1, is negative", Refusal(-1, null));
        Assert.Contains("'bake', 1, has no row", Refusal(1, [[0]]));
        Assert.Contains("2 rows, but row 1 has 1 entries", Refusal(0, [[0, 0], [0]]));
        Assert.Contains("from state 0 to 0 is 3", Refusal(0, [[3]]));
        Assert.Contains("from state 1 to 0 is -2", Refusal(0, [[0, 0], [-2, 0]]));

        string Refusal(int state, long[][] times) => Assert.Throws<ArgumentException>(() => new SameState([(task, state)], times)).Message;
    }

    static SameState Create((IntervalVar, int)[] tasks, long[][] times, long maxPairs) =>
        new(tasks, StateNumbering.Square(times), maxPairs);

    static (IntervalVar, int)[] WithStates(Draw draw, IntervalVar[] intervals) =>
        Array.ConvertAll(intervals, interval => (interval, (int)draw.Number(0, 2)));

    static long[][] Changeovers(Draw draw) =>
    [
        [0, draw.Number(0, 2), draw.Number(0, 3)],
        [draw.Number(0, 1), 0, draw.Number(0, 1)],
        [draw.Number(0, 2), draw.Number(0, 1), 0],
    ];

    static Constraint ByPairs((IntervalVar Interval, int State)[] tasks, long[][] times) => Constraint.All(
        from i in Enumerable.Range(0, tasks.Length)
        from b in tasks[..i]
        let a = tasks[i]
        where a.State != b.State && a.Interval.Length.LowerBound > 0 && b.Interval.Length.LowerBound > 0
        select (a.Interval.End + (times?[a.State][b.State] ?? 0) <= b.Interval.Start)
            | (b.Interval.End + (times?[b.State][a.State] ?? 0) <= a.Interval.Start));
}
