using System.Collections.Immutable;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// Gives a plant's machines their setups. Of the rows that fit a change, the most particular one holds.
/// </summary>
internal sealed class SetupRows
{
    /// <summary>
    /// Stand for every product and for none, in keys. A cell's text is trimmed, so these are no names.
    /// </summary>
    const string Any = " any", Start = " start";

    readonly Dictionary<(string Machine, string From, string To), (decimal Time, PlantRow Row)> times = [];
    readonly Dictionary<string, (ImmutableArray<PlantAmount> Uses, PlantRow Row)> crews = [];
    readonly Dictionary<string, HashSet<string>> familiesOn = [];
    readonly HashSet<string> families;

    public SetupRows(PlantBook book, ResourceRows resources, List<PlantTask> tasks)
    {
        families = [.. tasks.Select(task => task.Family ?? "")];
        foreach (var row in book.RowsOf(PlantSheets.Setups))
        {
            var uses = row.Text(Column.Crew) is { } crew ? resources.Crews(crew, row) : [];
            var (from, to) = (Family(row, Column.Previous), Family(row, Column.Category));
            foreach (var machine in resources.Subjects(row) ?? [Any])
            {
                if (machine != Any && !HasSetups(resources.All[machine]))
                {
                    throw row.Error(
                        Column.Machine, $"{Source.Quote(machine)} is a crew or runs batches, and can have no setups.");
                }

                Add(row, (machine, from, to), uses);
            }
        }

        foreach (var task in times.Count > 0 ? tasks : [])
        {
            foreach (var (name, _) in task.Modes.SelectMany(mode => mode.Uses))
            {
                (familiesOn.TryGetValue(name, out var run) ? run : familiesOn[name] = []).Add(task.Family ?? "");
            }
        }
    }

    public PlantResource Complete(PlantResource resource, bool areWork)
    {
        var run = HasSetups(resource) ? familiesOn.GetValueOrDefault(resource.Name) ?? [] : [];
        ImmutableArray<PlantSetup> setups =
        [
            .. from earlier in run.Prepend(Start)
               from later in run
               let time = TimeOf(resource.Name, earlier, later)
               where time > 0
               select new PlantSetup(earlier == Start ? null : earlier, later, time),
        ];
        return setups.IsEmpty ? resource : resource with
        {
            Setups = setups,
            SetupsAreWork = areWork,
            SetupUses =
                crews.TryGetValue(resource.Name, out var crew) || crews.TryGetValue(Any, out crew) ? crew.Uses : [],
        };
    }

    static bool HasSetups(PlantResource resource) => ResourceRows.IsMachine(resource) && resource.BatchCapacity is null;

    void Add(PlantRow row, (string Machine, string From, string To) key, ImmutableArray<PlantAmount> uses)
    {
        var time = row.Length(Column.Duration) ?? row.RequiredTime(Column.Duration);
        if (!times.TryAdd(key, (time, row)) && times[key].Time != time)
        {
            throw row.Fault(
                Column.Duration, $"differs from the time of the same change in row {times[key].Row.Row.Line}.");
        }

        if (!uses.IsEmpty && !crews.TryAdd(key.Machine, (uses, row)) && !crews[key.Machine].Uses.SequenceEqual(uses))
        {
            throw row.Fault(
                Column.Crew,
                $"differs from row {crews[key.Machine].Row.Row.Line}. All of a machine's setups need the same crew.");
        }
    }

    string Family(PlantRow row, Column column)
    {
        var name = row.Table[row.Row, column].IsEmpty ? "any" : row.Name(column);
        var family = families.Contains(name) ? name : name.ToLowerInvariant() switch
        {
            "any" or "all" or "other" or "*" => Any,
            "start" or "first" or "none" or "-" when column == Column.Previous => Start,
            _ => null,
        };
        if (family is null)
        {
            var advice = Suspicions.Suggest(name, families);
            row.WarnOnce(name, column, $"No operation has the product {Source.Quote(name)}.{advice}");
        }

        return family ?? name;
    }

    /// <summary>
    /// "Any" is a change of product: it is neither the first setup, nor one from a product to itself.
    /// </summary>
    decimal TimeOf(string machine, string from, string to)
    {
        var changes = from != to && from != Start;
        foreach (var subject in (ReadOnlySpan<string>)[machine, Any])
        {
            if (times.TryGetValue((subject, from, to), out var setup)
                || (changes && times.TryGetValue((subject, Any, to), out setup))
                || (from != to && times.TryGetValue((subject, from, Any), out setup))
                || (changes && times.TryGetValue((subject, Any, Any), out setup)))
            {
                return setup.Time;
            }
        }

        return 0;
    }
}
