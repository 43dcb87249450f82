using System.Runtime.Intrinsics;
using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Tells each mode what it needs of cumulative resources, stocks and calendars.</summary>
internal sealed class SupplyReader(ModelStructure structure, ActivityReader activities, EventTable events)
{
    readonly Dictionary<ICalendar, Shifts> tables = [];
    (long From, long LastRelease, double Work)? extent;

    IEnumerable<CalendarFact> Calendars => structure.Calendars.Concat(structure.SetupWorks.SelectMany(
        fact => fact.Intervals,
        (fact, setup) => new CalendarFact(setup, fact.Calendar, CalendarRule.PausesOverBreaks, Work: 1)));

    public Pool[] ReadPools(QuantityCompiler compiler)
    {
        var (pools, isCovered) = (new List<Pool>(), TimeRuleReader.Covers(structure));
        foreach (var resource in structure.StatedResources.Where(fact => !MachineReader.IsMachine(fact, activities)))
        {
            if (isCovered(resource) || compiler.Of(resource.Level) is not { ReadsTimes: false } level)
            {
                continue;
            }

            // Only resources that the same tasks use gain from sharing a timeline.
            if (pools.Count == 0 || pools[^1].Members.Count == Pool.Width || !MostlyUses(resource, pools.Count - 1))
            {
                pools.Add(new([]));
            }

            foreach (var (i, task) in resource.Tasks.Index())
            {
                StopSignal.PollCurrent();
                var demand = compiler.Of(resource.DemandOf(i)) is { ReadsTimes: false } known
                    ? known
                    : new Quantity.Constant(resource.DemandOf(i).LowerBound);
                foreach (var mode in demand is Quantity.Constant { Value: 0 } ? [] : activities.ModesWith(task))
                {
                    AddDemand(mode, pools.Count - 1, pools[^1].Members.Count, demand);
                }
            }

            pools[^1].Members.Add((level, resource.Profile));
        }

        return [.. pools];
    }

    public Stock[] ReadStocks()
    {
        var stocks = new List<Stock>();
        foreach (var (changes, min, max, initial) in structure.Stocks)
        {
            foreach (var (limit, sign) in new[] { (min, 1), (max, -1) })
            {
                var spare = sign * ((Int128)initial - limit);
                if (spare + changes.Aggregate(Int128.Zero, (sum, c) => sum + Math.Min(0, sign * c.Change)) < 0)
                {
                    stocks.Add(new(Limits.Clamp(spare), []));
                    Array.ForEach(changes, change => AddChange(stocks, change.Time, sign * change.Change));
                }
            }
        }

        return [.. stocks];
    }

    /// <summary>Call it once the releases are known.</summary>
    public void ReadCalendars()
    {
        foreach (var (task, calendar, rule, amount) in Calendars)
        {
            var shifts = ShiftsOf(calendar);
            foreach (var mode in activities.ModesWith(task))
            {
                if (rule == CalendarRule.PausesOverBreaks)
                {
                    (mode.Pauses, mode.Length) = (amount > 0 ? shifts : null, amount);
                    mode.MostLength = amount > 0 ? mode.MostLength : 0;
                }
                else if (rule == CalendarRule.NoStartInBreaks || mode.MostLength > 0)
                {
                    mode.Windows = [.. mode.Windows, (shifts, rule == CalendarRule.NoCrossingBreaks)];
                }
            }
        }
    }

    /// <summary>Call it once the releases are known.</summary>
    public Shifts ShiftsOf(ICalendar calendar)
    {
        if (!tables.TryGetValue(calendar, out var shifts))
        {
            var (from, lastRelease, work) = extent ??= Extent();
            tables[calendar] = shifts = new(calendar, from, lastRelease, work, activities.Tasks.Count);
        }

        return shifts;
    }

    (long From, long LastRelease, double Work) Extent()
    {
        var (tasks, longestSetup) = (activities.Tasks, structure.StatedResources.Max(r => r.Setups?.Longest) ?? 0);
        var onCalendars =
            Calendars.Select(fact => fact.Task).Concat(structure.PausingResources.SelectMany(crew => crew.Tasks));
        return (
            onCalendars.Min(task => structure.Linear.BoundsOf(task.Start).Min),
            tasks.SelectMany(task => task.Modes).Max(mode => mode.Release),
            2 * tasks.Sum(task => (double)task.Modes.Max(mode => mode.Length) + longestSetup
                + task.Before.Select(lag => Math.Max(0, lag.Gap)).DefaultIfEmpty().Max()));
    }

    static void AddDemand(Mode mode, int pool, int member, Quantity demand)
    {
        if (mode.MostLength == 0)
        {
            return;
        }

        if (mode.Pools is not [.., var last] || last.Pool != pool)
        {
            mode.Pools = [.. mode.Pools, new(pool, Vector256<long>.Zero, [])];
        }

        ref var use = ref mode.Pools[^1];
        use = demand is Quantity.Constant amount
            ? use with { Fixed = use.Fixed.WithElement(member, use.Fixed[member] + amount.Value) }
            : use with { Chosen = [.. use.Chosen, (member, demand)] };
    }

    bool MostlyUses(ResourceFact resource, int pool) => resource.Tasks.Length <= 4 * resource.Tasks.Count(
        task => activities.ModesWith(task).Any(mode => mode.Pools is [.., var last] && last.Pool == pool));

    void AddChange(List<Stock> stocks, IntVar time, long change)
    {
        StopSignal.PollCurrent();
        if (events.Of(time) is not { } at)
        {
            stocks[^1].Deliveries.AddRange(time.Info is null ? [(time.Offset, change)] : []);
            return;
        }

        var (stock, task) = (stocks.Count - 1, activities.Tasks[at.Task]);
        foreach (var mode in task.Modes.Where(mode => at.Option is null || mode.Flags.Contains(at.Option)))
        {
            // What a task gives counts against what it takes, so the two go into one use where they can.
            var isFixedEnd = at.Event == task.Start && mode.Length == mode.MostLength && at.Offset >= mode.Length;
            var (isEnd, offset) = (at.Event == task.End || isFixedEnd, at.Offset - (isFixedEnd ? mode.Length : 0));
            if (mode.Stocks is not [.., var last] || last.Stock != stock || (isEnd ? last.AtEnd : last.AtStart) != 0)
            {
                mode.Stocks = [.. mode.Stocks, new(stock, 0, 0, 0, 0)];
            }

            ref var use = ref mode.Stocks[^1];
            use = isEnd ? use with { AtEnd = change, EndOffset = offset } : use with
            {
                AtStart = change,
                StartOffset =
                offset
            };
        }
    }
}
