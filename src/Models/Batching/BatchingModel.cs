using System.Collections.Immutable;
using CpEngine.Models.Batching;

namespace CpEngine.Models;

/// <summary>
/// Jobs of one category run together: an interval for each job, its precedences and deadline, and a <see cref="SameState"/> constraint.
/// Annealing and an exact search over sequences of batches run beside the engine's own.
/// </summary>
/// <remarks>Its schedules are shifted left, unless that would break a constraint or change an objective that you have added.</remarks>
/// <example><code>Schedule schedule = new BatchingModel(problem, ["tardiness", "makespan"]).Solve();</code></example>
public sealed class BatchingModel : SchedulingModel
{
    readonly BatchingProblem problem;
    readonly BatchingFormulation formulation;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The jobs.</param>
    /// <param name="objectives">Any of <c>makespan</c> (the default), <c>tardiness</c> and <c>batches</c>, in priority order.</param>
    /// <exception cref="ArgumentException">An objective is unknown or repeated.</exception>
    /// <exception cref="OverflowException">The tardiness is to be minimised, and could need more digits than the engine has.</exception>
    public BatchingModel(BatchingProblem problem, IEnumerable<string>? objectives = null)
        : base(problem)
    {
        this.problem = problem;
        formulation = new BatchingFormulation(Model, problem);
        Model.AddHeuristic(() => new BatchHeuristic(formulation));
        Optimize(
            objectives,
            new("makespan", formulation.BuildMakespan, Placement.Makespan) { Scale = problem.Scale, IsTime = true },
            new("tardiness", formulation.BuildTardiness, TardinessOf) { Scale = problem.Scale.Times(problem.WeightScale), IsTime = true },
            new("batches", formulation.BuildBatches, placements => formulation.CountBatches(StartsOf(placements))));
    }

    /// <summary>The interval of each job, in the problem's order.</summary>
    public ImmutableArray<IntervalVar> Jobs => formulation.Jobs;

    internal override ScheduledTask Describe(int task)
    {
        var job = problem.Jobs[task];
        return new(job.Name, null, null) { Group = job.Category, Due = job.Due, Deadline = job.Deadline };
    }

    internal override void CheckRules(ScheduleChecker check)
    {
        for (var job = 0; job < Jobs.Length; job++)
        {
            check.Lasts(job, problem.Durations[job]);
            foreach (var predecessor in problem.Predecessors[job])
            {
                check.Precedes(predecessor, job);
            }
        }

        var (placements, latest) = (check.Placements, -1);
        foreach (var job in Enumerable.Range(0, Jobs.Length).Where(job => placements[job].Length > 0).OrderBy(job => placements[job].Start))
        {
            if (latest >= 0 && placements[job].Start < placements[latest].End && problem.CategoryOf[job] != problem.CategoryOf[latest])
            {
                check.Fail($"Tasks {check.Name(latest)} and {check.Name(job)} are of different categories, "
                    + $"but overlap at {check.Time(placements[job].Start)}.");
            }

            latest = latest < 0 || placements[job].End > placements[latest].End ? job : latest;
        }
    }

    private protected override Placement[] Read(Solution solution)
    {
        var starts = formulation.StartsIn(solution);
        var shifted = LeftShift.StartsOf(BatchingJobs.All(problem, countsTardiness: false), LeftShift.BatchesOf(problem, starts));
        if (!shifted.AsSpan().SequenceEqual(starts) && MayReplace(solution, shifted))
        {
            starts = shifted;
        }

        var placements = new Placement[starts.Length];
        for (var job = 0; job < starts.Length; job++)
        {
            placements[job] = new Placement(starts[job], starts[job] + problem.Durations[job]);
        }

        return placements;
    }

    private protected override void Write(Placement[] placements, Assignment start)
    {
        if (Array.TrueForAll(placements, placement => placement.IsScheduled))
        {
            formulation.Assign(StartsOf(placements), start);
        }
        else
        {
            Placement.Place(Jobs, placements, start);
        }
    }

    private protected override Schedule Annotate(Schedule schedule, Placement[] placements)
    {
        var batches = new Measure("batches", formulation.CountBatches(StartsOf(placements)));
        return schedule with
        {
            Measures = problem.Jobs.Any(job => job.Due is not null)
                ? [batches, new("late jobs", schedule.Tasks.Count(task => task.IsLate))]
                : [batches],
        };
    }

    static long[] StartsOf(Placement[] placements) => Array.ConvertAll(placements, placement => placement.Start);

    /// <summary>
    /// A shift to the left worsens none of the model's own objectives, but the user may have added others, or constraints.
    /// </summary>
    bool MayReplace(Solution solution, long[] starts)
    {
        var assignment = solution.ToAssignment();
        formulation.Assign(starts, assignment);
        return Model.Objectives.All(objective => formulation.GoalOf(objective) is not null) && Model.Check(assignment).Count == 0;
    }

    long TardinessOf(Placement[] placements)
    {
        var total = Int128.Zero;
        for (var job = 0; job < placements.Length; job++)
        {
            total += Math.BigMul(problem.Weights[job], Math.Max(0, placements[job].End - problem.Dues[job] ?? 0));
        }

        return long.CreateSaturating(total);
    }
}
