using System.Collections.Immutable;
using System.Globalization;
using CpEngine.Models.Qualification;

namespace CpEngine.Models;

/// <summary>
/// Flow time on parallel machines that lose their qualifications, after Nattaf and Malapert,
/// "Filtering rules for flow time minimization in a Parallel Machine Scheduling Problem" (2020).
/// </summary>
/// <remarks>
/// The jobs of a family are identical, so they start in the problem's order: its k-th job is the k-th of the family to start.
/// </remarks>
public sealed class QualificationModel : SchedulingModel
{
    readonly QualificationProblem problem;
    readonly IntervalFormulation formulation;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The families and machines.</param>
    /// <param name="objectives">
    /// <c>flow</c> and <c>losses</c> in priority order, by default that one; or one sum that is weighted to give the same priority,
    /// <c>weighted-flow-losses</c> or <c>weighted-losses-flow</c>.
    /// </param>
    /// <param name="options">The rules and the search.</param>
    /// <exception cref="ArgumentException">An objective is unknown.</exception>
    /// <exception cref="OverflowException">The flow could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public QualificationModel(QualificationProblem problem, IEnumerable<string>? objectives = null, QualificationOptions? options = null)
        : base(problem)
    {
        Options = options ??= new();
        this.problem = problem;
        MachineNames = [.. Enumerable.Range(0, problem.MachineCount).Select(Number)];
        formulation = new IntervalFormulation(Model, problem, options);
        Optimize(
            objectives?.ToArray() is { Length: > 0 } given ? given : ["flow", "losses"],
            new("flow", () => Flow, FlowOf) { Scale = problem.Scale, IsTime = true },
            new("losses", () => Losses, LossesOf),
            new("weighted-flow-losses", () => formulation.FlowFirst, all => Weighted(all, formulation.FlowWeight, 1)),
            new("weighted-losses-flow", () => formulation.LossesFirst, all => Weighted(all, 1, formulation.LossWeight)));

        if (problem.TaskCount > 0)
        {
            AddHeuristics(options);
        }
    }

    /// <summary>The interval of each job, whichever machine runs it, in the problem's order.</summary>
    public ImmutableArray<IntervalVar> Jobs => formulation.Jobs;

    /// <summary>Each machine's jobs, flow and counts.</summary>
    public ImmutableArray<FlowTime> Machines => formulation.Machines;

    /// <summary>The sum of the jobs' ends.</summary>
    public Expr Flow => formulation.Flow;

    /// <summary>The number of qualifications that lapse before the last job ends.</summary>
    public Expr Losses => formulation.Losses;

    /// <summary>Whether a job runs on a machine; the constant false if the machine is not qualified for it.</summary>
    public BoolVar RunsOn(int job, int machine) => formulation.CopyOn(job, machine)?.Presence ?? BoolVar.False;

    internal QualificationOptions Options { get; }

    internal override ScheduledTask Describe(int task) => new(Jobs[task].Name, null, null) { Group = Number(problem.FamilyOf[task]) };

    internal override void CheckRules(ScheduleChecker check) => new Timeline(problem, check.Placements).Check(check);

    private protected override Placement[] Read(Solution solution) => formulation.Read(solution);

    private protected override void Write(Placement[] placements, Assignment start) => formulation.Write(placements, start);

    private protected override Schedule Annotate(Schedule schedule, Placement[] placements)
    {
        var (timeline, scale) = (new Timeline(problem, placements), problem.Scale);
        ImmutableArray<LostQualification> lost =
        [
            .. from loss in timeline.Lost()
               select new LostQualification(Number(loss.Family), Number(loss.Machine), scale.ToDecimal(loss.Time)),
        ];
        return schedule with
        {
            Tasks = [.. schedule.Tasks.Zip(timeline.Setups(), (task, setup) => task with { Setup = scale.ToDecimal(setup) })],
            LostQualifications = lost,
            Measures =
            [
                new("flow", scale.ToDecimal(FlowOf(placements))) { IsTime = true },
                new("losses", lost.Length),
                new("makespan", scale.ToDecimal(Placement.Makespan(placements))) { IsTime = true },
            ],
        };
    }

    static string Number(int index) => index.ToString(CultureInfo.InvariantCulture);

    static long FlowOf(Placement[] placements) => placements.Sum(placement => placement.End);

    long LossesOf(Placement[] placements) => new Timeline(problem, placements).Lost().Count();

    long Weighted(Placement[] placements, long flowWeight, long lossWeight) =>
        checked((flowWeight * FlowOf(placements)) + (lossWeight * LossesOf(placements)));

    void AddHeuristics(QualificationOptions options)
    {
        Model.AddHeuristic(() => new StartingHeuristic(formulation));
        if (options.UsesDocumentedSearch)
        {
            return;
        }

        Model.AddHeuristic(() => new AnnealingHeuristic(formulation));
        if (LoadTable.Suits(formulation.Plant))
        {
            Model.AddHeuristic(() => new LeastFlowHeuristic(formulation));
        }
    }
}
