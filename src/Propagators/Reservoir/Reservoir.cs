using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>A stock that events fill and draw, and that stays within limits at all times.</summary>
/// <remarks>
/// The level at a time is the initial level plus the changes of all events up to and including that time, so simultaneous events offset
/// each other. An event at the start or end of an absent interval does not happen.
/// </remarks>
public sealed class Reservoir : Constraint
{
    /// <summary>Order Booleans make proofs independent of the horizon, but their number is the square of this.</summary>
    const int MaxOrderedEvents = 100;

    readonly (IntVar Time, long Change)[] events;
    readonly long min;
    readonly long max;
    readonly long initial;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="events">When the level changes, and by how much: positive to fill, negative to draw.</param>
    /// <param name="min">The lowest level allowed.</param>
    /// <param name="max">The highest level allowed, if there is one.</param>
    /// <param name="initial">The level before the first event.</param>
    /// <exception cref="ArgumentException">The initial level is outside the limits.</exception>
    /// <exception cref="OverflowException">The changes add up to more than <see cref="Limits.MaxValue"/>.</exception>
    public Reservoir(IEnumerable<(IntVar Time, long Change)> events, long min = 0, long? max = null, long initial = 0)
        : this(min, max ?? long.MaxValue, initial, [.. events])
    {
    }

    Reservoir(long min, long max, long initial, (IntVar Time, long Change)[] events)
        : base(
            events.Select(item => OwnerOf(item.Time)).OfType<IntervalVar>(),
            events.Select(item => item.Time).Where(time => OwnerOf(time) is null))
    {
        (this.events, this.min, this.max, this.initial) = (events, min, max, initial);
        if (initial < min || initial > max)
        {
            throw new ArgumentException($"The initial level of '{this}', {initial}, is outside its limits.", nameof(initial));
        }

        if (events.Sum(item => Math.Abs((double)item.Change)) + Math.Abs((double)initial) > Limits.MaxValue)
        {
            throw new OverflowException($"The changes in '{this}' add up to more than {Limits.MaxValue}.");
        }
    }

    /// <summary>The most events for which order Booleans are made. Tests lower it, to see the time-tabling alone.</summary>
    internal int OrderLimit { get; init; } = MaxOrderedEvents;

    internal static Codec Codec => Codec.Of<Reservoir>(
        "reservoir",
        (writer, rule) =>
        {
            Array.ForEach([rule.min, rule.max, rule.initial], writer.Number);
            writer.List(rule.events, item =>
            {
                writer.Part(item.Time);
                writer.Number(item.Change);
            });
            writer.Flag(rule.OrderLimit == 0);
        },
        reader => new(
            min: reader.Number(),
            max: reader.Number(),
            initial: reader.Number(),
            reader.List(() => (reader.Part<IntVar>(), reader.Number())))
        {
            OrderLimit = reader.Flag() ? 0 : MaxOrderedEvents,
        });

    /// <summary>The level in a solution after each time at which something happens, in order of time.</summary>
    public IReadOnlyList<(long Time, long Level)> LevelsIn(Solution solution)
    {
        var (levels, level) = (new List<(long Time, long Level)>(), initial);
        var happening = events.Where(item => OwnerOf(item.Time) is not { } task || solution.IsPresent(task));
        foreach (var moment in happening.GroupBy(item => solution[item.Time]).OrderBy(moment => moment.Key))
        {
            level += moment.Sum(item => item.Change);
            levels.Add((moment.Key, level));
        }

        return levels;
    }

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution) => LevelsIn(solution).All(step => step.Level >= min && step.Level <= max);

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        StockEvent[] rising =
        [
            .. events.Where(item => item.Change != 0).Select(item => new StockEvent(item.Time, setup.PresenceOf(item.Time), item.Change)),
        ];
        var orders = rising.Length <= OrderLimit ? new EventOrders(setup, rising.Length) : null;

        // Staying below the maximum is staying above a minimum for the free space, which every event changes the other way.
        KeepAboveZero(setup, rising, (Int128)initial - min, orders);
        KeepAboveZero(setup, Array.ConvertAll(rising, item => item with { Change = -item.Change }), (Int128)max - initial, orders);
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Stock(events, min, max, initial);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt)
    {
        // An event finds its interval through its time, so the intervals come first.
        Array.ForEach(ScopeIntervals, interval => excerpt.Of(interval));
        return new Reservoir(min, max, initial, Array.ConvertAll(events, item => (excerpt.Of(item.Time), item.Change)));
    }

    static void KeepAboveZero(Setup setup, StockEvent[] events, Int128 spare, EventOrders? orders)
    {
        if (events.Sum(item => Math.Max(0, -item.Change)) > spare)
        {
            setup.Add(new StockTimetable(events, (long)spare, setup));
            orders?.KeepAboveZero(events, (long)spare);
        }
    }

    static IntervalVar? OwnerOf(IntVar time) =>
        (time ?? throw new ArgumentNullException(nameof(time))).IsOptional ? time.Info!.Interval : null;
}
