using static CpEngine.Formats.Reading.Column;

namespace CpEngine.Formats.Reading;

/// <summary>The sheets that a plant can have: their names, and what their headings mean.</summary>
internal static class PlantSheets
{
    static readonly Term OrderTerm = new(Job, "order"), MachineTerm = new(Machine, "machine"), ShiftTerm =
        new(Shift, "shift", " shifts calendar shiftpattern shiftmodel schicht ");

    static readonly Term Resources = new(Machine, "machine", " crew crews for appliesto machineorcrew group ");

    static readonly Term Product = new(
        Category,
        "product",
        " family productfamily productgroup part item article sku artikel produkt produit producto ");

    static readonly Term Rejection = new(RejectionCost, "rejection cost");

    public static Vocabulary Operations { get; } = new("operations", [Job, Duration],
    [
        Product,
        Rejection,
        new(Description, "description", " operationdescription opdescription operationname operationtext activity "),
        new(Setup, "setup", " setuptime rüstzeit "),
        new(Wait, "wait", " waittime waitafter lag cooling coolingtime movetime transporttime transfertime liegezeit "),
        new(Start, "fixed start", " actualstart actualstartdate pinnedstart started startedat "),
        new(End, "actual end", " actualfinish actualenddate actualfinishdate finishedat "),
        new(Crew, "crew", " crews team operator operators worker workers staff "),
        new(Takes, "material", " materials takes consumes component "),
        new(Amount, "material amount", " materialqty materialquantity componentqty "),
        new(Gives, "gives", " produces "),
        new(Pauses, "pauses", " pause maypause canpause interruptible "),
        new(Size, "size", " ovenspace "),
    ]);

    public static Vocabulary Orders { get; } = new("orders", [Job],
    [
        OrderTerm, Product, Rejection,
        new(Release, "release"), new(Due, "due"), new(Deadline, "deadline"), new(Weight, "weight"),
    ]);

    public static Vocabulary Machines { get; } = new("machines", [Machine],
    [
        new(Machine, "machine", " name id "),
        new(Group, "group", " groups machinegroup pool type machinetype "),
        new(Amount, "count", " quantity qty units numberofmachines anzahl "),
        new(Batch, "batch", " batchsize batchcapacity "),
        ShiftTerm,
    ]);

    public static Vocabulary Shifts { get; } = new("shifts", [Days, Opens, Closes],
    [
        new(Days, "days", " day weekday weekdays dayofweek tage tag jours días "),
        new(Opens, "from", " start starts starttime begin begins opens von beginn début desde "),
        new(Closes, "until", " to end ends endtime finish closes bis ende fin hasta "),
        ShiftTerm with { Others = ShiftTerm.Others + "name " },
        Resources,
    ]);

    public static Vocabulary Holidays { get; } = new("holidays", [From],
    [
        new(From, "from", " date day start startdate fromdate begin datum von début desde fecha "),
        new(Until, "until", " to end enddate todate bis ende fin hasta "),
        Resources,
    ]);

    public static Vocabulary Setups { get; } = new("setups", [Category, Duration],
    [
        new(Previous, "from", " fromproduct fromfamily previous previousproduct von "),
        new(Category, "to", " toproduct tofamily next nextproduct product family nach "),
        new(Duration, "duration", " setup setuptime changeover changeovertime rüstzeit "),
        new(Crew, "crew", " team operator setter "),
        MachineTerm,
    ]);

    public static Vocabulary Crews { get; } = new("crews", [Crew],
    [
        new(Crew, "crew", " crews name team operator worker skill "),
        new(Amount, "size", " people count capacity headcount workers quantity anzahl "),
        ShiftTerm,
    ]);

    public static Vocabulary Materials { get; } = new("materials", [Material, Amount],
    [
        new(Material, "material", " name item component part "),
        new(Amount, "amount", " stock quantity qty onhand instock initialstock menge bestand "),
        new(From, "arrives", " arrival arrivaldate date delivery deliverydate availablefrom from "),
    ]);

    public static Vocabulary Settings { get; } = new("settings", [Setting, Value],
        [new(Setting, "setting", " name key option parameter "), new(Value, "value")]);

    public static Vocabulary[] All { get; } =
        [Operations, Orders, Machines, Shifts, Holidays, Setups, Crews, Materials, Settings];

    /// <summary>
    /// What a sheet, or a file of a folder, is by its name. A number in front of the name means nothing.
    /// </summary>
    public static Vocabulary? Named(string name) => StemOf(name) switch
    {
        "operation" or "routing" or "task" or "vorgänge" => Operations,
        "order" or "job" or "workorder" or "aufträge" => Orders,
        "machine" or "workcenter" or "workcentre" or "resource" or "maschinen" or "máquina" => Machines,
        "shift" or "calendar" or "workinghour" or "schichten" => Shifts,
        "holiday" or "downtime" or "maintenance" or "breakdown" or "closure" or "feiertage" => Holidays,
        "setup" or "setuptime" or "changeover" or "rüstzeiten" => Setups,
        "crew" or "team" or "operator" or "worker" or "staff" or "personal" => Crews,
        "material" or "stock" or "inventory" or "deliverie" or "materialien" => Materials,
        "setting" or "einstellungen" => Settings,
        _ => null,
    };

    static string StemOf(string name) => Heading.KeyOf(name).AsSpan().TrimStart("0123456789").TrimEnd('s').ToString();

    /// <summary>A vocabulary with the headings that the user gave for <paramref name="sheet"/>.</summary>
    public static Vocabulary WithGiven(Vocabulary words, Vocabulary sheet, Source source) => words with
    {
        Given =
        [
            .. from given in Given(source)
               where given.Sheet.Name == sheet.Name
               select (Heading.KeyOf(given.Heading), given.Heading, given.Column),
        ],
    };

    /// <summary>
    /// What <see cref="ReadOptions.Columns"/> says. A name such as <c>shifts.from</c> is of a further sheet.
    /// </summary>
    public static IEnumerable<(Vocabulary Sheet, Column Column, string Heading)> Given(Source source)
    {
        var headings = new HashSet<(string, string)>();
        foreach (var (name, heading) in source.Options.Columns)
        {
            var dot = name.IndexOf('.');
            var sheet = dot < 0 ? Operations : Named(name[..dot]) ?? throw source.Error(
                $"--column {Source.Quote(name)} names no sheet. There are "
                + $"{string.Join(", ", All.Select(kind => kind.Name))}.");
            var column = sheet.Find(Heading.KeyOf(name[(dot + 1)..]))?.Column ?? throw source.Error(
                $"--column {Source.Quote(name)} names no column. There are "
                + $"{string.Join(", ", Enum.GetValues<Column>().Where(sheet.Knows).Select(sheet.NameOf))}.");
            yield return Heading.KeyOf(heading).Length == 0
                ? throw source.Error($"--column needs a heading with a letter or a digit, not {Source.Quote(heading)}.")
                : headings.Add((sheet.Name, Heading.KeyOf(heading))) ? (sheet, column, heading)
                : throw source.Error($"--column gives the heading {Source.Quote(heading)} to two columns.");
        }
    }
}
