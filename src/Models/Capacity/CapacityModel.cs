using System.Collections.Immutable;
using CpEngine.Models.Charging;

namespace CpEngine.Models;

/// <summary>How a <see cref="CapacityModel"/> states the capacity.</summary>
public enum CapacityFormulation
{
    /// <summary>One cumulative constraint, whose capacity is a step function.</summary>
    Cumulative,

    /// <summary>
    /// A Boolean for each job and start time, for small problems. Its horizon is safe only for the problem as it is given.
    /// </summary>
    TimeIndexed,
}

/// <summary>Total tardiness under a capacity that changes over time, as in charging electric vehicles (Valouxis et al., 2022).</summary>
/// <remarks>Three improvement procedures of its own take turns with the automatic search.</remarks>
public sealed class CapacityModel : SchedulingModel
{
    /// <summary>Past these sizes the time-indexed formulation would take seconds to build and never finish.</summary>
    internal const int MaxTimeIndexedStarts = 50_000, MaxTimeIndexedTerms = 1_000_000;

    readonly CapacityProblem problem;
    readonly CapacityEncoding encoding;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The jobs and the profile.</param>
    /// <param name="objectives">Only <c>tardiness</c>, the default.</param>
    /// <param name="formulation">How to state the capacity.</param>
    /// <param name="useDueTimesRule">
    /// Starts equally long jobs in order of due time, which speeds up proofs. It can lose the optimum if you add constraints of your own.
    /// </param>
    /// <exception cref="ArgumentException">An objective or the formulation is unknown.</exception>
    /// <exception cref="NotSupportedException">The problem is too large for the time-indexed formulation.</exception>
    public CapacityModel(
        CapacityProblem problem,
        IEnumerable<string>? objectives = null,
        CapacityFormulation formulation = CapacityFormulation.Cumulative,
        bool useDueTimesRule = false)
        : base(problem)
    {
        (this.problem, Formulation, UsesDueTimesRule) = (problem, formulation, useDueTimesRule);
        encoding = Enum.IsDefined(formulation)
            ? new(Model, problem, formulation, useDueTimesRule)
            : throw new ArgumentOutOfRangeException(nameof(formulation));
        ImmutableArray<ResourceLevel> steps = [.. problem.Steps.Select(step => new ResourceLevel(step.From, step.Capacity))];
        Resources = [new("capacity", steps, [.. problem.Jobs.Select(_ => 1L)])];
        Optimize(objectives, new ObjectiveDefinition("tardiness", () => encoding.Tardiness, TardinessOf) { IsTime = true });
        if (encoding.Jobs is { Count: > 0, HasSafeSums: true })
        {
            Model.AddHeuristic(() => new PathHeuristic(encoding));
        }
    }

    /// <summary>The interval of each job.</summary>
    public ImmutableArray<IntervalVar> Jobs => encoding.Intervals;

    /// <summary>
    /// The time at which the total duration runs out when it is poured under the profile from time 0. No schedule ends earlier.
    /// It is null when the capacity ends first, and so no schedule exists.
    /// </summary>
    public long? IdealDuration => encoding.Jobs.IdealDuration();

    /// <summary>The C-paths of a solution, with jobs numbered as in <see cref="Jobs"/>.</summary>
    public CPaths PathsIn(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return new(Jobs.Select(job => solution[job.Start]), problem.Durations);
    }

    internal CapacityFormulation Formulation { get; }

    internal bool UsesDueTimesRule { get; }

    internal override ScheduledTask Describe(int task) => new(problem.Jobs[task].Name, null, null) { Due = problem.Dues[task] };

    internal override void CheckRules(ScheduleChecker check)
    {
        for (var job = 0; job < problem.TaskCount; job++)
        {
            check.Lasts(job, problem.Durations[job]);
        }
    }

    private protected override Placement[] Read(Solution solution) => Placement.Of(Jobs, solution);

    private protected override void Write(Placement[] placements, Assignment start) => encoding.Write(placements, start);

    private protected override Schedule Annotate(Schedule schedule, Placement[] placements) => schedule with
    {
        Measures =
        [
            new("makespan", Placement.Makespan(placements)) { IsTime = true },
            new("ideal duration", IdealDuration ?? 0) { IsTime = true },
        ],
    };

    long TardinessOf(Placement[] placements) => placements.Zip(problem.Dues, (placement, due) => Math.Max(0, placement.End - due)).Sum();
}
