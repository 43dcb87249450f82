namespace CpEngine.Tests.Soundness;

/// <summary>Neither the answer nor the effort depends on the unit of time, its origin, or a far deadline.</summary>
public class HorizonTests
{
    const long Unit = 1_000_000, Origin = 1_000_000_000_000;

    /// <summary>A search that creeps would need a million times this much.</summary>
    static readonly SolveOptions Options = new() { Workers = 1, WorkLimit = 30_000_000 };

    [Fact]
    public void Scaling_and_moving_time_change_neither_the_answer_nor_much_the_work()
    {
        var work = (Plain: 0L, Scaled: 0L, Moved: 0L);
        Assert.All(Effort.Seeds(250), seed =>
        {
            var problem = new ScalableModel(seed);
            var plain = Solve(problem);
            var scaled = Solve(new(seed, unit: Unit));
            var moved = Solve(new(seed, origin: Origin));

            Assert.Equal(Answer(plain), Answer(moved));
            Assert.Equal(Answer(plain), Answer(Solve(new(seed, horizon: 150))));
            if (problem.ScalesExactly)
            {
                Assert.Equal(Answer(plain), Answer(scaled, Unit));
            }
            else if (plain.Best is not null)
            {
                Assert.Equal(SolveStatus.Optimal, scaled.Status);
                Assert.All(
                    plain.Objectives.Take(1), first => Assert.True(scaled.Objectives[0].Value <= first.Value * Unit));
            }

            Assert.InRange(
                Math.Max(scaled.Statistics.Work, moved.Statistics.Work), 0, (4 * plain.Statistics.Work) + 5_000_000);
            work.Plain += plain.Statistics.Work;
            work.Scaled += scaled.Statistics.Work;
            work.Moved += moved.Statistics.Work;
        });

        Assert.InRange(work.Scaled, 0, 2 * work.Plain);
        Assert.InRange(work.Moved, 0, 2 * work.Plain);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void No_lemma_excludes_an_optimal_schedule(int workers)
    {
        var clauses = 0;
        Assert.All(Effort.Seeds(300), seed =>
        {
            // The known optimum comes from a search that goes by bounds alone.
            var model = new ScalableModel(seed, horizon: 60).Model;
            if (model.Solve(Options with { Observer = new EndlessPatience() }).Best is { } optimal)
            {
                var audit = Audit.Run(
                    model, optimal, new() { Workers = workers, Seed = seed, UsesImprover = false }, isImpatient: true);
                Assert.Null(audit.Fault);
                clauses += audit.ClausesOnDifferences;
            }
        });

        Assert.True(clauses > 10, $"Only {clauses} clauses on differences were audited.");
    }

    static SolveResult Solve(ScalableModel problem)
    {
        var result = problem.Model.Solve(Options);
        Assert.True(result.StopReason == StopReason.Completed, $"It stalled on\n{problem.Description}");
        return result;
    }

    static string Answer(SolveResult result, long unit = 1) =>
        $"{result.Status} {string.Join(", ", result.Objectives.Select(objective => (decimal?)objective.Value / unit))}";

    sealed class EndlessPatience : Tree.ISearchObserver
    {
        public int? Patience => int.MaxValue / 2;
    }
}
