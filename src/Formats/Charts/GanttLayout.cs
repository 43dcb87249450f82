using System.Collections.Immutable;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>A task that runs, placed in a lane. Lanes are numbered from the top of the chart; the group is -1 if it has none.</summary>
internal sealed record Bar(ScheduledTask Task, string Label, decimal Start, decimal End, int Lane, int Group)
{
    /// <summary>When its machine is set up for it.</summary>
    public ImmutableArray<TimeRange> Setups { get; init; } = [];

    /// <summary>When its first setup starts, or else the task itself.</summary>
    public decimal Begin => Setups.IsEmpty ? Start : Math.Min(Setups[0].Start, Start);

    public int Colour => Group >= 0 ? Palette.OfGroup(Group) : Task.IsLate ? Palette.Late : Palette.Plain;

    /// <summary>The time to mark as the one by which it should end.</summary>
    public decimal? Due => Task.Due ?? Task.Deadline;
}

/// <summary>A machine's band of the chart. It has more than one lane if its tasks overlap.</summary>
internal sealed record Row(string Machine, int FirstLane, int LaneCount)
{
    /// <summary>When the machine is closed.</summary>
    public ImmutableArray<TimeRange> Closed { get; init; } = [];

    public string Label => PlainText.Label("machine", Machine);
}

/// <summary>A lost qualification, placed at a share of its lane's height so that losses at one time do not hide each other.</summary>
internal sealed record LossMark(LostQualification Loss, int Lane, double Height, int Colour);

/// <summary>Decides where everything in a Gantt chart goes, in lanes and times. The SVG, HTML and text charts all draw this.</summary>
internal sealed class GanttLayout
{
    readonly OrderedDictionary<string, int> groups = [];
    readonly string groupNoun;

    public GanttLayout(Schedule schedule)
    {
        groupNoun = ScheduleText.GroupNounOf(schedule);
        foreach (var task in schedule.Tasks.Where(task => task.IsScheduled))
        {
            NumberGroup(task.Group);
        }

        var machines = new MachineLists(schedule);
        var closed = schedule.ClosedTimes.ToLookup(time => time.Resource, time => new TimeRange(time.Start, time.End));
        foreach (var machine in machines.Keys)
        {
            AddRow(machine, machines, [.. closed[machine]]);
        }

        AddLosses(schedule);
        LeftOut = [.. schedule.Tasks.Where(task => !task.IsScheduled)];
        Loads =
        [
            .. schedule.Resources.Select(
                resource => new ResourceLoad(resource, schedule.Tasks) { Closed = [.. closed[resource.Name]] }),
            .. schedule.Stocks.Select(stock => new ResourceLoad(stock)),
        ];
        From = Math.Min(0, Bars.Select(bar => bar.Begin).DefaultIfEmpty().Min());
        var end = Bars.Select(bar => bar.End).DefaultIfEmpty().Max();
        To = end > From ? end : From + 1;
    }

    public List<Row> Rows { get; } = [];

    /// <summary>Row by row, and in order of start within a row.</summary>
    public List<Bar> Bars { get; } = [];

    public List<LossMark> Losses { get; } = [];

    public List<ScheduledTask> LeftOut { get; }

    public List<ResourceLoad> Loads { get; }

    public IReadOnlyList<string> GroupLabels => [.. groups.Keys.Select(group => PlainText.Label(groupNoun, group))];

    public int LaneCount { get; private set; }

    public decimal From { get; }

    /// <summary>The end of the time axis; always after <see cref="From"/>.</summary>
    public decimal To { get; }

    /// <summary>Where a time lies on the axis, from 0 at its start to 1 at its end.</summary>
    public double Position(decimal time) => (double)(time - From) / (double)(To - From);

    int NumberGroup(string? group) => group is null ? -1 : groups.TryAdd(group, groups.Count) ? groups.Count - 1 : groups[group];

    /// <summary>Gives each task the topmost free lane, longest first, which needs no more lanes than tasks ever run at once.</summary>
    void AddRow(string machine, MachineLists machines, ImmutableArray<TimeRange> closed)
    {
        var busyUntil = new PriorityQueue<int, decimal>();
        var free = new PriorityQueue<int, int>();
        var lanes = 0;
        foreach (var task in machines[machine])
        {
            var (start, end) = (task.Start.GetValueOrDefault(), task.End.GetValueOrDefault());
            while (busyUntil.TryPeek(out var busy, out var until) && until <= start)
            {
                free.Enqueue(busyUntil.Dequeue(), busy);
            }

            var lane = 0;
            if (end > start)
            {
                lane = free.Count > 0 ? free.Dequeue() : lanes++;
                busyUntil.Enqueue(lane, end);
            }

            // In a shop, the job says more about an operation than its own name does, and is shorter.
            var label = PlainText.Label(groupNoun == "job" ? task.Group ?? task.Name : task.Name);
            Bars.Add(new Bar(task, label, start, end, LaneCount + lane, NumberGroup(task.Group))
            {
                Setups = machines.SetupsOf(machine, task),
            });
        }

        Rows.Add(new Row(machine, LaneCount, Math.Max(lanes, 1)) { Closed = closed });
        LaneCount += Rows[^1].LaneCount;
    }

    void AddLosses(Schedule schedule)
    {
        var byMachine = schedule.LostQualifications.ToLookup(loss => loss.Machine);
        foreach (var row in Rows)
        {
            var losses = byMachine[row.Machine].OrderBy(loss => loss.Time).ToList();
            Losses.AddRange(losses.Select((loss, rank) =>
                new LossMark(loss, row.FirstLane, (rank + 1.0) / (losses.Count + 1), Palette.OfGroup(NumberGroup(loss.Family)))));
        }
    }
}
