using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>A plant's machines, crews and materials, and what the names in other tables' cells stand for.</summary>
internal sealed class ResourceRows
{
    /// <summary>Each machine of a count is a mode of every operation that may run on it.</summary>
    const int MostAlike = 100;

    readonly PlantBook book;

    /// <summary>The machines of each group, and those that a machine with a count stands for.</summary>
    readonly Dictionary<string, List<string>> groups = [];

    public ResourceRows(PlantBook book)
    {
        this.book = book;
        foreach (var row in book.RowsOf(PlantSheets.Machines))
        {
            AddMachines(row);
        }

        foreach (var row in book.RowsOf(PlantSheets.Crews))
        {
            var size = row.Count(Column.Amount, 0, int.MaxValue) ?? 1;
            Add(new(row.Name(Column.Crew)) { Capacity = size }, row, Column.Crew);
        }

        foreach (var rows in book.RowsOf(PlantSheets.Materials).GroupBy(row => row.Name(Column.Material)))
        {
            AddMaterial(rows);
        }
    }

    public OrderedDictionary<string, PlantResource> All { get; } = [];

    /// <summary>The row that lists each resource, if one does.</summary>
    public Dictionary<string, PlantRow> Rows { get; } = [];

    /// <summary>The names that an operation may give as its machine.</summary>
    public IEnumerable<string> MachineNames =>
        All.Values.Where(IsMachine).Select(machine => machine.Name).Concat(groups.Keys);

    public static bool IsMachine(PlantResource resource) => resource is { Capacity: null, Stock: null };

    public bool Knows(string name) => All.ContainsKey(name) || groups.ContainsKey(name);

    /// <summary>
    /// The machines that an operation's name for one stands for. Without a table of machines, any name is one.
    /// </summary>
    public IEnumerable<string> Machines(string name, PlantRow row)
    {
        if (!Knows(name) && !book.Has(PlantSheets.Machines))
        {
            All[name] = new(name);
        }

        return groups.TryGetValue(name, out var members) ? members
            : All.TryGetValue(name, out var machine) && IsMachine(machine) ? [name]
            : throw row.Unknown(Column.Machine, name, "machines", MachineNames);
    }

    /// <summary>
    /// The machines and crews that a row of shifts, holidays or setups is for; null if it is for all.
    /// </summary>
    public List<string>? Subjects(PlantRow row)
    {
        var names = row.List(Column.Machine, Knows);
        if (names is [] || (names is [var only] && !Knows(only) && only.ToLowerInvariant() is "all" or "any" or "*"))
        {
            return null;
        }

        var found = new List<string>();
        foreach (var name in names)
        {
            if (Knows(name) && All.GetValueOrDefault(name)?.Stock is null)
            {
                found.AddRange(groups.GetValueOrDefault(name) ?? [name]);
            }
            else if (book.Has(PlantSheets.Machines))
            {
                throw row.Unknown(Column.Machine, name, "machines and crews", All.Keys.Concat(groups.Keys));
            }
            else
            {
                var reason =
                    $"{Source.Quote(name)} is ignored: no operation needs it.{Suspicions.Suggest(name, All.Keys)}";
                row.WarnOnce(name, Column.Machine, reason);
            }
        }

        return [.. found.Distinct()];
    }

    /// <summary>
    /// Crews that are needed together, as in "2 Fitters + Crane". Without a table of crews, each has size 1.
    /// </summary>
    public ImmutableArray<PlantAmount> Crews(string text, PlantRow row) =>
    [
        .. AmountText.Parse(text, row, Column.Crew, Knows, readsNumbers: book.Has(PlantSheets.Crews)).Select(use =>
        {
            if (!Knows(use.Resource) && !book.Has(PlantSheets.Crews))
            {
                All[use.Resource] = new(use.Resource) { Capacity = 1 };
                row.WarnOnce("crew", Column.Crew, "There is no table of crews, so each does one thing at a time.");
            }

            var crews = All.Values.Where(resource => resource.Capacity is not null).Select(crew => crew.Name);
            return All.GetValueOrDefault(use.Resource)?.Capacity is null
                ? throw row.Unknown(Column.Crew, use.Resource, "crews", crews)
                : use;
        }),
    ];

    /// <summary>
    /// The materials in a cell, as in "Steel: 2.5; Paint: 1". A lone name's amount may have its own column, in
    /// the row <paramref name="counted"/>.
    /// </summary>
    public ImmutableArray<PlantAmount> Materials(PlantRow row, Column column, PlantRow? counted = null)
    {
        var (text, amount) = (row.Text(column), counted?.Number(Column.Amount));
        ImmutableArray<PlantAmount> uses =
            text is null ? [] : [.. AmountText.Parse(text, row, column, Knows, readsNumbers: true)];
        if (uses.FirstOrDefault(use => All.GetValueOrDefault(use.Resource)?.Stock is null).Resource is { } unknown)
        {
            throw row.Unknown(column, unknown, "materials", All.Keys.Where(name => All[name].Stock is not null));
        }

        return amount is null || (amount == 0 && text is null) ? uses
            : uses is [var only] && only.Resource == text ? [only with { Amount = amount.Value }]
            : throw counted!.Fault(
                Column.Amount, "needs the name of one material, and nothing else, in the cell for the material.");
    }

    void Add(PlantResource resource, PlantRow row, Column column)
    {
        if (groups.ContainsKey(resource.Name) || !All.TryAdd(resource.Name, resource))
        {
            throw row.Error(column, $"{Source.Quote(resource.Name)} already names a machine, crew or material.");
        }

        Rows[resource.Name] = row;
    }

    void AddMachines(PlantRow row)
    {
        var (name, count) = (row.Name(Column.Machine), (int)(row.Count(Column.Amount, 1, MostAlike) ?? 1));
        List<string> machines =
            count == 1 ? [name] : [.. Enumerable.Range(1, count).Select(number => $"{name} {number}")];
        foreach (var machine in machines)
        {
            Add(new(machine) { BatchCapacity = row.Count(Column.Batch, 1, int.MaxValue) }, row, Column.Machine);
        }

        foreach (var group in row.List(Column.Group, groups.ContainsKey).Append(name).Distinct())
        {
            if (group == name && count == 1)
            {
                continue;
            }

            if (All.ContainsKey(group))
            {
                var column = group == name ? Column.Machine : Column.Group;
                throw row.Error(column, $"{Source.Quote(group)} names both a machine and a group.");
            }

            (groups.TryGetValue(group, out var members) ? members : groups[group] = []).AddRange(machines);
        }
    }

    /// <summary>A row with a date is a delivery. The others are in stock from the start.</summary>
    void AddMaterial(IGrouping<string, PlantRow> rows)
    {
        var lots = rows.Select(row => (
            Time: row.Time(Column.From),
            Amount: row.Number(Column.Amount) ?? throw row.Table.Expected(row.Row, Column.Amount, "a number")))
                .ToList();
        var material = new PlantResource(rows.Key)
        {
            Stock = lots.Where(lot => lot.Time is null).Sum(lot => lot.Amount),
            Deliveries =
                [.. lots.Where(lot => lot.Time is not null).Select(lot => new TimedValue(lot.Time!.Value, lot.Amount))],
        };
        Add(material, rows.First(), Column.Material);
    }
}
