namespace CpEngine.Models.Plants;

internal enum ResourceKind
{
    Machine,
    Crew,
    Oven,
    Budget,
    Material,
}

/// <summary>An amount of a resource, in that resource's engine units.</summary>
internal readonly record struct Use(ResourceData Resource, long Amount);

/// <summary>A <see cref="PlantResource"/>, checked and in engine units.</summary>
internal sealed class ResourceData
{
    /// <summary>The family before a machine's first task.</summary>
    public const int NoFamily = -1;

    readonly Dictionary<(int From, int To), long> setups = [];

    /// <param name="given">The resource.</param>
    /// <param name="index">Its position.</param>
    /// <param name="units">The plant's times.</param>
    /// <param name="amounts">Every amount of it that tasks use, take or give.</param>
    public ResourceData(PlantResource given, int index, PlantUnits units, IEnumerable<decimal> amounts)
    {
        (Given, Index) = (given, index);
        (Kind, var limit) = (given.Capacity, given.BatchCapacity, given.Budget, given.Stock) switch
        {
            (null, null, null, null) => (ResourceKind.Machine, 1m),
            ({ } capacity, null, null, null) => (ResourceKind.Crew, capacity),
            (null, { } room, null, null) => (ResourceKind.Oven, room),
            (null, null, { } budget, null) => (ResourceKind.Budget, budget),
            (null, null, null, { } stock) => (ResourceKind.Material, stock),
            _ => throw Owner.Refuse("may have only one of a capacity, a batch capacity, a budget and a stock"),
        };
        RefuseStrayFields();
        if (Kind is ResourceKind.Budget or ResourceKind.Material)
        {
            Scale = amounts.Concat(given.Deliveries.OrEmpty().Select(step => step.Value)).Append(limit)
                .Aggregate(DecimalScale.Integers, (scale, amount) => scale.Including(amount));
        }

        Limit = Owner.Amount(limit, Scale, Kind switch
        {
            ResourceKind.Budget => "budget",
            ResourceKind.Material => "stock",
            _ => "capacity",
        });
        Deliveries =
        [
            .. given.Deliveries.OrEmpty().Select(step =>
                (Math.Max(0, units.Moment(step.Time, Owner, "delivery")), Owner.Amount(step.Value, Scale, "delivery"))),
        ];
        Capacity = Steps(given.CapacityChanges.OrEmpty(), Limit, units, "capacity").ConvertAll(
            step => (step.Time, Owner.Amount(step.Value, Scale, "capacity")));
        Speeds = Steps(given.Speeds.OrEmpty(), 1, units, "speed");
        Prices = Steps(given.Prices.OrEmpty(), 0, units, "price");
        Breaks = [.. given.Breaks.OrEmpty().Select(pause => Break(pause, units)), .. Stops(Speeds)];
        if (Capacity.Count > 1)
        {
            Breaks.AddRange(Stops(Capacity.ConvertAll(step => (step.Time, (decimal)step.Value))));
        }
    }

    public PlantResource Given { get; }

    public int Index { get; }

    public string Name => Given.Name;

    public Owner Owner => new("Resource", Name, "resources", Index);

    public ResourceKind Kind { get; }

    /// <summary>Whether it is a row of a chart, and what a task calls its machine.</summary>
    public bool IsStation => Kind is ResourceKind.Machine or ResourceKind.Oven;

    /// <summary>Converts its amounts.</summary>
    public DecimalScale Scale { get; }

    /// <summary>The first capacity, the room in a batch, the budget or the first stock.</summary>
    public long Limit { get; }

    /// <summary>The steps of a crew's capacity. Here and in the speeds and prices, the first is at time 0.</summary>
    public List<(long Time, long Value)> Capacity { get; }

    public List<(long Time, decimal Value)> Speeds { get; }

    public List<(long Time, decimal Value)> Prices { get; }

    public (long Time, long Amount)[] Deliveries { get; }

    /// <summary>
    /// Its breaks, and the times without speed or capacity. One that never ends reaches the end of time.
    /// </summary>
    public List<(long Start, long End)> Breaks { get; }

    public bool HasPrices => Prices.Exists(step => step.Value > 0);

    public bool HasSetups => setups.Count > 0;

    public Use[] SetupUses { get; set; } = [];

    /// <summary>When its setups make progress; null unless they are work.</summary>
    public Hours? SetupHours { get; set; }

    /// <summary>For a machine, where the past leaves it.</summary>
    public MachineState State { get; set; } = new();

    public Hours Hours { get; set; } = Hours.Always;

    /// <summary>Each mode that uses it, with the amount.</summary>
    public List<(ModeData Mode, long Amount)> Users { get; } = [];

    /// <summary>
    /// What tasks do to a material's stock: they take from it at their starts, and give at their ends.
    /// </summary>
    public List<(TaskData Task, long Amount)> Changes { get; } = [];

    /// <summary>The users that may occupy it from now on.</summary>
    public IEnumerable<(ModeData Mode, long Amount)> Occupants(PlantData plant) =>
        Users.Where(user => user.Mode.Task is var task && (task.End is { } end
            ? task.MayEndLater || (end > task.Start && end > plant.Now)
            : user.Mode.Duration > 0 || task.Given.Holds));

    public long Setup(int fromFamily, int toFamily) => setups.GetValueOrDefault((fromFamily, toFamily));

    /// <summary>Keeps the setups between the families that tasks have. A table may well cover more.</summary>
    public void ReadSetups(PlantUnits units, Dictionary<string, int> families)
    {
        var (owner, free) = (Owner, new HashSet<(int, int)>());
        foreach (var (from, to, duration) in Given.Setups.OrEmpty())
        {
            var (time, earlier) = (units.Length(duration, owner, "setup"), NoFamily);
            if ((from is not null && !families.TryGetValue(from, out earlier))
                || !families.TryGetValue(to ?? "", out var later))
            {
                continue;
            }

            var change = (earlier, later);
            var isNew = time > 0 ? !free.Contains(change) && setups.TryAdd(change, time)
                : !setups.ContainsKey(change) && free.Add(change);
            if (!isNew && Setup(earlier, later) != time)
            {
                throw owner.Refuse(from is null
                    ? $"has two first setups for '{to}'"
                    : $"has two setups from '{from}' to '{to}'");
            }
        }
    }

    static IEnumerable<(long Start, long End)> Stops(List<(long Time, decimal Value)> steps) => steps.Index()
        .Where(step => step.Item.Value == 0)
        .Select(step => (step.Item.Time, step.Index + 1 < steps.Count ? steps[step.Index + 1].Time : Limits.MaxTime));

    (long Start, long End) Break(PlantBreak pause, PlantUnits units)
    {
        var (from, to) = (units.Moment(pause.From, Owner, "break"), units.Moment(pause.Until, Owner, "break"));
        return from <= to
            ? (Math.Max(0, from), Math.Max(0, to))
            : throw Owner.Refuse($"has a break from {pause.From} to {pause.Until}, which ends before it starts");
    }

    List<(long Time, decimal Value)> Steps(IEnumerable<TimedValue> given, decimal first, PlantUnits units, string field)
    {
        List<(long Time, decimal Value)> steps = [(0, first)];
        long? previous = null;
        foreach (var (time, step) in given.Select(step => (units.Moment(step.Time, Owner, "time"), step))
            .OrderBy(step => step.Item1))
        {
            previous = time == previous ? throw Owner.Refuse($"changes its {field} twice at {step.Time}") : time;
            var value = Owner.Amount(step.Value, field);
            if (time <= 0)
            {
                steps[0] = (0, value);
            }
            else if (value != steps[^1].Value)
            {
                steps.Add((time, value));
            }
        }

        return steps;
    }

    void RefuseStrayFields()
    {
        var hasHours = !Given.Shifts.IsDefaultOrEmpty || !Given.Breaks.IsDefaultOrEmpty;
        var hasSetups = !Given.Setups.IsDefaultOrEmpty || !Given.SetupUses.IsDefaultOrEmpty || Given.SetupsAreWork;
        var isOccupied = IsStation || Kind == ResourceKind.Crew;
        Allow(hasSetups, Kind == ResourceKind.Machine, "has setups, which only a machine can have");
        Allow(
            !Given.CapacityChanges.IsDefaultOrEmpty, Kind == ResourceKind.Crew, "has capacity changes but no capacity");
        Allow(Given.IsFreedInPauses, Kind == ResourceKind.Crew, "is freed in pauses, so it needs a capacity");
        Allow(!Given.Deliveries.IsDefaultOrEmpty, Kind == ResourceKind.Material, "has deliveries but no stock");
        Allow(hasHours, Kind != ResourceKind.Material, "is a material, and cannot have shifts or breaks");
        Allow(!Given.Speeds.IsDefaultOrEmpty, isOccupied, "is a budget or a material, and cannot have a speed");
        Allow(!Given.Prices.IsDefaultOrEmpty, isOccupied, "is a budget or a material, and cannot have prices");

        void Allow(bool isGiven, bool isAllowed, string fault)
        {
            if (isGiven && !isAllowed)
            {
                throw Owner.Refuse(fault);
            }
        }
    }
}
