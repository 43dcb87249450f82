using CpEngine.Propagators;
using CpEngine.Testing;
using CpEngine.Tree;

namespace CpEngine.Tests.Projects;

public class ExclusionsTests
{
    [Fact]
    public void Clashes_on_different_resources_and_a_precedence_make_one_machine()
    {
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(0, 4).Select(index => model.NewInterval($"t{index}", 2, deadline: 7))];
        model.Add(tasks[0].End <= tasks[1].Start);
        foreach (var (one, other) in new[] { (0, 2), (0, 3), (1, 2), (1, 3), (2, 3) })
        {
            model.AddCumulative([(tasks[one], 3), (tasks[other], 2)], 4);
        }

        Assert.False(WorkerModel.Build(model.Snapshot(), new()).State.Propagate());
    }

    [Fact]
    public void Clashes_that_the_model_has_ordered_pair_by_pair_make_one_machine()
    {
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(0, 4).Select(i => model.NewInterval($"t{i}", 2, deadline: 7))];
        foreach (var (one, other) in new[] { (0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3) })
        {
            model.AddCumulative([(tasks[one], 3), (tasks[other], 2)], 4);
            model.AddNoOverlap([tasks[one], tasks[other]]);
        }

        Assert.False(WorkerModel.Build(model.Snapshot(), new()).State.Propagate());
    }

    [Fact]
    public void No_solution_is_lost_or_repeated()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var model = RandomModel(seed, count: 4, horizon: 5, CumulativeRules.All);

            Assert.Equal((seed, BruteForce.Solutions(model).Count()), (seed, model.EnumerateSolutions().Count()));
        }
    }

    [Fact]
    public void All_rules_together_prove_the_optimum_of_time_tabling_alone()
    {
        for (var seed = 0; seed < 120; seed++)
        {
            long? Optimum(CumulativeRules rules) => ProjectTreeTests.PlainOptimum(RandomModel(seed, count: 9, horizon: 16, rules));

            Assert.Equal((seed, Optimum(CumulativeRules.None)), (seed, Optimum(CumulativeRules.All)));
        }
    }

    static Model RandomModel(int seed, int count, int horizon, CumulativeRules rules)
    {
        var (model, random) = (new Model(), new Random(seed));
        IntervalVar Draw(int index)
        {
            var (length, presence) = (random.Next(4), random.Next(4) == 0 ? model.NewBoolVar($"on{index}") : null);
            return model.NewElasticInterval($"t{index}", length, length + (random.Next(4) / 3), random.Next(2), horizon, presence);
        }

        IntervalVar[] tasks = [.. Enumerable.Range(0, count).Select(Draw)];
        model.Add(tasks[0].End <= tasks[1].Start);
        model.Add(tasks[random.Next(2)].End <= tasks[2].Start + random.Next(2));
        model.AddNoOverlap(tasks.Where(_ => random.Next(3) == 0));
        foreach (var capacity in new ResourceLimit[] { random.Next(3, 6), StepFunction.Of((0, 4), (3, random.Next(4)), (5, 5)) })
        {
            model.Add(new Cumulative([.. tasks.Select(task => (task, (IntVar)random.Next(4)))], capacity, rules));
        }

        for (var first = 1; seed % 4 == 3 && first < 4; first++)
        {
            model.AddNoOverlap([tasks[first], tasks[1 + (first % 3)]]);
            model.Add(new Cumulative([(tasks[first], 3), (tasks[1 + (first % 3)], 2)], 4, rules));
        }

        model.Minimize(Expr.Max(tasks.Select(task => task.EndOr(0))) - Expr.Sum(tasks.Select(task => task.LengthOr(0))));
        return model;
    }
}
