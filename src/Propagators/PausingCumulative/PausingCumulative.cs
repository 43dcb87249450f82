using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine;

/// <summary>
/// A resource, such as a crew, that a task gives back while it pauses: at no time do the demands of the running tasks
/// whose calendars are open add up to more than the capacity.
/// </summary>
/// <remarks>
/// As with <see cref="PauseOverBreaks"/>, no task may begin or finish with a pause. A task that is absent, or of length
/// 0, takes nothing and may lie anywhere. With any task at all, a negative capacity is never enough.
/// </remarks>
public sealed class PausingCumulative : Constraint
{
    readonly (IntervalVar Interval, long Demand, WorkCalendar Calendar)[] tasks;
    readonly ResourceLimit capacity;

    /// <summary>An ordinary resource for the tasks of each calendar.</summary>
    readonly Cumulative[] shares;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="tasks">
    /// Each interval, what it takes while it works, and the calendar over whose breaks it pauses.
    /// </param>
    /// <param name="capacity">A number, a variable or a <see cref="StepFunction"/>.</param>
    /// <exception cref="ArgumentException">
    /// A demand is negative, or the capacity belongs to an optional interval.
    /// </exception>
    public PausingCumulative(
        IEnumerable<(IntervalVar Interval, long Demand, WorkCalendar Calendar)> tasks, ResourceLimit capacity)
        : this(Checked(tasks), capacity ?? throw new ArgumentNullException(nameof(capacity)))
    {
    }

    PausingCumulative((IntervalVar Interval, long Demand, WorkCalendar Calendar)[] tasks, ResourceLimit capacity)
        : base(tasks.Select(task => task.Interval), Usage.Always(capacity.Level, "The capacity"))
    {
        (this.tasks, this.capacity) = (tasks, capacity);
        shares =
        [
            .. tasks.GroupBy(task => task.Calendar, task => (task.Interval, IntVar.Constant(task.Demand)))
                .Select(group => new Cumulative(group, CapacityUnder(group.Key))),
        ];
    }

    internal static Codec Codec => Codec.Of<PausingCumulative>(
        "pausing-cumulative",
        (writer, rule) =>
        {
            writer.List(rule.tasks, task =>
            {
                writer.Part(task.Interval);
                writer.Number(task.Demand);
                writer.Part(task.Calendar);
            });
            writer.Part(rule.capacity);
        },
        reader => new(
            Checked(reader.List(() => (reader.Part<IntervalVar>(), reader.Value(), reader.Part<WorkCalendar>()))),
            reader.Part<ResourceLimit>()));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var runs = tasks.Where(task => solution.IsPresent(task.Interval) && solution[task.Interval.Length] > 0)
            .Select(use => new Run(solution[use.Interval.Start], solution[use.Interval.End], use.Demand, use.Calendar))
            .OrderBy(run => run.Start).ToArray();
        return (tasks.Length == 0 || solution[capacity.Level] >= 0)
            && Array.TrueForAll(runs, run => run.Calendar.IsOpenAt(run.Start) && run.Calendar.IsOpenAt(run.End - 1))
            && StayWithin(runs, solution[capacity.Level], capacity.Profile);
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        foreach (var (task, _, calendar) in tasks.Where(task => task.Calendar != WorkCalendar.AlwaysOpen))
        {
            var runs = setup.Min(task.Length) > 0 ? Literal.True : setup.LiteralOf(task.LengthOr(0) >= 1);
            using var scope = setup.When(runs);
            setup.Add(new OpenStartPropagator(setup, task.Start, calendar));
            setup.Add(new OpenStartPropagator(setup, task.End - 1, calendar));
        }

        Array.ForEach(shares, setup.Post);
        if (shares.Length > 1)
        {
            PausingTimeTable.Post(setup, Array.FindAll(tasks, task => task.Demand > 0), capacity);
        }
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Facts.Add(new PausingResourceFact(
            ScopeIntervals,
            Array.ConvertAll(tasks, task => task.Demand),
            Array.ConvertAll(tasks, task => (ICalendar)task.Calendar),
            capacity.Level,
            capacity.Profile.Pieces));
        Array.ForEach(shares, description.Implies);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt)
    {
        var near = excerpt.Near(this, isLoose: _ => excerpt.IsFree(capacity.Level));
        var limit = capacity.Level.Info is null ? capacity : excerpt.Of(capacity.Level);

        // Absent tasks are left out, yet they too rule out a negative capacity.
        return near.Count == 0 && tasks.Length > 0
            ? limit.Level >= 0
            : new PausingCumulative(
                near.Select(i => tasks[i] with { Interval = excerpt.Of(tasks[i].Interval) }).ToArray(), limit);
    }

    /// <summary>Looks at each time when the usage can rise or the capacity fall.</summary>
    static bool StayWithin(Run[] byStart, long level, StepFunction profile)
    {
        var (running, next) = (new List<Run>(), 0);
        for (var time = long.MinValue; next < byStart.Length || running.Count > 0;)
        {
            Kernel.StopSignal.PollCurrent();
            time = running.Count == 0 ? byStart[next].Start : time;
            for (; next < byStart.Length && byStart[next].Start == time; next++)
            {
                running.Add(byStart[next]);
            }

            var until = Math.Min(profile.EndOf(profile.PieceAt(time)), running.Min(run => run.End));
            until = next < byStart.Length ? Math.Min(until, byStart[next].Start) : until;
            var (room, now) = (level + profile[time], time);
            if (Total(running) > room)
            {
                if (Total(running.Where(run => run.Calendar.IsOpenAt(now))) > room)
                {
                    return false;
                }

                until = running.Aggregate(
                    until, (first, run) => run.Calendar.BreaksBetween(now, first).FirstOrDefault((0, first)).Item2);
            }

            running.RemoveAll(run => run.End == until);
            time = until;
        }

        return true;

        static Int128 Total(IEnumerable<Run> runs) => runs.Aggregate(Int128.Zero, (sum, run) => sum + run.Demand);
    }

    /// <summary>Checks the tasks, and gives those whose calendars are equal the same object.</summary>
    static (IntervalVar, long, WorkCalendar)[] Checked(
        IEnumerable<(IntervalVar Interval, long Demand, WorkCalendar Calendar)> tasks)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        var list = tasks.ToArray();
        var calendars = new Dictionary<PeriodicSet, WorkCalendar>(PeriodicSet.ByListing)
        {
            [WorkCalendar.AlwaysOpen.Forward.Closed] = WorkCalendar.AlwaysOpen,
        };
        foreach (ref var task in list.AsSpan())
        {
            ArgumentNullException.ThrowIfNull(task.Interval, nameof(tasks));
            if (task.Calendar is null)
            {
                throw new ArgumentNullException(
                    nameof(tasks),
                    $"'{task.Interval}' has no calendar. One that never pauses has WorkCalendar.AlwaysOpen.");
            }

            if (task.Demand < 0 || task.Demand > Limits.MaxValue)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(tasks),
                    $"The demand of '{task.Interval}' is {task.Demand}, and must be from 0 to {Limits.MaxValue}.");
            }

            calendars.TryAdd(task.Calendar.Forward.Closed, task.Calendar);
            task.Calendar = calendars[task.Calendar.Forward.Closed];
        }

        return list;
    }

    /// <summary>
    /// Tasks of one calendar that meet in a break also met just before it. So they may as well keep their demands, if
    /// each step of the capacity waits for the calendar to open.
    /// </summary>
    ResourceLimit CapacityUnder(WorkCalendar calendar) => capacity.Profile.PieceCount == 1
        ? capacity
        : StepFunction.Of(capacity.Profile.Pieces
            .GroupBy(piece => piece.Start == long.MinValue ? piece.Start : calendar.Forward.Open.Next(piece.Start))
            .Where(pieces => pieces.Key <= Limits.MaxValue)
            .Select(pieces => (pieces.Key, pieces.Last().Value)));

    readonly record struct Run(long Start, long End, long Demand, WorkCalendar Calendar);
}
