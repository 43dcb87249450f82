using System.Collections.Immutable;
using CpEngine.Models.SingleMachine;

namespace CpEngine.Models;

/// <summary>Jobs on one machine, for the least makespan, weighted completion time or weighted tardiness.</summary>
/// <remarks>The problem and both formulations are those of the Xpress Kalis example "Sequencing jobs on a single machine".</remarks>
public sealed class SingleMachineModel : SchedulingModel
{
    const string MachineName = "machine";

    readonly SingleMachineProblem problem;
    readonly Sequencing sequencing;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The jobs.</param>
    /// <param name="objectives">In priority order, any of <c>makespan</c> (the default), <c>completion</c> and <c>tardiness</c>.</param>
    /// <param name="formulation">How to state the problem.</param>
    /// <exception cref="ArgumentException">An objective is unknown, or the formulation is too large.</exception>
    /// <exception cref="OverflowException">A weighted sum could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public SingleMachineModel(
        SingleMachineProblem problem,
        IEnumerable<string>? objectives = null,
        SingleMachineFormulation formulation = SingleMachineFormulation.Disjunctive)
        : base(problem)
    {
        (this.problem, MachineNames, Formulation) = (problem, [MachineName], formulation);
        sequencing = formulation switch
        {
            SingleMachineFormulation.Disjunctive => new DisjunctiveSequencing(Model, problem),
            SingleMachineFormulation.Positions => new PositionSequencing(Model, problem),
            _ => throw new ArgumentOutOfRangeException(nameof(formulation), formulation, "There is no such formulation."),
        };
        Minimize(objectives ?? []);
    }

    /// <summary>The interval of each job. In the positions formulation: of each position, and then of each job of duration 0.</summary>
    public ImmutableArray<IntervalVar> Intervals => sequencing.Slots;

    /// <summary>In the positions formulation, the index of the job in each position. Otherwise empty.</summary>
    public ImmutableArray<IntVar> JobAt => (sequencing as PositionSequencing)?.JobAt ?? [];

    /// <summary>The search that the source gives for the formulation, for <see cref="SolveOptions.Search"/>.</summary>
    public Search DocumentedSearch => sequencing.DocumentedSearch;

    /// <summary>Whether a solve that is given no search follows <see cref="DocumentedSearch"/>, in place of the automatic one.</summary>
    public bool UsesDocumentedSearch { get; init; }

    /// <summary>Replaces the objectives, so that the same model can be solved for others.</summary>
    /// <param name="objectives">In priority order, any of <c>makespan</c>, <c>completion</c> and <c>tardiness</c>.</param>
    public void Minimize(params IEnumerable<string> objectives) => Optimize(
        objectives,
        ObjectiveDefinition.Makespan(problem, Intervals.Select(slot => slot.End)),
        WeightedSum("completion", sequencing.Completion, (_, end) => end),
        WeightedSum("tardiness", sequencing.Tardiness, (job, end) => Math.Max(0, end - (problem.Dues[job] ?? end))));

    internal SingleMachineFormulation Formulation { get; }

    internal override ScheduledTask Describe(int task) =>
        new(problem.Jobs[task].Name, null, null)
        {
            Machine = MachineName,
            Release = problem.Jobs[task].Release,
            Due = problem.Jobs[task].Due,
        };

    internal override void CheckRules(ScheduleChecker check)
    {
        for (var job = 0; job < problem.TaskCount; job++)
        {
            check.Lasts(job, problem.Durations[job]);
        }
    }

    internal override SolveOptions Configure(SolveOptions options) =>
        UsesDocumentedSearch ? options with { Search = options.Search ?? DocumentedSearch } : options;

    private protected override Placement[] Read(Solution solution) => sequencing.Read(solution);

    private protected override void Write(Placement[] placements, Assignment start) => sequencing.Write(placements, start);

    ObjectiveDefinition WeightedSum(string name, Func<Expr> build, Func<int, long, long> amount)
    {
        return new(name, BuildWithinRange, placements => long.CreateSaturating(Total(job => placements[job].End)))
        {
            Scale = problem.Scale.Times(problem.WeightScale),
            IsTime = true,
        };

        Int128 Total(Func<int, long> endOf) =>
            Enumerable.Range(0, problem.TaskCount)
                .Aggregate(Int128.Zero, (sum, job) => sum + Math.BigMul(problem.Weights[job], amount(job, endOf(job))));

        Expr BuildWithinRange()
        {
            var lastEnd = problem.Releases.DefaultIfEmpty().Max() + problem.Durations.Sum();
            return Total(_ => lastEnd) <= Limits.MaxValue
                ? build()
                : throw new OverflowException($"The {name} could exceed {Limits.MaxValue} units. Use smaller weights or fewer decimals.");
        }
    }
}
