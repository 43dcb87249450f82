namespace CpEngine.Tests.Soundness;

/// <summary>Whole solves of random mixes of prices, speeds, batches and crews that pauses free.</summary>
public class TimedModelTests
{
    static readonly SolveOptions Options = new() { Workers = 1, WorkLimit = 30_000_000 };

    [Fact]
    public void No_step_or_lemma_excludes_an_optimal_schedule() => Assert.All(Effort.Seeds(20), seed =>
    {
        // The known optimum is the least of all solutions, which are listed without learning.
        var model = new TimedModel(seed, horizon: 9, mostTasks: 3).Model;
        var cost = model.Objectives[0].Expression;
        var optimal = model.EnumerateSolutions(new() { Learning = false }).MinBy(solution => solution[cost]);
        Assert.Equal(optimal?[cost], model.Solve(Options).Objectives[0].Value);
        if (optimal is not null)
        {
            Assert.Null(Audit.Run(model, optimal, new() { Workers = 1, Seed = seed }, isImpatient: true).Fault);
        }
    });

    /// <summary>A finer unit can do better, since work that ends within a unit is rounded up.</summary>
    [Fact]
    public void Seconds_since_1970_need_no_horizon() => Assert.All(Effort.Seeds(20), seed =>
    {
        const long Hour = 3600, Now = 1_800_000_000;
        var (plain, moved) = (Solve(new(seed)), Solve(new(seed, origin: Now)));
        Assert.Equal((plain.Status, plain.Objectives[0].Value), (moved.Status, moved.Objectives[0].Value));
        Solve(new(seed, Hour, Now));
    });

    static SolveResult Solve(TimedModel problem)
    {
        var result = problem.Model.Solve(Options);
        Assert.True(result.StopReason == StopReason.Completed, $"It stalled on\n{problem.Description}");
        return result;
    }
}
