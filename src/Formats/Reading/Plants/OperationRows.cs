using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Turns a plant's operations, and any table of its orders, into jobs, tasks and links.</summary>
internal sealed class OperationRows
{
    /// <summary>Choices of machines and of crews multiply.</summary>
    const int MostModes = 10_000;

    readonly PlantTable table;
    readonly ResourceRows resources;
    readonly MachineChoices machines;
    readonly ShopTable shop;
    readonly Dictionary<string, PlantRow> orders = [];

    /// <summary>Each task's rows: several if they are alternatives under one step number.</summary>
    readonly List<List<PlantRow>> rowsOfTasks = [];

    public OperationRows(PlantBook book, ResourceRows resources)
    {
        (table, this.resources) = (book.Operations, resources);
        machines = new MachineChoices(table.Table, [.. resources.MachineNames]);
        shop = new ShopTable(table.Table, table.Numbers, table.Times, machines);
        foreach (var row in book.RowsOf(PlantSheets.Orders))
        {
            if (!orders.TryAdd(row.Name(Column.Job), row))
            {
                throw row.Fault(Column.Job, "is listed twice.");
            }

            if (!shop.Routes.ContainsKey(row.Name(Column.Job)))
            {
                row.Warn(Column.Job, $"{row.Table.Quote(row.Row, Column.Job)} is ignored: it has no operation.");
            }
        }

        var mayPause = book.Settings.Pauses && (book.Has(PlantSheets.Shifts) || book.Has(PlantSheets.Holidays));
        foreach (var steps in shop.Operations.GroupBy(rows => At(rows[0]).Name(Column.Job)))
        {
            AddJob(steps, mayPause, earlinessWeight: book.Settings.Objective?.Earliness > 0 ? 1 : 0);
        }

        AddPredecessors();
    }

    public List<PlantJob> Jobs { get; } = [];

    public List<PlantTask> Tasks { get; } = [];

    public List<PlantLink> Links { get; } = [];

    /// <summary>The row that an item of one of these lists came from.</summary>
    public PlantRow? RowOf(string? list, int index) => list switch
    {
        "tasks" => rowsOfTasks[index][0],
        "jobs" => orders.GetValueOrDefault(Jobs[index].Name) ?? At(shop.Routes[Jobs[index].Name][0]),
        "links" => rowsOfTasks[Tasks.FindIndex(task => task.Name == Links[index].To)][0],
        _ => null,
    };

    /// <summary>The one row of an operation that fills a column. Its alternatives may only repeat that.</summary>
    static PlantRow Giving(List<PlantRow> rows, Column column)
    {
        var giving = rows.Count == 1 ? rows[0] : rows.Find(row => row.Text(column) is not null) ?? rows[0];
        var other = rows.Find(row => row != giving && row.Text(column) is { } text && text != giving.Text(column));
        return other is not null
            ? throw other.Fault(
                column, $"differs from row {giving.Row.Line}, which is the same operation on another machine.")
            : giving;
    }

    /// <summary>One export may write 0010 where the next has 10.</summary>
    static string? StepOf(PlantRow row) =>
        StepNumber.Parse(row.Text(Column.Step) ?? "") is { Prefix: "", Suffix: "" } step && step.Number % 1 == 0
            ? Writing.ScheduleText.Number(step.Number)
            : row.Text(Column.Step);

    static PlantTime? AsTime(decimal? time) => time is { } known ? (PlantTime?)known : null;

    PlantRow At(int index) => new(table, index);

    void AddJob(IGrouping<string, List<int>> steps, bool mayPause, decimal earlinessWeight)
    {
        var (route, order) = (shop.Routes[steps.Key], orders.GetValueOrDefault(steps.Key));
        if (order is null && orders.Count > 0)
        {
            At(route[0]).Warn(Column.Job, $"{Source.Quote(steps.Key)} is not among the orders.");
        }

        Jobs.Add(new PlantJob(steps.Key)
        {
            Release = Term(Column.Release) ?? 0,
            Due = AsTime(Term(Column.Due)),
            Deadline = AsTime(Term(Column.Deadline)),
            Weight = Term(Column.Weight) ?? 1,
            EarlinessWeight = earlinessWeight,
            RejectionCost = Term(Column.RejectionCost),
        });

        // A step without a product has that of the step before it, or else that of its order.
        var family = order?.Text(Column.Category)
            ?? route.Select(i => At(i).Text(Column.Category)).FirstOrDefault(name => name is not null);
        foreach (var (position, indices) in steps.Index())
        {
            var rows = indices.ConvertAll(At);
            family = Giving(rows, Column.Category).Text(Column.Category) ?? family;
            var task = TaskOf(rows, position, mayPause) with { Job = steps.Key, Family = family };
            if (position > 0)
            {
                Links.Add(LinkFrom(Tasks.Count - 1, task));
            }

            Tasks.Add(task);
            rowsOfTasks.Add(rows);
        }

        decimal? Term(Column column)
        {
            var (listed, own) = (column.IsTime ? order?.Time(column) : order?.Number(column), shop.Term(route, column));
            return listed is null || own is null || listed == own
                ? listed ?? own
                : throw order!.Fault(column, "differs from what the order's operations say.");
        }
    }

    PlantLink LinkFrom(int earlier, PlantTask later) =>
        new(Tasks[earlier].Name, later.Name) { Min = Giving(rowsOfTasks[earlier], Column.Wait).Time(Column.Wait) ?? 0 };

    /// <summary>It is named by its step, so that it keeps its name when earlier steps are done and taken out.</summary>
    PlantTask TaskOf(List<PlantRow> rows, int position, bool mayPause)
    {
        var description =
            rows.Select(row => row.Table[row.Row, Column.Description]).FirstOrDefault(cell => !cell.IsBlank).Text;
        var name =
            $"{rows[0].Name(Column.Job)} #{StepOf(rows[0]) ?? $"{position + 1}"} {description}".TrimEnd();
        ImmutableArray<PlantMode> modes = [.. rows.SelectMany(ModesOf)];
        return new PlantTask(name, modes)
        {
            Pauses = Giving(rows, Column.Pauses).Flag(Column.Pauses)
                ?? (mayPause && !modes.Any(mode => mode.Uses.Any(use => IsOven(use.Resource)))),
            Takes = resources.Materials(Giving(rows, Column.Takes), Column.Takes, Giving(rows, Column.Amount)),
            Gives = resources.Materials(Giving(rows, Column.Gives), Column.Gives),
            Start = AsTime(Giving(rows, Column.Start).Time(Column.Start)),
            End = AsTime(Giving(rows, Column.End).Time(Column.End)),
        };
    }

    bool IsOven(string name) => resources.All[name].BatchCapacity is not null;

    IEnumerable<PlantMode> ModesOf(PlantRow row)
    {
        var duration =
            (row.Length(Column.Duration) ?? row.RequiredTime(Column.Duration)) + (row.Length(Column.Setup) ?? 0);
        var size = row.Number(Column.Size);
        List<string[]> sets =
            machines.Of(row.Row) is [_, ..] choices ? [.. choices.SelectMany(choice => SetsOf(choice, row))] : [[]];
        if (size is not null && !sets.Exists(set => set.Any(IsOven)))
        {
            row.WarnOnce(
                "size", Column.Size, "The size is ignored: only a machine that runs batches has a use for one.");
        }

        List<ImmutableArray<PlantAmount>> crews = row.Text(Column.Crew) is not { } text ? [[]]
            : [.. (resources.Knows(text) ? [text] : text.Split(["|", " or "], StringSplitOptions.TrimEntries))
                .Select(choice => resources.Crews(choice, row))];
        RequireFewModes((long)sets.Count * crews.Count, row);
        return from set in sets
               from crew in crews
               select new PlantMode(
                   duration, [.. set.Select(name => new PlantAmount(name, IsOven(name) ? size ?? 1 : 1)), .. crew]);
    }

    /// <summary>Each set of machines that "Lathes + Crane" may stand for.</summary>
    List<string[]> SetsOf(string choice, PlantRow row)
    {
        List<string[]> sets = [[]];
        foreach (var part in machines.Together(choice))
        {
            var members = resources.Machines(part, row).ToList();
            RequireFewModes((long)sets.Count * members.Count, row);
            sets = [.. from set in sets from machine in members.Except(set) select (string[])[.. set, machine]];
        }

        return sets.Count > 0 ? sets : throw row.Fault(Column.Machine, "needs one machine twice.");
    }

    static void RequireFewModes(long count, PlantRow row)
    {
        if (count > MostModes)
        {
            throw row.Table.Source.Error(
                $"The choices make more than the limit of {MostModes} ways to do the operation.", row.Row.Line);
        }
    }

    /// <summary>A predecessor is an order, which must have ended, or an operation.</summary>
    void AddPredecessors()
    {
        var (ends, followed) = (new Dictionary<string, int>(), Links.Select(link => link.From).ToHashSet());
        foreach (var (index, task) in table.Table.Has(Column.After) ? Tasks.Index() : [])
        {
            ends[task.Name] = ends[task.Job!] = ends[$"{task.Job} #{StepOf(rowsOfTasks[index][0])}"] = index;
        }

        var list = new PredecessorList(ends.Keys);
        foreach (var (index, rows) in rowsOfTasks.Index())
        {
            var row = Giving(rows, Column.After);
            foreach (var name in row.Text(Column.After) is null ? [] : list.Split(row.Table[row.Row, Column.After]))
            {
                Links.Add(ends.TryGetValue(name, out var earlier)
                    ? LinkFrom(earlier, Tasks[index])
                    : throw row.Unknown(Column.After, name, "orders and operations", ends.Keys));
                followed.Add(Links[^1].From);
            }
        }

        foreach (var (index, rows) in rowsOfTasks.Index().Where(task => !followed.Contains(Tasks[task.Index].Name)))
        {
            if (rows.Find(row => row.Time(Column.Wait) > 0) is { } row)
            {
                row.WarnOnce("wait", Column.Wait, "A wait after an order's last step is ignored: nothing follows it.");
            }
        }
    }
}
