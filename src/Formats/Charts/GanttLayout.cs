using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>A task that runs, placed in a lane. Lanes are numbered from the top of the chart; the group is -1 if it has none.</summary>
internal sealed record Bar(ScheduledTask Task, string Label, decimal Start, decimal End, int Lane, int Group)
{
    public int Colour => Group >= 0 ? Palette.OfGroup(Group) : Task.IsLate ? Palette.Late : Palette.Plain;

    /// <summary>The time to mark as the one by which it should end.</summary>
    public decimal? Due => Task.Due ?? Task.Deadline;
}

/// <summary>A machine's band of the chart. It has more than one lane if its tasks overlap.</summary>
internal sealed record Row(string Machine, int FirstLane, int LaneCount)
{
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

        foreach (var (machine, tasks) in TasksByMachine(schedule))
        {
            AddRow(machine, tasks);
        }

        AddLosses(schedule);
        LeftOut = [.. schedule.Tasks.Where(task => !task.IsScheduled)];
        Loads = [.. schedule.Resources.Select(resource => new ResourceLoad(resource, schedule.Tasks))];
        From = Math.Min(0, Bars.Select(bar => bar.Start - bar.Task.Setup).DefaultIfEmpty().Min());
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

    /// <summary>Tasks without a machine share the row whose label is empty.</summary>
    static OrderedDictionary<string, List<ScheduledTask>> TasksByMachine(Schedule schedule)
    {
        var rows = new OrderedDictionary<string, List<ScheduledTask>>();
        foreach (var machine in schedule.Machines.Concat(schedule.LostQualifications.Select(loss => loss.Machine)))
        {
            rows.TryAdd(machine, []);
        }

        foreach (var task in schedule.Tasks.Where(task => task.IsScheduled))
        {
            rows.TryAdd(task.Machine ?? "", []);
            rows[task.Machine ?? ""].Add(task);
        }

        return rows;
    }

    int NumberGroup(string? group) => group is null ? -1 : groups.TryAdd(group, groups.Count) ? groups.Count - 1 : groups[group];

    /// <summary>Gives each task the topmost free lane, longest first, which needs no more lanes than tasks ever run at once.</summary>
    void AddRow(string machine, List<ScheduledTask> tasks)
    {
        var busyUntil = new PriorityQueue<int, decimal>();
        var free = new PriorityQueue<int, int>();
        var lanes = 0;
        foreach (var task in tasks.OrderBy(task => task.Start).ThenByDescending(task => task.End))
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
            Bars.Add(new Bar(task, label, start, end, LaneCount + lane, NumberGroup(task.Group)));
        }

        Rows.Add(new Row(machine, LaneCount, Math.Max(lanes, 1)));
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
