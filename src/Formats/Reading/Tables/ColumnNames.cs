namespace CpEngine.Formats.Reading;

/// <summary>How surely a heading names its column. Of several that name one column, the surest is read.</summary>
internal enum Sureness
{
    /// <summary>The user said so.</summary>
    Given,

    /// <summary>The column's own name.</summary>
    Own,

    /// <summary>A name that means the same in every table, such as "due date".</summary>
    Usual,

    /// <summary>What planners and their systems call it, such as "work center".</summary>
    Planners,

    /// <summary>A word with other meanings too, such as "time".</summary>
    Loose,
}

/// <summary>The headings that each column goes by, as <see cref="Heading.Key"/> has them.</summary>
internal static class ColumnNames
{
    public static string Of(Column column) => column switch
    {
        Column.Job => "job",
        Column.Machine => "machine",
        Column.Category => "category",
        Column.Step => "step",
        Column.Duration => "duration",
        Column.Release => "release",
        Column.Due => "due",
        Column.Deadline => "deadline",
        Column.Weight => "weight",
        Column.Profit => "profit",
        _ => "after",
    };

    public static (Column Column, Sureness Sureness)? Find(string key) => key switch
    {
        "job" => (Column.Job, Sureness.Own),
        "machine" => (Column.Machine, Sureness.Own),
        "category" => (Column.Category, Sureness.Own),
        "duration" => (Column.Duration, Sureness.Own),
        "release" => (Column.Release, Sureness.Own),
        "due" => (Column.Due, Sureness.Own),
        "deadline" => (Column.Deadline, Sureness.Own),
        "weight" => (Column.Weight, Sureness.Own),
        "profit" => (Column.Profit, Sureness.Own),
        "after" => (Column.After, Sureness.Own),

        "jobid" or "jobname" or "task" or "name" or "id" => (Column.Job, Sureness.Usual),
        "machineid" or "machinename" => (Column.Machine, Sureness.Usual),
        "step" => (Column.Step, Sureness.Usual),
        "processingtime" => (Column.Duration, Sureness.Usual),
        "releasedate" or "releasetime" => (Column.Release, Sureness.Usual),
        "duedate" or "duetime" => (Column.Due, Sureness.Usual),
        "predecessor" or "predecessors" => (Column.After, Sureness.Usual),

        "operation" or "op" or "position" or "pos" or "stage" or "phase" or "vorgang" or "opération" or "operación"
            => (Column.Step, Sureness.Loose),
        "part" or "partno" or "partnumber" or "item" or "product" or "lot" => (Column.Job, Sureness.Loose),
        "time" or "cycletime" => (Column.Duration, Sureness.Loose),
        "priority" or "prio" => (Column.Weight, Sureness.Loose),
        _ => OfPlanners(key) is { } column ? (column, Sureness.Planners) : null,
    };

    /// <summary>Whether it heads a whole order, which in a shop comes before the name of a single task.</summary>
    public static bool IsOrder(string key) => WithoutNumber(key)
        is "job" or "order" or "workorder" or "wo" or "productionorder" or "prodorder" or "shoporder"
        or "manufacturingorder" or "mo" or "salesorder" or "auftrag" or "auftrags" or "fertigungsauftrag"
        or "ordre" or "commande" or "orden" or "pedido";

    /// <summary>Whether it heads a duration once a unit follows, as in "Run hours".</summary>
    public static bool IsWork(string key) =>
        key is "run" or "work" or "processing" or "machine" or "std" or "standard" or "planned" or "est" or "estimated";

    static Column? OfPlanners(string key) => IsOrder(key) ? Column.Job : WithoutNumber(key) switch
    {
        "task" => Column.Job,
        "machine" or "machines" or "workcenter" or "workcentre" or "workcenters" or "workcentres" or "workctr" or "wc"
            or "resource" or "resources" or "workstation" or "station" or "equipment" or "eligiblemachines"
            or "maschine" or "arbeitsplatz" or "poste" or "máquina" or "maquina"
            => Column.Machine,
        "step" or "op" or "oper" or "operation" or "seq" or "sequence" or "opseq" or "operseq" or "operationseq"
            or "operationsequence" or "routingstep" or "routestep" or "processstep" or "operationorder"
            or "oporder" or "steporder" or "stage" or "schritt" or "vorgangs" or "étape" or "paso" => Column.Step,
        "runtime" or "runningtime" or "processtime" or "proctime" or "operationtime" or "optime" or "machinetime"
            or "worktime" or "standardtime" or "plannedtime" or "plannedduration" or "estimatedtime"
            or "estimatedduration" or "operationduration" or "dauer" or "bearbeitungszeit" or "durée" or "duración"
            => Column.Duration,
        "released" or "earlieststart" or "earlieststartdate" or "ready" or "readydate" or "readytime" or "available"
            or "availablefrom" or "notbefore" => Column.Release,
        "dueby" or "delivery" or "deliverydate" or "requireddate" or "requiredby" or "needdate" or "needby"
            or "needbydate" or "promisedate" or "promiseddate" or "requesteddate" or "shipdate" or "finishby"
            or "completeby" or "promised" or "termin" or "liefertermin" or "échéance" or "entrega" => Column.Due,
        _ => null,
    };

    public static string WithoutNumber(string key)
    {
        foreach (var ending in (ReadOnlySpan<string>)["number", "num", "no", "nr", "id", "code", "name"])
        {
            if (key.Length > ending.Length && key.EndsWith(ending, StringComparison.Ordinal))
            {
                return key[..^ending.Length];
            }
        }

        return key;
    }
}
