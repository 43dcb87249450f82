namespace CpEngine.Models.Tests;

public class FlexibleModelTests
{
    static readonly SolveOptions OneWorker = new() { Workers = 1 };
    static readonly FlexibleProblem Small = new([[[new(0, 3), new(1, 5)], [new(2, 2)]], [[new(0, 4)]]]);

    [Fact]
    public void Small_shops_equal_brute_force()
    {
        var random = new Random(1);
        for (var i = 0; i < 60; i++)
        {
            IEnumerable<T> Some<T>(int least, int most, Func<T> draw) =>
                [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => draw())];
            var problem =
                new FlexibleProblem(Some(1, 4, () => Some(0, 2, () => Some(1, 2, () => new Operation(random.Next(3), random.Next(7))))));
            var model = new FlexibleModel(problem);

            var schedule = model.Solve(OneWorker);

            var expected = BruteForce(problem, new int[problem.Jobs.Length], new long[problem.Jobs.Length], new long[3]);
            Assert.Equal((SolveStatus.Optimal, expected), (schedule.Status, schedule.Objectives[0].Value));
            Assert.Empty(model.Check(schedule));
            Assert.Empty(model.Model.Check(model.ToAssignment(schedule)));
        }
    }

    [Fact]
    public void A_side_constraint_can_rule_a_machine_out()
    {
        var model = new FlexibleModel(Small);
        model.Model.Add(!model.Options[0][0][0].Presence);
        model.Model.Add(model.Jobs[0][0].Start >= 1);

        var schedule = model.Solve(OneWorker);

        Assert.Equal((8, "1"), (schedule.Objectives[0].Value, schedule.Tasks[0].Machine));
    }

    [Theory]
    [InlineData("2", 3, "cannot run on machine '2'")]
    [InlineData("1", 3, "should end at 5")]
    public void The_check_names_a_wrong_machine_or_duration(string machine, int end, string fault)
    {
        var schedule = new Schedule { Tasks = [new("", 0, end) { Machine = machine }, new("", 5, 7), new("", 0, 4)] };

        Assert.Contains(fault, Assert.Single(new FlexibleModel(Small).Check(schedule)));
    }

    /// <summary>Appends the operations in every order, on every machine. One of length 0 needs no turn on its machine.</summary>
    static long BruteForce(FlexibleProblem problem, int[] done, long[] jobEnds, long[] machineEnds)
    {
        long? best = null;
        for (var job = 0; job < done.Length; job++)
        {
            foreach (var (machine, duration) in done[job] < problem.Jobs[job].Length ? problem.Jobs[job][done[job]] : [])
            {
                var before = (jobEnds[job], machineEnds[machine]);
                if (duration > 0)
                {
                    jobEnds[job] = machineEnds[machine] = Math.Max(jobEnds[job], machineEnds[machine]) + duration;
                }

                done[job]++;
                best = Math.Min(best ?? long.MaxValue, BruteForce(problem, done, jobEnds, machineEnds));
                done[job]--;
                (jobEnds[job], machineEnds[machine]) = before;
            }
        }

        return best ?? jobEnds.Max();
    }
}
