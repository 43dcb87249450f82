using CpEngine.Models.Qualification;

namespace CpEngine.Models.Tests;

public class PlanSearchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1_000_000)]
    public void The_exact_search_equals_brute_force_whatever_the_slice(long slice)
    {
        var random = new Random((int)slice);
        for (int i = 0; i < 250; i++)
        {
            var problem = QualificationOracle.RandomProblem(random, mostJobs: 7, leastDuration: i % 5 == 0 ? 0 : 1);
            var plant = Plant.Of(problem);
            var expected = QualificationOracle.FlowFirst(problem);
            var search = new LeastFlowSearch(plant);
            if (expected is { } known && i % 2 == 0)
            {
                search.Consider(known.Flow + random.Next(3));
            }

            while (!search.IsFinished)
            {
                search.Run(slice);
                Assert.True(search.FlowBound <= (expected?.Flow ?? long.MaxValue));
            }

            if (expected is null)
            {
                Assert.Null(search.Best);
                Assert.True(search.FlowBound > plant.Jobs * plant.Horizon);
                continue;
            }

            QualificationOracle.Check(problem, search.Best);
            Assert.Equal(expected, (search.Best.Flow, search.Best.Losses));
            Assert.Equal(expected, (search.FlowBound, search.LossBound));
        }
    }

    [Fact]
    public void Idle_time_saves_every_qualification_that_it_can_at_the_least_flow()
    {
        var random = new Random(2);
        for (int i = 0; i < 300; i++)
        {
            var problem = QualificationOracle.RandomProblem(random, mostJobs: 5);
            var all = QualificationOracle.Sequencings(problem).ToList();
            int[][] sequences = all[random.Next(all.Count)];
            var plan = Plan.Of(Plant.Of(problem), sequences, savesQualifications: true);

            var expected = QualificationOracle.FewestLosses(QualificationOracle.Timings(problem, sequences, idles: true));
            Assert.Equal(expected, plan is null ? null : (plan.Flow, plan.Losses));
            if (plan is not null)
            {
                QualificationOracle.Check(problem, plan);
            }
        }
    }

    [Theory]
    [InlineData(false, 114, 3)]
    [InlineData(true, 159, 0)]
    public void Annealing_finds_the_optima_of_the_example(bool lossesFirst, long flow, int losses)
    {
        var annealing = new Annealing(Plant.Of(QualificationOracle.Example), lossesFirst, seed: 1);
        var budget = new WorkBudget();
        budget.Grant(3_000_000);
        annealing.Run(budget);

        QualificationOracle.Check(QualificationOracle.Example, annealing.Best);
        Assert.Equal((flow, losses), (annealing.Best.Flow, annealing.Best.Losses));
    }

    [Fact]
    public void Starting_plans_obey_the_rules_and_their_moves_add_no_loss()
    {
        var random = new Random(3);
        int found = 0;
        for (int i = 0; i < 300; i++)
        {
            var problem = QualificationOracle.RandomProblem(random, mostJobs: 12);
            var steps = StartingPlans.QualificationCentric(Plant.Of(problem)).ToList();
            Assert.Equal(steps.Select(plan => plan.Losses).OrderDescending(), steps.Select(plan => plan.Losses));
            foreach (var plan in steps.TakeLast(1).Append(StartingPlans.SchedulingCentric(Plant.Of(problem))).OfType<Plan>())
            {
                QualificationOracle.Check(problem, plan);
                found++;
            }
        }

        Assert.InRange(found, 200, 599);
    }

    [Fact]
    public void One_heuristic_stays_with_a_family_and_the_other_takes_the_most_urgent()
    {
        var plant = Plant.Of(new QualificationProblem(1, [new(2, 7, 1, [0]), new(3, 7, 1, [0])], [0, 0, 0, 0, 1, 1]));

        Assert.Equal([0, 0, 0, 1, 0, 1], RoundRobin.SchedulingCentric(plant)[0]);
        Assert.Equal([0, 0, 1, 0, 1, 0], RoundRobin.MostUrgentFirst(plant)[0]);
    }
}
