using System.Collections.Immutable;
using CpEngine.Models.Deadlines;

namespace CpEngine.Models;

/// <summary>
/// Most profit before deadlines: a Boolean for each job, and one constraint whose Lagrangian bound fixes jobs by reduced cost.
/// A dynamic programme over the jobs that the bound leaves open runs beside the search.
/// </summary>
/// <remarks>
/// The model has no times: the chosen jobs run in order of deadline, without a pause, which is never worse than another way.
/// </remarks>
/// <example><code>
/// var model = new DeadlinesModel(problem);
/// model.Model.Add(model.Runs[3], "job 3 is promised");
/// Schedule schedule = model.Solve();
/// </code></example>
public sealed class DeadlinesModel : SchedulingModel
{
    const string Machine = "machine";

    readonly DeadlinesProblem problem;
    readonly SortedJobs sorted;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The jobs.</param>
    /// <param name="objectives">Only <c>profit</c>, the default.</param>
    /// <exception cref="ArgumentException">An objective is unknown.</exception>
    public DeadlinesModel(DeadlinesProblem problem, IEnumerable<string>? objectives = null)
        : base(problem)
    {
        this.problem = problem;
        var runs = new BoolVar[problem.TaskCount];
        for (var job = 0; job < runs.Length; job++)
        {
            runs[job] = Model.NewBoolVar(problem.Jobs[job].Name);
            if (problem.Durations[job] > problem.Deadlines[job])
            {
                Model.Add(!runs[job], $"{problem.Jobs[job].Name} cannot end by {ScheduleChecker.Number(problem.Jobs[job].Deadline)}");
            }
        }

        sorted = SortedJobs.Of(problem);
        var inOrder = Array.ConvertAll(sorted.Origins, job => runs[job]);
        Runs = [.. runs];
        Profit = Expr.WeightedSum(inOrder, sorted.Profits);
        var onTime = new OnTimeProfit(sorted, inOrder, Profit);
        Model.Add(onTime, "the jobs that run end by their deadlines, one at a time");
        Model.AddHeuristic(() => new SelectionHeuristic(Model, onTime));

        (MachineNames, HasOptionalTasks) = ([Machine], true);
        Optimize(objectives, new ObjectiveDefinition("profit", () => Profit, ProfitOf) { Scale = problem.ProfitScale, IsMaximized = true });
    }

    /// <summary>Whether each job runs, in the problem's order.</summary>
    public ImmutableArray<BoolVar> Runs { get; }

    /// <summary>What the jobs that run earn, on the problem's <see cref="DeadlinesProblem.ProfitScale"/>.</summary>
    public Expr Profit { get; }

    internal override ScheduledTask Describe(int task) =>
        new(problem.Jobs[task].Name, null, null) { Machine = Machine, Deadline = problem.Jobs[task].Deadline };

    internal override void CheckRules(ScheduleChecker check)
    {
        for (var job = 0; job < Runs.Length; job++)
        {
            check.Lasts(job, problem.Durations[job]);
        }
    }

    private protected override Placement[] Read(Solution solution)
    {
        var (placements, time) = (new Placement[Runs.Length], 0L);
        foreach (var job in sorted.Origins)
        {
            if (solution.IsTrue(Runs[job]))
            {
                placements[job] = new Placement(time, time + problem.Durations[job]);
                time = placements[job].End;
            }
        }

        return placements;
    }

    private protected override void Write(Placement[] placements, Assignment start)
    {
        for (var job = 0; job < placements.Length; job++)
        {
            start.Set(Runs[job], placements[job].IsScheduled);
        }
    }

    private protected override Schedule Annotate(Schedule schedule, Placement[] placements)
    {
        var leftOut = 0;
        foreach (var placement in placements)
        {
            leftOut += placement.IsScheduled ? 0 : 1;
        }

        return schedule with { Measures = [new("jobs left out", leftOut)] };
    }

    long ProfitOf(Placement[] placements)
    {
        var profit = 0L;
        for (var job = 0; job < placements.Length; job++)
        {
            profit += placements[job].IsScheduled ? problem.Profits[job] : 0;
        }

        return profit;
    }
}
