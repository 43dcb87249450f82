using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>
/// Turns a table of operations into a job shop, or into a flexible shop if some operation has a choice.
/// </summary>
internal sealed class ShopTable
{
    readonly Table table;
    readonly NumberCells numbers;
    readonly TimeColumns times;
    readonly MachineChoices machines;
    readonly bool isOutline;

    /// <summary>The indices of each job's rows, in route order.</summary>
    readonly OrderedDictionary<string, List<int>> routes = [];

    /// <summary>
    /// The operations job by job, each as its rows: several if they are alternatives under one step number.
    /// </summary>
    readonly List<List<int>> operations = [];

    public ShopTable(Table table, NumberCells numbers, TimeColumns times, MachineChoices machines)
    {
        (this.table, this.numbers, this.times, this.machines) = (table, numbers, times, machines);
        isOutline = table.Has(Column.Step) && HasOutlineSteps();
        Suspicions.CheckSpellings(table, Column.Job, row => [table[row, Column.Job].Text]);
        Suspicions.CheckSpellings(table, Column.Machine, machines.Of);
        for (var i = 0; i < table.Rows.Count; i++)
        {
            var job = JobOf(i);
            (routes.TryGetValue(job, out var route) ? route : routes[job] = []).Add(i);
        }

        foreach (var route in routes.Values)
        {
            AddOperations(route);
        }
    }

    /// <inheritdoc cref="routes"/>
    public IReadOnlyDictionary<string, List<int>> Routes => routes;

    /// <inheritdoc cref="operations"/>
    public IReadOnlyList<List<int>> Operations => operations;

    public SchedulingProblem Create(ProblemKind model)
    {
        var choice = operations.Find(rows => rows.Count > 1 || machines.Of(table.Rows[rows[0]]).Length > 1);
        if (choice is not null && table.Source.Options.Model == ProblemKind.JobShop)
        {
            throw table.Error(
                table.Rows[choice[^1]], Column.Machine, "A job shop has no choice of machines. Use --model flexible.");
        }

        var hasTerms = Array.Exists([Column.Release, Column.Due, Column.Deadline, Column.Weight], table.Has);
        var (source, jobLines) =
            (table.Source, hasTerms ? routes.Values.Select(route => table.Rows[route[0]].Line).ToList() : []);
        if (choice is null && model == ProblemKind.JobShop)
        {
            // Machines are listed in the order in which the file first names them, where steps do not reorder it.
            var rows = table.Has(Column.Step)
                ? operations.ConvertAll(only => only[0])
                : [.. Enumerable.Range(0, table.Rows.Count)];
            var shop = source.Create(
                () => JobShopProblem.FromRows(rows.Select(i => (JobOf(i), machines.Of(table.Rows[i])[0], Duration(i)))),
                rows.ConvertAll(i => table.Rows[i].Line));
            return hasTerms ? source.Create(() => shop.WithTerms(routes.Values.Select(Terms)), jobLines) : shop;
        }

        var flexible = source.Create(
            () => FlexibleProblem.FromRows(operations.Select(rows => (JobOf(rows[0]), rows.SelectMany(Choices)))),
            operations.ConvertAll(rows => table.Rows[rows[0]].Line));
        return hasTerms ? source.Create(() => flexible.WithTerms(routes.Values.Select(Terms)), jobLines) : flexible;
    }

    string JobOf(int i) => table.Name(table.Rows[i], Column.Job);

    decimal Duration(int i) => times.Required(i, Column.Duration);

    IEnumerable<(string Machine, decimal Duration)> Choices(int i) =>
        machines.Of(table.Rows[i]).Select(machine => (machine, Duration(i)));

    void AddOperations(List<int> route)
    {
        if (!table.Has(Column.Step))
        {
            operations.AddRange(route.Select(i => new List<int>(1) { i }));
            return;
        }

        var steps = route.Select(i => (Row: i, Place: PlaceOf(table.Rows[i])))
            .OrderBy(step => step.Place.Number).ThenBy(step => step.Place.Suffix, StringComparer.Ordinal).ToList();
        for (var k = 0; k < steps.Count; k++)
        {
            if (route[k] != steps[k].Row && StepColumn.IsGuess(table))
            {
                var moved = table.Rows[steps[k].Row];
                table.WarnOnce(
                    "order",
                    moved,
                    Column.Step,
                    "This is read as a step number, and puts the row before one above it.");
            }

            route[k] = steps[k].Row;
            if (k > 0 && steps[k].Place == steps[k - 1].Place)
            {
                AddAlternative(route[k]);
            }
            else
            {
                operations.Add([route[k]]);
            }
        }
    }

    ((decimal Whole, decimal Part) Number, string Suffix) PlaceOf(Row row)
    {
        var step = StepNumber.Parse(table[row, Column.Step].Text)
            ?? throw table.Expected(row, Column.Step, "a step number");
        return ((decimal.Floor(step.Number), isOutline ? step.OutlinePart : step.Number % 1), step.Suffix);
    }

    /// <summary>Nobody writes 1.10 beside 1.9 but to count on from it.</summary>
    bool HasOutlineSteps()
    {
        var numbers = table.Rows.Select(row => table[row, Column.Step].Text).Distinct()
            .Select(text => StepNumber.Parse(text)?.Number ?? 0).Where(number => number % 1 != 0).ToList();
        return numbers.Exists(number => number.Scale == 1)
            && numbers.Exists(number => number.Scale > 1 && number * 10 % 1 == 0);
    }

    void AddAlternative(int i)
    {
        var (row, first) = (table.Rows[i], table.Rows[operations[^1][0]]);
        var repeat =
            $"Job {table.Quote(row, Column.Job)} has step {table.Quote(row, Column.Step)} on line {first.Line} too";
        if (operations[^1].Exists(other => machines.Of(table.Rows[other]).Intersect(machines.Of(row)).Any()))
        {
            throw table.Error(row, Column.Step, $"{repeat}, and a machine for it twice.");
        }

        table.WarnOnce(
            "step", row, Column.Step, $"{repeat}. Such rows are read as a choice of machines, of which one runs.");
        operations[^1].Add(i);
    }

    JobTerms Terms(List<int> route) => new(
        Term(route, Column.Release) ?? 0,
        Term(route, Column.Due),
        Term(route, Column.Deadline),
        Term(route, Column.Weight) ?? 1);

    /// <summary>A job's terms may stand on any of its rows, or on all.</summary>
    public decimal? Term(List<int> route, Column column) => column is Column.Due or Column.Deadline
        ? First(Enumerable.Reverse(route), column, "last")
        : First(route, column, "first");

    decimal? First(IEnumerable<int> route, Column column, string which)
    {
        decimal? taken = null;
        foreach (var i in table.Has(column) ? route : [])
        {
            var row = table.Rows[i];
            var value = column.IsTime ? times[i, column]
                : table[row, column].IsBlank ? null
                : numbers.Read(row, column);
            if (value is not null && value != (taken ??= value))
            {
                table.WarnOnce(
                    table.Source.Words.NameOf(column),
                    row,
                    column,
                    $"{table.Quote(row, column)} is ignored. "
                    + $"A job has one such value: that of its {which} step that gives one.");
            }
        }

        return taken;
    }
}
