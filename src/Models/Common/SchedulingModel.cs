using System.Collections.Immutable;
using System.Runtime.InteropServices;
using CpEngine.Extending;

namespace CpEngine.Models;

/// <summary>
/// A ready-made model of one problem. Solve it as it is, or add your own constraints to <see cref="Model"/> first.
/// It translates between the engine's solutions and <see cref="Schedule"/>s in the problem's names and units.
/// </summary>
/// <example><code>
/// var shop = new JobShopModel(problem);
/// shop.Model.Add(shop.Jobs[2][0].Start >= 10);
/// Schedule schedule = shop.Solve(new() { TimeLimit = TimeSpan.FromSeconds(10) });
/// </code></example>
public abstract class SchedulingModel
{
    /// <summary>The objectives that were chosen, each with a <c>Build</c> that now returns the expression already built.</summary>
    readonly List<ObjectiveDefinition> chosen = [];

    /// <summary>A derived constructor fills <see cref="Model"/>, then calls <see cref="Optimize"/>.</summary>
    private protected SchedulingModel(SchedulingProblem problem) => Problem = problem ?? throw new ArgumentNullException(nameof(problem));

    /// <summary>
    /// What <see cref="ModelFile"/> needs for the constraints and heuristics of the ready-made models.
    /// </summary>
    public static IReadOnlyList<Codec> Codecs => ReadyMadeCodecs.All;

    /// <summary>The problem that it models.</summary>
    public SchedulingProblem Problem { get; }

    /// <summary>The variables, constraints and objectives. Times are in engine units: see <see cref="SchedulingProblem.Scale"/>.</summary>
    public Model Model { get; } = new();

    /// <summary>The model's name in the tool and in saved schedules, such as <c>jobshop</c>.</summary>
    public string Name => Problem.Kind switch
    {
        ProblemKind.JobShop => "jobshop",
        ProblemKind.OpenShop => "openshop",
        ProblemKind.Flexible => "flexible",
        ProblemKind.Project => "project",
        ProblemKind.SingleMachine => "single",
        ProblemKind.Deadlines => "deadlines",
        ProblemKind.Batching => "batching",
        ProblemKind.Capacity => "capacity",
        ProblemKind.Plant => "plant",
        _ => "qualification",
    };

    /// <summary>The names of the machines, in the order of <see cref="Placement.Machine"/>. Each runs one task at a time.</summary>
    internal ImmutableArray<string> MachineNames { get; private protected init; } = [];

    /// <summary>The resources that tasks share. Schedules show them, and <see cref="Check"/> holds them to their capacity.</summary>
    internal ImmutableArray<ResourceProfile> Resources { get; private protected init; } = [];

    /// <summary>Whether a schedule may leave tasks out.</summary>
    internal bool HasOptionalTasks { get; private protected init; }

    /// <summary>Every objective that the model offers, chosen or not.</summary>
    internal ObjectiveDefinition[] Offered { get; private set; } = [];

    /// <summary>The names of the objectives that were chosen, in priority order.</summary>
    internal IEnumerable<string> Chosen => chosen.Select(definition => definition.Name);

    /// <summary>Finds the best schedule. Cancelling is not an error: it returns the best so far.</summary>
    /// <param name="options">Limits, workers and seed. To resume from a schedule, set its start with <see cref="ToAssignment"/>.</param>
    /// <param name="progress">Receives each better value and bound in the problem's units, on a worker's thread.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public Schedule Solve(
        SolveOptions? options = null, IProgress<ScheduleProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        var search = new ScheduleSearch(this, Configure(options ?? new()), progress);
        return search.Finish(Model.Solve(search.Options, cancellationToken));
    }

    /// <summary>As <see cref="Solve"/>, on threads of its own.</summary>
    /// <inheritdoc cref="Solve" path="/param"/>
    public async Task<Schedule> SolveAsync(
        SolveOptions? options = null, IProgress<ScheduleProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        var search = new ScheduleSearch(this, Configure(options ?? new()), progress);
        return search.Finish(await Model.SolveAsync(search.Options, cancellationToken).ConfigureAwait(false));
    }

    /// <summary>Says why there is no schedule: finds rules, releases and deadlines that cannot all hold.</summary>
    /// <param name="options">Of these it heeds the assumptions, the time limit, the workers and the seed.</param>
    /// <param name="formatTime">Writes a moment; by default as a number.</param>
    /// <param name="cancellationToken">Stops the search. The rules found so far are returned, marked as not minimal.</param>
    /// <returns>Null if there is a schedule, or if time ran out before it was proved that there is none.</returns>
    public ScheduleConflict? FindConflict(
        SolveOptions? options = null, Func<decimal, string>? formatTime = null, CancellationToken cancellationToken = default) =>
        Model.FindConflict(options, cancellationToken) is { } conflict
            ? new ConflictWording(this, formatTime ?? Problem.FormatTime).Of(conflict)
            : null;

    /// <summary>
    /// As <see cref="FindConflict"/>, but tells a problem that has a schedule from a search that was stopped.
    /// </summary>
    /// <inheritdoc cref="FindConflict" path="/param"/>
    /// <returns>
    /// A feasible schedule, which need not be good; an infeasible one with its <see cref="Schedule.Conflict"/>; or one
    /// whose status is unknown.
    /// </returns>
    public Schedule Diagnose(
        SolveOptions? options = null,
        Func<decimal, string>? formatTime = null,
        CancellationToken cancellationToken = default)
    {
        var found = Model.Diagnose(options, cancellationToken);
        return (found.Solution is { } solution ? ToSchedule(solution) : new Schedule { ModelName = Name }) with
        {
            Status = found.Status,
            StopReason = found.StopReason,
            Conflict = found.Conflict is { } conflict
                ? new ConflictWording(this, formatTime ?? Problem.FormatTime).Of(conflict)
                : null,
        };
    }

    /// <summary>Turns the result of solving <see cref="Model"/>, with its present objectives, into a schedule with bounds.</summary>
    public Schedule ToSchedule(SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        var definitions = Definitions();
        if (definitions.Length != result.Objectives.Count)
        {
            throw new ArgumentException("The model's objectives have changed since it was solved.", nameof(result));
        }

        var schedule = result.Best is { } best ? ToSchedule(best) : new Schedule { ModelName = Name };
        var objectives = new ObjectiveValue[definitions.Length];
        for (var i = 0; i < objectives.Length; i++)
        {
            var proved = definitions[i].Report(value: null, result.Status == SolveStatus.Infeasible ? null : result.Objectives[i].Bound);
            objectives[i] = result.Best is null ? proved : proved with { Value = schedule.Objectives[i].Value };
        }

        return schedule.WithOutcome(result) with { Objectives = [.. objectives] };
    }

    /// <summary>Turns a solution of <see cref="Model"/> into a feasible schedule.</summary>
    public Schedule ToSchedule(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        var placements = Read(solution);
        var definitions = Definitions();
        var values = new ObjectiveValue[definitions.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var value = definitions[i].Score?.Invoke(placements) ?? solution[Model.Objectives[i].Expression];
            values[i] = definitions[i].Report(value, bound: null);
        }

        return Present(placements) with { Objectives = [.. values] };
    }

    /// <summary>Turns a schedule into a start for the search. It may be partial, invalid, or older than the problem.</summary>
    /// <remarks>Tasks are matched by name, or by position if they have no names. Those that match nothing are ignored.</remarks>
    public Assignment ToAssignment(Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        var start = new Assignment(Model);
        Write(new ScheduleChecker(this, schedule, formatTime: null).Placements, start);
        return start;
    }

    /// <summary>
    /// <see cref="Model"/> with the start and assumptions that <see cref="Solve"/> would use. Save it with
    /// <see cref="Codecs"/>.
    /// </summary>
    public ModelFile ToModelFile(SolveOptions? options = null)
    {
        options = Configure(options ?? new());
        return new(Model) { Start = options.Start, Assumptions = options.Assumptions };
    }

    /// <summary>Lists, in words, each rule that a schedule breaks and each value that it misstates: nothing, if it is right.</summary>
    /// <remarks>This judges by the problem alone. It does not see constraints added to <see cref="Model"/>, nor verify a proof.</remarks>
    /// <param name="schedule">A schedule from any source.</param>
    /// <param name="formatTime">Writes a moment in a message; by default as a number.</param>
    public IReadOnlyList<string> Check(Schedule schedule, Func<decimal, string>? formatTime = null)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        return new ScheduleChecker(this, schedule, formatTime).Run();
    }

    /// <summary>
    /// What the problem says of a task, with no start or end: its name, which is unique, and its group, release, due time and deadline.
    /// Give its machine only if there is no choice. <see cref="Check"/> enforces that machine, the deadline, and the release or else 0.
    /// </summary>
    internal abstract ScheduledTask Describe(int task);

    /// <summary>
    /// Checks the rules that are this model's own, durations at least. Every task that is not optional is placed by now.
    /// Rules that only break symmetry do not belong here.
    /// </summary>
    internal abstract void CheckRules(ScheduleChecker check);

    /// <summary>
    /// Adds to the placements that were read from a schedule what only this model knows of, such as modes.
    /// </summary>
    internal virtual void Complete(ScheduleChecker check)
    {
    }

    /// <summary>This model's own words for a member of a conflict, if it has any.</summary>
    internal virtual string? Word(ConflictMember member, Func<decimal, string> formatTime) => null;

    /// <summary>The schedule of valid placements, with all but its objectives.</summary>
    internal Schedule Present(Placement[] placements)
    {
        var tasks = new ScheduledTask[placements.Length];
        for (var i = 0; i < tasks.Length; i++)
        {
            var (task, placement) = (Describe(i), placements[i]);
            tasks[i] = !placement.IsScheduled ? task with { Machine = null } : task with
            {
                Start = Problem.Scale.ToDecimal(placement.Start),
                End = Problem.Scale.ToDecimal(placement.End),
                Machine = placement.Machine == Placement.NoMachine ? task.Machine : MachineNames[placement.Machine],
            };
        }

        var schedule = new Schedule
        {
            ModelName = Name,
            Status = SolveStatus.Feasible,
            Tasks = ImmutableCollectionsMarshal.AsImmutableArray(tasks),
            Machines = MachineNames,
            Resources = Resources,
        };
        return Annotate(schedule, placements);
    }

    /// <summary>What stands behind each of the present objectives of <see cref="Model"/>, which the user may have replaced.</summary>
    internal ObjectiveDefinition[] Definitions() =>
    [
        .. Model.Objectives.Select(objective =>
            chosen.Find(definition => ReferenceEquals(definition.Build(), objective.Expression)) ?? ObjectiveDefinition.Foreign(objective)),
    ];

    /// <summary>Adapts the user's options to this model, such as by giving a documented search.</summary>
    internal virtual SolveOptions Configure(SolveOptions options) => options;

    /// <summary>Reads where each task runs, in the problem's order.</summary>
    private protected abstract Placement[] Read(Solution solution);

    /// <summary>
    /// Sets the variables that the placements decide; the search completes the rest. The placements may be partial or invalid.
    /// Valid ones must be rearranged to meet any rules that break symmetry, so that a solve is never worse than its start.
    /// </summary>
    private protected abstract void Write(Placement[] placements, Assignment start);

    /// <summary>Adds what follows from valid placements in this model alone: setups, measures, lost qualifications.</summary>
    private protected virtual Schedule Annotate(Schedule schedule, Placement[] placements) => schedule;

    /// <summary>Sets the model's objectives, in priority order.</summary>
    /// <param name="objectives">The user's choice; if null or empty, the first on offer.</param>
    /// <param name="offered">All that the model can optimise or check.</param>
    /// <exception cref="ArgumentException">A name is unknown or repeated.</exception>
    private protected void Optimize(IEnumerable<string>? objectives, params ObjectiveDefinition[] offered)
    {
        Offered = offered;
        chosen.Clear();
        Model.ClearObjectives();
        var names = objectives?.ToArray() is { Length: > 0 } given ? given : [offered[0].Name];
        foreach (var name in names)
        {
            var definition = Array.Find(offered, definition => definition.Name == name) ?? throw new ArgumentException(
                $"The {Name} model has no objective '{name}'. It has {string.Join(", ", offered.Select(known => known.Name))}.");
            if (Array.IndexOf(names, name) < chosen.Count)
            {
                throw new ArgumentException($"The objective '{name}' is given twice.");
            }

            var expression = definition.Build();
            chosen.Add(definition with { Build = () => expression });
            if (definition.IsMaximized)
            {
                Model.ThenMaximize(expression);
            }
            else
            {
                Model.ThenMinimize(expression);
            }
        }
    }
}
