using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>A point of the model is an event plus an offset, while an option, if one is given, is present.</summary>
internal sealed record EventTime(int Event, long Offset, BoolVar? Option = null)
{
    public int Task => Event >> 1;
}

/// <summary>Says which event each time of the model is.</summary>
/// <remarks>
/// <list type="number">
/// <item>A time belongs to the first interval that has it. Another interval with that time is tied to the first.</item>
/// <item>A span that uses nothing is two milestones, so that its lags to its parts close no cycle.</item>
/// <item>A time that an equation ties to an event moves with that event.</item>
/// <item>Any other time is a milestone, if an event must wait for it or a stock changes at it.</item>
/// </list>
/// </remarks>
internal sealed class EventTable
{
    readonly LinearFacts facts;
    readonly ActivityReader activities;
    readonly EventTime?[] times;
    readonly Rows<(int Point, long Gap)> equal;

    public EventTable(ModelStructure structure, ActivityReader activities)
    {
        (facts, this.activities, times) = (structure.Linear, activities, new EventTime?[structure.Linear.PointCount]);
        equal = new(times.Length, [.. facts.Equalities.SelectMany(
            tie => new[] { (tie.From, (tie.To, tie.Gap)), (tie.To, (tie.From, -tie.Gap)) })]);
        foreach (var (interval, task) in activities.Owners)
        {
            var option = activities.IsOption(interval) ? interval.Presence : null;
            Claim(interval.Start, task.Start, interval, option);
            if (interval.Length.Info is not null)
            {
                Claim(interval.End, task.End, interval, option);
            }
        }

        foreach (var whole in activities.Spans.Select(span => span.Whole))
        {
            var presence = facts.IsTrue(whole.Presence) ? BoolVar.True : whole.Presence;
            Claim(whole.Start, activities.AddMilestone(presence).Start, whole, null);
            Claim(whole.End, activities.AddMilestone(presence).Start, whole, null);
        }

        for (var point = 1; facts.Equalities.Count > 0 && point < times.Length; point++)
        {
            Spread(point);
        }

        AddMilestones(structure);
    }

    /// <summary>The lags that keep two events at a time that they share.</summary>
    public List<Lag> Shared { get; } = [];

    public EventTime? this[int point] => point < 0 ? null : times[point];

    /// <summary>The event that a variable is, with its own offset added.</summary>
    public EventTime? Of(IntVar time) => time is { IsNegated: false, Info: { } info } && times[info.Index] is { } at
        ? at with { Offset = at.Offset + time.Offset }
        : null;

    /// <summary>Rule 1.</summary>
    void Claim(IntVar time, int @event, IntervalVar interval, BoolVar? option)
    {
        if (time.Info is null)
        {
            foreach (var mode in activities.ModesWith(interval))
            {
                mode.Release = mode.LatestStart = time.Offset;
            }
        }
        else if (Of(time) is { } earlier)
        {
            if (earlier.Task != @event >> 1)
            {
                Shared.Add(new(earlier.Event, @event, earlier.Offset));
                Shared.Add(new(@event, earlier.Event, -earlier.Offset));
            }
        }
        else if (!time.IsNegated)
        {
            times[time.Info.Index] = new(@event, -time.Offset, option);
        }
    }

    /// <summary>Rule 3. What is tied to an option's start by that option's length is the end of the task.</summary>
    void Spread(int from)
    {
        if (times[from] is null || equal[from].IsEmpty)
        {
            return;
        }

        for (var pending = new Stack<int>([from]); pending.TryPop(out var point);)
        {
            var at = times[point]!;
            foreach (var (other, gap) in equal[point])
            {
                if (times[other] is null && facts.VariableAt(other) is { IsBoolean: false })
                {
                    var isEnd = at is { Option: not null, Offset: 0 } && at.Event % 2 == 0 && gap > 0
                        && facts.VariableAt(point)?.Interval?.Length.Offset == gap;
                    times[other] = isEnd ? new(at.Event + 1, 0) : new(at.Event, at.Offset + gap);
                    pending.Push(other);
                }
            }
        }
    }

    /// <summary>Rule 4.</summary>
    void AddMilestones(ModelStructure structure)
    {
        var open = facts.Differences.Concat(facts.Equalities).Where(lag => times[lag.From] is null).ToList();
        var targets = facts.Differences.Select(lag => lag.To).Where(point => times[point] is null).ToHashSet();
        open.RemoveAll(lag => facts.VariableAt(lag.From) is null && !targets.Contains(lag.From));
        var sources = open.ToLookup(lag => lag.To, lag => lag.From);
        var stocked = structure.Stocks.SelectMany(stock => stock.Changes, (_, change) => change.Time.View.Variable);
        var pending = new Stack<int>(open.Where(lag => times[lag.To] is not null).Select(lag => lag.From)
            .Concat(stocked.Where(point => point > 0)));
        while (pending.TryPop(out var point))
        {
            if (times[point] is null && facts.IsAlwaysPresent(point))
            {
                times[point] = new(activities.AddMilestone(BoolVar.True).Start, 0);
                Spread(point);
                sources[point].ToList().ForEach(pending.Push);
            }
        }
    }
}
