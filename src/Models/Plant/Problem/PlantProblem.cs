using System.Collections.Immutable;
using System.Globalization;
using CpEngine.Models.Plants;

namespace CpEngine.Models;

/// <summary>
/// A shop, a project or any mix of them: resources, jobs, tasks with modes, links between tasks, and a weighted cost.
/// </summary>
/// <example><code>
/// var problem = new PlantProblem(
///     resources: [new("saw"), new("press"), new("crew") { Capacity = 2 }],
///     jobs: [new("A") { Due = 90, Steps = [new("cut", 45, "saw", "crew"), new("bend", 60, "press")] }]);
/// </code></example>
public sealed class PlantProblem : SchedulingProblem
{
    /// <summary>Creates a plant.</summary>
    /// <param name="resources">The machines, crews, ovens, budgets and materials.</param>
    /// <param name="jobs">The orders.</param>
    /// <param name="tasks">The tasks, besides the jobs' <see cref="PlantJob.Steps"/>.</param>
    /// <param name="links">The links, besides those from each step to the next.</param>
    /// <param name="objective">
    /// The weights in the cost. By default tardiness, earliness, rejection and price each weigh 1, and so does the
    /// makespan if no job has a due time.
    /// </param>
    /// <param name="sameOrder">Lists of machines that the jobs pass in one order.</param>
    /// <param name="clock">The moment of time 0 and the unit of time, which dates, time spans and shifts need.</param>
    /// <param name="now">The time before which only the tasks that have begun may start.</param>
    /// <exception cref="InvalidProblemException">
    /// Something makes no sense, such as an unknown machine, a cycle of links or a task that fits in no shift.
    /// </exception>
    public PlantProblem(
        IEnumerable<PlantResource> resources,
        IEnumerable<PlantJob>? jobs = null,
        IEnumerable<PlantTask>? tasks = null,
        IEnumerable<PlantLink>? links = null,
        PlantObjective? objective = null,
        IEnumerable<IEnumerable<string>>? sameOrder = null,
        TimeScale? clock = null,
        PlantTime? now = null)
        : this(resources, jobs, tasks, links, objective, sameOrder, clock, now, lastPlan: null)
    {
    }

    /// <summary>
    /// With a last plan, the tasks must already say what has begun, as those of a replanned plant do.
    /// </summary>
    internal PlantProblem(
        IEnumerable<PlantResource> resources,
        IEnumerable<PlantJob>? jobs,
        IEnumerable<PlantTask>? tasks,
        IEnumerable<PlantLink>? links,
        PlantObjective? objective,
        IEnumerable<IEnumerable<string>>? sameOrder,
        TimeScale? clock,
        PlantTime? now,
        LastPlan? lastPlan)
    {
        Resources = Require.List(resources, nameof(resources));
        var routed = Require.List(jobs ?? [], nameof(jobs));
        var routes = routed.Select(StepsOf).ToArray();
        Jobs = [.. routed.Select(job => job with { Steps = [] })];
        Tasks = [.. Require.List(tasks ?? [], nameof(tasks)), .. routes.SelectMany(route => route)];
        Links =
        [
            .. Require.List(links ?? [], nameof(links)),
            .. routes.SelectMany(route => route.Zip(route.Skip(1), (from, to) => new PlantLink(from.Name, to.Name))),
        ];
        SameOrder = [.. Require.List(sameOrder ?? [], nameof(sameOrder)).Select(line => line.ToImmutableArray())];
        Objective = objective ?? new()
        {
            Makespan = Jobs.Any(job => job.Due is not null) ? 0 : 1,
            Tardiness = 1,
            Earliness = 1,
            Rejection = 1,
            Price = 1,
        };
        (Clock, Now) = (clock, now);
        Data = new PlantData(this, lastPlan);
        Scale = Data.Units.Scale;
    }

    PlantProblem(PlantProblem changed, PlantTime now, LastPlan lastPlan)
    {
        (Resources, Jobs, Links, SameOrder) = (changed.Resources, changed.Jobs, changed.Links, changed.SameOrder);
        (Objective, Clock, Now) = (changed.Objective, changed.Clock, now);
        Tasks = lastPlan.WithProgress(changed, now);
        Data = new PlantData(this, lastPlan);
        Scale = Data.Units.Scale;
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.Plant;

    /// <inheritdoc/>
    public override int TaskCount => Tasks.Length;

    /// <summary>The machines, crews, ovens, budgets and materials.</summary>
    public ImmutableArray<PlantResource> Resources { get; }

    /// <summary>The orders. Their steps have moved to <see cref="Tasks"/> and <see cref="Links"/>.</summary>
    public ImmutableArray<PlantJob> Jobs { get; }

    /// <summary>The tasks that were given, then the jobs' steps.</summary>
    public ImmutableArray<PlantTask> Tasks { get; }

    /// <summary>The links that were given, then those between the jobs' steps.</summary>
    public ImmutableArray<PlantLink> Links { get; }

    /// <summary>The weights in the cost.</summary>
    public PlantObjective Objective { get; }

    /// <summary>Lists of machines that the jobs pass in one order.</summary>
    public ImmutableArray<ImmutableArray<string>> SameOrder { get; }

    /// <summary>
    /// The moment of time 0 and the unit that plain numbers count, in the problem and in its schedules.
    /// </summary>
    public TimeScale? Clock { get; }

    /// <summary>The time before which only the tasks that have begun may start.</summary>
    public PlantTime? Now { get; }

    internal PlantData Data { get; }

    /// <summary>
    /// This problem as the successor of an earlier plan: what that had begun stays, nothing else starts before now, and
    /// moving the rest has a price. Its schedules list their <see cref="Schedule.Moves"/>.
    /// </summary>
    /// <remarks>
    /// Tasks are matched by name. A task's own <see cref="PlantTask.Start"/> overrules the last plan.
    /// </remarks>
    /// <param name="lastPlan">The plan in force, with times on this problem's clock.</param>
    /// <param name="now">The time now.</param>
    /// <param name="moveCost">
    /// The cost of each unit of time by which a task starts earlier or later than planned.
    /// </param>
    /// <param name="switchCost">The cost of each task that changes its mode, such as for another machine.</param>
    /// <exception cref="InvalidProblemException">A task has begun in a mode that it no longer has.</exception>
    public PlantProblem Replan(Schedule lastPlan, PlantTime now, decimal moveCost = 0.01m, decimal switchCost = 1)
    {
        ArgumentNullException.ThrowIfNull(lastPlan);
        ArgumentOutOfRangeException.ThrowIfLessThan(moveCost, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(switchCost, 0);
        return new PlantProblem(this, now, new LastPlan(lastPlan, moveCost, switchCost));
    }

    /// <summary>Converts a moment or a length to engine units, for a constraint of your own.</summary>
    /// <exception cref="InvalidProblemException">It needs a clock, or falls between two engine times.</exception>
    public long ToEngineTime(PlantTime time) => Data.Units.Moment(time, new Owner("A constraint"), "time");

    /// <summary>The moment that a time of a schedule stands for.</summary>
    /// <exception cref="InvalidOperationException">The problem has no clock.</exception>
    public DateTimeOffset ToDateTime(decimal time) => Clock is { } clock
        ? TimeZoneInfo.ConvertTime(clock.Origin.ToUniversalTime().AddTicks((long)(time * clock.Unit.Ticks)), clock.Zone)
        : throw new InvalidOperationException("The plant has no clock, so its times are not dates.");

    internal override string FormatTime(decimal time)
    {
        const long thousandYears = 365_000 * TimeSpan.TicksPerDay;
        if (Clock is null || Clock.Origin.Year is <= 1000 or >= 9000
            || Math.Abs(time) > thousandYears / Clock.Unit.Ticks)
        {
            return base.FormatTime(time);
        }

        var moment = ToDateTime(time);
        return moment.ToString(
            moment.Ticks % TimeSpan.TicksPerMinute == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss.FFF",
            CultureInfo.InvariantCulture);
    }

    static PlantTask[] StepsOf(PlantJob job, int index)
    {
        var owner = new Owner("Job", job.Name, "jobs", index);
        return
        [
            .. job.Steps.OrEmpty().Select(step =>
                step is null || string.IsNullOrWhiteSpace(step.Name) ? throw owner.Refuse("has a step without a name")
                : step.Job is { } other && other != job.Name
                    ? throw owner.Refuse($"has the step '{step.Name}', which names '{other}' as its job")
                : step with { Name = $"{job.Name} {step.Name}", Job = job.Name }),
        ];
    }
}
