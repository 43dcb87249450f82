namespace CpEngine.Models.Tests.Common;

public sealed class ShopModelTests
{
    static readonly SolveOptions OneWorker = new() { Workers = 1 };

    [Fact]
    public void Job_shops_reach_the_optimum_of_brute_force()
    {
        var random = new Random(1);
        for (var round = 0; round < 40; round++)
        {
            // Routes of any length, with revisits and operations that take no time.
            Operation[][] routes = [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, random.Next(4))
                .Select(_ => new Operation(random.Next(3), random.Next(6))).ToArray())];
            AssertOptimal(new JobShopModel(new JobShopProblem(routes)), Optimum(routes, inOrder: true));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Open_shops_reach_the_optimum_of_brute_force(bool breakSymmetry)
    {
        var random = new Random(2);
        for (var round = 0; round < 40; round++)
        {
            var (jobs, machines) = round % 4 == 0 ? (random.Next(3), random.Next(1, 3)) : (3, 3);
            long[][] durations =
                [.. Enumerable.Range(0, jobs).Select(_ => Enumerable.Range(0, machines).Select(_ => random.NextInt64(9)).ToArray())];
            Operation[][] routes =
                [.. durations.Select(row => row.Select((duration, machine) => new Operation(machine, duration)).ToArray())];
            AssertOptimal(new OpenShopModel(new OpenShopProblem(durations), breakSymmetry: breakSymmetry), Optimum(routes, inOrder: false));
        }
    }

    [Fact]
    public void An_open_shop_schedule_is_valid_and_a_full_start_in_either_direction_of_time()
    {
        var model = new OpenShopModel(new OpenShopProblem([[3, 2, 7], [1, 4, 5], [6, 2, 2]]), breakSymmetry: true);
        var forwards = model.Solve(OneWorker);
        var end = forwards.Objectives[0].Value;
        var backwards =
            forwards with { Tasks = [.. forwards.Tasks.Select(task => task with { Start = end - task.End, End = end - task.Start })] };

        Assert.All([forwards, backwards], schedule =>
        {
            Assert.Empty(model.Check(schedule));
            Assert.Equal(end, model.Solve(new() { TimeLimit = TimeSpan.Zero, Start = model.ToAssignment(schedule) }).Objectives[0].Value);
        });
    }

    static void AssertOptimal(SchedulingModel model, long optimum)
    {
        var schedule = model.Solve(OneWorker);

        Assert.Equal(SolveStatus.Optimal, schedule.Status);
        Assert.Equal((optimum, optimum), (schedule.Objectives[0].Value, schedule.Objectives[0].Bound));
        Assert.Empty(model.Check(schedule));
    }

    /// <summary>Appends the operations in every order that is allowed, each as early as it can go.</summary>
    static long Optimum(Operation[][] routes, bool inOrder)
    {
        var (jobFree, machineFree, best) = (new long[routes.Length], new long[3], long.MaxValue);
        var left = routes.Select(route => route.Where(operation => operation.Duration > 0).ToList()).ToArray();
        Extend(0);
        return best;

        void Extend(long makespan)
        {
            best = left.All(route => route.Count == 0) ? Math.Min(best, makespan) : best;
            for (var job = 0; job < left.Length; job++)
            {
                for (var i = 0; i < Math.Min(left[job].Count, inOrder ? 1 : 3) && makespan < best; i++)
                {
                    var operation = left[job][i];
                    var before = (jobFree[job], machineFree[operation.Machine]);
                    jobFree[job] = machineFree[operation.Machine] = Math.Max(before.Item1, before.Item2) + operation.Duration;
                    left[job].RemoveAt(i);
                    Extend(Math.Max(makespan, jobFree[job]));
                    left[job].Insert(i, operation);
                    (jobFree[job], machineFree[operation.Machine]) = before;
                }
            }
        }
    }
}
