using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>What a plant's table of settings says. An option that the caller gave overrules it.</summary>
internal sealed class PlantSettings
{
    /// <summary>Prices have no columns, so a weight on them would mean nothing.</summary>
    static readonly string[] Weights = [.. PlantWeights.Names.Except(["price"])];

    static readonly string[] Names =
        ["model", "start", "time zone", "time unit", "date order", "pauses", "setups are work", .. Weights];

    readonly Dictionary<string, decimal> weights = [];

    public PlantSettings(IEnumerable<Table> tables, ReadOptions given)
    {
        Options = given;
        var seen = new HashSet<string>();
        foreach (var table in tables)
        {
            // Its values are of many kinds, so it takes no part in the plant's times.
            foreach (var row in new PlantTable(table, new NumberCells(table), Times: null!).Rows)
            {
                var key = Heading.KeyOf(row.Name(Column.Setting));
                key = key is "origin" or "planstart" ? "start" : key;
                if (!seen.Add(key))
                {
                    throw row.Fault(Column.Setting, "is set twice.");
                }

                if (row.Text(Column.Value) is { } value)
                {
                    Set(key, value, row);
                }
            }
        }
    }

    public ReadOptions Options { get; private set; }

    /// <summary>Whether an operation pauses while it is closed, unless its row says otherwise.</summary>
    public bool Pauses { get; private set; } = true;

    public bool SetupsAreWork { get; private set; } = true;

    /// <summary>
    /// The weights, if any is set. Leaving an order out then costs its full price, unless that is set too.
    /// </summary>
    public PlantObjective? Objective => weights.Count == 0
        ? null
        : PlantWeights.Of(name => weights.GetValueOrDefault(name, name == "rejection" ? 1 : 0));

    void Set(string key, string value, PlantRow row)
    {
        switch (key)
        {
            case "model" when !value.Equals("plant", StringComparison.OrdinalIgnoreCase):
                throw Expected("'plant'");
            case "model":
                break;
            case "start":
                Options = Options with
                {
                    Origin = Options.Origin ?? (DateText.Parse(value) is null ? throw Expected("a date") : value),
                    IsOriginInFile = Options.Origin is null,
                };
                break;
            case "timezone":
                Options = TimeZoneInfo.TryFindSystemTimeZoneById(value, out var zone)
                    ? Options with { TimeZone = Options.TimeZone ?? zone }
                    : throw Expected("the name of a zone, such as Europe/Paris");
                break;
            case "timeunit":
                var seconds = LengthText.UnitSeconds(value) ?? throw Expected("seconds, minutes, hours or days");
                Options = Options with { TimeUnit = Options.TimeUnit ?? TimeSpan.FromSeconds((double)seconds) };
                break;
            case "dateorder":
                Options = Array.IndexOf(["dmy", "mdy", "ymd"], value.ToLowerInvariant()) is >= 0 and var order
                    ? Options with { DateOrder = Options.DateOrder ?? (DateOrder)order }
                    : throw Expected("dmy, mdy or ymd");
                break;
            case "pauses":
                Pauses = row.Flag(Column.Value) == true;
                break;
            case "setupsarework":
                SetupsAreWork = row.Flag(Column.Value) == true;
                break;
            case var _ when Weights.Contains(key):
                weights[key] = row.Number(Column.Value).GetValueOrDefault();
                break;
            default:
                var name = row.Name(Column.Setting);
                var advice = Suspicions.Suggest(name, Names);
                row.Warn(Column.Setting, $"{Source.Quote(name)} is ignored: there is no such setting.{advice}");
                break;
        }

        ProblemFormatException Expected(string what) => row.Table.Expected(row.Row, Column.Value, what);
    }
}
