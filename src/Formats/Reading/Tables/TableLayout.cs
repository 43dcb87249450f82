using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>The columns that one model reads from a table.</summary>
internal sealed record TableLayout(ProblemKind Model, Column[] Required, Column[] Optional)
{
    static readonly TableLayout[] All =
    [
        new(ProblemKind.SingleMachine, [Column.Job, Column.Duration], [Column.Release, Column.Due, Column.Weight]),
        new(ProblemKind.Deadlines, [Column.Job, Column.Duration, Column.Deadline], [Column.Profit, Column.Weight]),
        new(
            ProblemKind.Batching,
            [Column.Job, Column.Category, Column.Duration],
            [Column.Deadline, Column.Due, Column.Weight, Column.After]),
        new(ProblemKind.JobShop, [Column.Job, Column.Machine, Column.Duration], []),
    ];

    /// <summary>Settles the table's model, checks that it has that model's columns, and sets the others aside with a warning.</summary>
    public static ProblemKind Apply(Table table)
    {
        var layout = table.Source.Options.Model is { } model ? Of(model, table) : Detect(table);
        layout.CheckRequired(table);
        layout.IgnoreOthers(table);
        return layout.Model;
    }

    static TableLayout Of(ProblemKind model, Table table) => Array.Find(All, layout => layout.Model == model)
        ?? throw table.Source.Error(
            $"This is a table of jobs, which the {ModelNames.Of(model)} model does not read. {Choice(All)}", table.Header.Line);

    /// <summary>A misspelt column counts as the one that was meant, lest a slip of the hand choose another model.</summary>
    static TableLayout Detect(Table table)
    {
        var present = new List<Column> { Column.Job, Column.Duration };
        foreach (var heading in table.Headings)
        {
            if ((heading.Column ?? heading.Suggestion()) is { } column)
            {
                present.Add(column);
            }
        }

        var possible = Array.FindAll(All, layout => Array.TrueForAll(layout.Required, present.Contains));
        var complete = Array.FindAll(possible, layout => present.TrueForAll(layout.Reads));
        var candidates = complete.Length > 0 ? complete : possible;
        if (candidates.Length > 1)
        {
            throw table.Source.Error($"The columns fit several models. {Choice(candidates)}", table.Header.Line);
        }

        // Dropping profits or precedences would answer another question than the one asked.
        return complete.Length > 0 ? complete[0]
            : present.Contains(Column.Profit) ? Of(ProblemKind.Deadlines, table)
            : present.Contains(Column.After) ? Of(ProblemKind.Batching, table)
            : candidates[0];
    }

    static string Choice(TableLayout[] layouts) => ModelNames.Choice(layouts.Select(layout => layout.Model));

    bool Reads(Column column) => Array.IndexOf(Required, column) >= 0 || Array.IndexOf(Optional, column) >= 0;

    void CheckRequired(Table table)
    {
        foreach (var column in Required)
        {
            if (!table.Has(column))
            {
                var name = Heading.NameOf(column);
                var near = Array.FindIndex(table.Headings, heading => heading.Suggestion() == column);
                var advice = near >= 0
                    ? $"Did you mean '{name}' by {Source.Quote(table.Header[near].Text)}?"
                    : $"The header has {string.Join(", ", table.Header.Cells.Select(cell => Source.Quote(cell.Text)))}.";
                throw table.Source.Error($"The {ModelNames.Of(Model)} model needs a column '{name}'. {advice}", table.Header.Line);
            }
        }
    }

    void IgnoreOthers(Table table)
    {
        for (var position = 0; position < table.Headings.Length; position++)
        {
            var column = table.Headings[position].Column;
            if (column is { } known && table.PositionOf(known) == position)
            {
                // A weight stands in for a missing profit, and means nothing beside one.
                if (Reads(known) && !(known == Column.Weight && Reads(Column.Profit) && table.Has(Column.Profit)))
                {
                    continue;
                }

                table.Ignore(known);
            }

            WarnOfIgnored(table, position);
        }
    }

    void WarnOfIgnored(Table table, int position)
    {
        if (!table.Header[position].IsEmpty)
        {
            var advice = table.Headings[position].Suggestion() is { } meant && !table.Has(meant)
                ? $" Did you mean '{Heading.NameOf(meant)}'?"
                : "";
            var name = Source.Quote(table.Header[position].Text);
            table.Source.Warn(
                $"The column {name} is ignored: the {ModelNames.Of(Model)} model does not use it.{advice}", table.Header.Line);
        }
        else if (table.Rows.Exists(row => !row[position].IsEmpty))
        {
            table.Source.Warn($"Column {position + 1} is ignored: it has no heading.", table.Header.Line);
        }
    }
}
