using CpEngine.Extending;

namespace CpEngine.Models.Deadlines;

/// <summary>The chosen jobs are all on time when they run in order of deadline, and they earn at least <paramref name="profit"/>.</summary>
/// <param name="jobs">The jobs.</param>
/// <param name="runs">Whether the job at each position is chosen.</param>
/// <param name="profit">What they must earn.</param>
internal sealed class OnTimeProfit(SortedJobs jobs, BoolVar[] runs, Expr profit) : Constraint([profit, .. runs])
{
    public static Codec Codec => Codec.Of<OnTimeProfit>(
        "deadlines.on-time-profit",
        (writer, rule) =>
        {
            writer.Part(rule.Jobs);
            writer.List(rule.Runs, writer.Part);
            writer.Part(rule.Profit);
        },
        reader =>
        {
            var sorted = reader.Part<SortedJobs>();
            return new(sorted, reader.Exactly(sorted.Count, reader.Part<BoolVar>), reader.Part<Expr>());
        });

    public SortedJobs Jobs => jobs;

    public IReadOnlyList<BoolVar> Runs => runs;

    public Expr Profit => profit;

    public override bool IsSatisfiedBy(Solution solution)
    {
        var (time, earned) = (0L, 0L);
        for (var j = 0; j < runs.Length; j++)
        {
            if (solution.IsTrue(runs[j]))
            {
                (time, earned) = (time + jobs.Durations[j], earned + jobs.Profits[j]);
                if (time > jobs.Deadlines[j])
                {
                    return false;
                }
            }
        }

        return earned >= solution[profit];
    }

    public override void Post(Setup setup) =>
        setup.Add(new LagrangianPropagator(jobs, Array.ConvertAll(runs, run => (Literal)run), setup.View(profit), setup.NewTrailedValue()));
}
