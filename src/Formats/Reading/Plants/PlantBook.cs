using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>A plant's tables, each known for what it is, tidied, and with all their times in one unit.</summary>
internal sealed class PlantBook
{
    readonly ILookup<string, PlantTable> tables;

    /// <param name="pages">Every sheet or file. Those that are not used are warned of.</param>
    /// <param name="operations">The page with the operations; null to find it.</param>
    /// <param name="source">The whole input.</param>
    public PlantBook(List<IPage> pages, IPage? operations, Source source)
    {
        source.RefuseInstance();
        operations ??= FindOperations(pages, source);
        var further = Classify(pages.FindAll(page => page != operations), source);
        Settings = new PlantSettings(
            further[PlantSheets.Settings].Select(page => Open(page, PlantSheets.Settings, source)), source.Options);
        Source = source.Part(with: Settings.Options);
        List<Table> opened =
        [
            OpenOperations(operations, hasMaterials: further[PlantSheets.Materials].Any()),
            .. further.Where(kind => kind.Key != PlantSheets.Settings)
                .SelectMany(kind => kind.Select(page => Open(page, kind.Key, Source))),
        ];
        var numbered = opened.ConvertAll(table => (Table: table, Numbers: new NumberCells(table)));
        Times = new TimeColumns(numbered, isPlant: true);
        Suspicions.CheckSerialDates(opened[0], Times);
        Suspicions.CheckTitles(opened[0], Times);
        tables = numbered.ToLookup(
            entry => entry.Table.Source.Words.Name, entry => new PlantTable(entry.Table, entry.Numbers, Times));
    }

    public Source Source { get; }

    public PlantSettings Settings { get; }

    public TimeColumns Times { get; }

    public PlantTable Operations => tables[PlantSheets.Operations.Name].First();

    public bool Has(Vocabulary kind) => tables.Contains(kind.Name);

    /// <summary>The rows of all the sheets of one kind, such as "Holidays" and "Maintenance".</summary>
    public IEnumerable<PlantRow> RowsOf(Vocabulary kind) => tables[kind.Name].SelectMany(table => table.Rows);

    /// <summary>Whether a page has the name and the header of one of a plant's further sheets.</summary>
    public static bool IsFurtherSheet(IPage page) =>
        PlantSheets.Named(page.Name) is { IsOfWork: false } kind && page.ScoreFor(kind) >= HeaderSearch.Probable;

    /// <summary>
    /// The page that is named for the operations; else the one with their header, whatever it is called.
    /// </summary>
    static IPage FindOperations(List<IPage> pages, Source source)
    {
        var words = PlantSheets.WithGiven(PlantSheets.Operations, PlantSheets.Operations, source);
        var headed = pages.FindAll(page => page.ScoreFor(words) >= HeaderSearch.Probable);
        var named = pages.FindAll(page => PlantSheets.Named(page.Name) == PlantSheets.Operations);
        var found = named.Count > 0 ? named
            : headed.FindAll(page => PlantSheets.Named(page.Name) is null) is [_, ..] unnamed ? unnamed
            : headed.FindAll(page => PlantSheets.Named(page.Name) != PlantSheets.Setups) is [_, ..] others ? others
            : pages.Count == 1 ? pages
            : [];
        return found is [var only] ? only : throw source.Error(found.Count == 0
            ? "Expected a table of operations, with the columns 'order', 'machine' and 'duration'."
            : $"Several tables hold operations: {string.Join(", ", found.Select(page => Source.Quote(page.Name)))}. "
                + "Choose one with --sheet.");
    }

    static ILookup<Vocabulary, IPage> Classify(List<IPage> pages, Source source)
    {
        var names = Array.ConvertAll(PlantSheets.All, kind => kind.Name);
        pages.FindAll(page => page.IsEmpty && PlantSheets.Named(page.Name) is not null)
            .ForEach(page => page.Within(source).Warn("This is empty."));
        pages.RemoveAll(page => page.IsEmpty);
        foreach (var page in pages.Where(page => PlantSheets.Named(page.Name) is null or { IsOfWork: true }))
        {
            page.Within(source).Warn(PlantSheets.Named(page.Name) is null
                ? $"This is not read: a plant's tables are called {string.Join(", ", names)}."
                    + Suspicions.Suggest(page.Name, names)
                : "This is not read: the operations are taken from another table.");
        }

        var further = pages.Where(page => PlantSheets.Named(page.Name) is { IsOfWork: false })
            .ToLookup(page => PlantSheets.Named(page.Name)!);
        return PlantSheets.Given(source).Select(given => given.Sheet)
            .FirstOrDefault(sheet => !sheet.IsOfWork && !further.Contains(sheet)) is { } missing
            ? throw source.Error($"--column names a column of the {missing.Name}, but there is no such table.")
            : further;
    }

    static Table Read(IPage page, Vocabulary kind, Source whole)
    {
        var source = page.Within(whole).Part(PlantSheets.WithGiven(kind, kind, whole));
        return new Table(page.ToGrid(source), source);
    }

    static void Tidy(Table table, Column[] required)
    {
        Column[] known = [.. Enum.GetValues<Column>().Where(table.Source.Words.Knows).Except([Column.Profit])];
        new TableLayout(ProblemKind.Plant, required, known).Impose(table);
        table.Merges?.Apply(table);
        RowCleaner.Clean(table);
        foreach (var column in (Column[])[Column.Category, Column.Group, Column.Material, Column.Crew, Column.Shift])
        {
            Suspicions.CheckSpellings(
                table, column, row => table[row, column] is { IsBlank: false } cell ? [cell.Text] : []);
        }
    }

    static Table Open(IPage page, Vocabulary kind, Source whole)
    {
        var table = Read(page, kind, whole);
        Tidy(table, kind.Required);
        Suspicions.SettlePriority(table);
        table.Rows.RemoveAll(row =>
        {
            var label = Array.Find(row.Cells, cell => !cell.IsEmpty).Text;
            var isTotal = SummaryWords.IsOnlyTotal(label);
            if (isTotal)
            {
                table.Source.Warn(
                    $"The row of totals is ignored: {Source.Quote(label)} is read as a summary.", row.Line);
            }

            return isTotal;
        });
        return table;
    }

    Table OpenOperations(IPage page, bool hasMaterials)
    {
        var table = Read(page, PlantSheets.Operations, Source);
        if (!table.Has(Column.Job) && table.Has(Column.Category))
        {
            // Without orders, each product is one.
            table.Assign(Column.Job, table.PositionOf(Column.Category));
        }

        var described = table.Headings.Index().Where(heading => heading.Index != table.PositionOf(Column.Step)
            && heading.Item is { Column: Column.Step, Sureness: Sureness.Loose }).Select(heading => heading.Index);
        if (!table.Has(Column.Description))
        {
            table.Assign(Column.Description, described.FirstOrDefault(-1));
        }

        Tidy(table, [Column.Job, Column.Duration, table.Has(Column.Crew) ? Column.Crew : Column.Machine]);
        foreach (var column in (Column[])[Column.Takes, Column.Amount, Column.Gives])
        {
            if (table.Has(column) && !hasMaterials)
            {
                table.Ignore(column, "there is no table of materials. If it is the product, say so with --column.");
            }
        }

        SummaryRows.Drop(table);
        Suspicions.SettlePriority(table);
        return table;
    }
}
