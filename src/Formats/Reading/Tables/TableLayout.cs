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
        new(
            ProblemKind.JobShop,
            [Column.Job, Column.Machine, Column.Duration],
            [Column.Step, Column.Release, Column.Due, Column.Deadline, Column.Weight]),
    ];

    /// <summary>Settles the table's model, checks that it has that model's columns, and sets the others aside with a warning.</summary>
    public static ProblemKind Apply(Table table)
    {
        var layout = table.Source.Options.Model is { } model ? Of(model, table) : Detect(table);
        layout.Impose(table);
        return table.Source.Options.Model ?? layout.Model;
    }

    /// <summary>Checks that a table has the required columns, and sets those aside that are not read.</summary>
    public void Impose(Table table)
    {
        CheckRequired(table);
        IgnoreOthers(table);
    }

    /// <summary>A flexible shop has the columns of a job shop. Its cells tell it apart.</summary>
    static TableLayout Of(ProblemKind model, Table table) =>
        Array.Find(All, layout => layout.Model == (model == ProblemKind.Flexible ? ProblemKind.JobShop : model))
        ?? throw table.Source.Error(
            $"This is a table of jobs, which the {ModelNames.Of(model)} model does not read. {Choice(All)}", table.Header.Line);

    /// <summary>A misspelt column counts as the one that was meant, lest a slip of the hand choose another model.</summary>
    static TableLayout Detect(Table table, Sureness atLeast = Sureness.Loose)
    {
        var present = new List<Column> { Column.Job, Column.Duration };
        foreach (var heading in table.Headings)
        {
            var meant = heading.Column is not { } named ? heading.Suggestion(table.Source.Words)
                : table.Has(named) && heading.Sureness <= atLeast ? named
                : null;
            if (meant is { } column and not Column.Step)
            {
                present.Add(column);
            }
        }

        var possible = Array.FindAll(All, layout => Array.TrueForAll(layout.Required, present.Contains));
        var complete = Array.FindAll(possible, layout => present.TrueForAll(layout.Reads));
        if (complete.Length == 0 && atLeast > Sureness.Usual)
        {
            return Detect(table, Sureness.Usual);
        }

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

    static string Prefix(Table table) => table.Source.Words.IsOfWork ? "" : $"{table.Source.Words.Name}.";

    bool Reads(Column column) => Array.IndexOf(Required, column) >= 0 || Array.IndexOf(Optional, column) >= 0;

    void CheckRequired(Table table)
    {
        foreach (var column in Required)
        {
            if (!table.Has(column))
            {
                var name = table.Source.Words.NameOf(column);
                var near = Array.FindIndex(
                    table.Headings, heading => heading.Suggestion(table.Source.Words) == column);
                var advice = near >= 0
                    ? $"Did you mean '{name}' by {Source.Quote(table.Header[near].Text)}?"
                    : $"{table.DescribeHeader()} Name it with --column {Prefix(table)}{name}=HEADING.";
                var fault = $"The {ModelNames.Of(Model)} model needs a column '{name}'. {advice}";
                var side = table.Titles.Append(table.Header).Concat(table.Rows).Select(row => row[0].Text);
                throw table.Source.Error(HeaderSearch.Describe(side, fault), table.Header.Line);
            }
        }
    }

    void IgnoreOthers(Table table)
    {
        for (var position = 0; position < table.Headings.Length; position++)
        {
            var column = table.PositionOf(Column.Step) == position ? Column.Step
                : table.PositionOf(Column.Description) == position ? Column.Description
                : table.Headings[position].Column;
            if (column is { } known && table.PositionOf(known) == position)
            {
                // A weight stands in for a missing profit, and means nothing beside one.
                if (Reads(known) && !(known == Column.Weight && Reads(Column.Profit) && table.Has(Column.Profit)))
                {
                    continue;
                }

                table.Ignore(known);
            }

            if (!table.Units.Includes(position))
            {
                WarnOfIgnored(table, position);
            }
        }
    }

    void WarnOfIgnored(Table table, int position)
    {
        var (line, cell) = (table.Header.Line, Source.CellName(table.Header.Line, position));
        if (!table.Header[position].IsEmpty)
        {
            var heading = table.Headings[position];
            var reason = (heading.Column ?? heading.Suggestion(table.Source.Words)) switch
            {
                Column.Step when Reads(Column.Step) && !table.Has(Column.Step) =>
                    "it holds no step numbers, so each job's rows are taken in their order.",
                { } twin when heading.Column == twin && table.Has(twin) =>
                    $"{table.Quote(table.Header, twin)} is read instead.",
                { } meant when !table.Has(meant)
                    && (heading.Column is null || (Reads(meant) && heading.Sureness > Sureness.Usual)) =>
                    $"the {ModelNames.Of(Model)} model does not use it. "
                    + $"Did you mean '{table.Source.Words.NameOf(meant)}'?",
                _ when Model == ProblemKind.JobShop && PlantChoice.IsPlantsOwn(table.Header[position].Text) =>
                    "the jobshop model does not use it. To use it, add --model plant.",
                _ => $"the {ModelNames.Of(Model)} model does not use it.",
            };
            table.Source.Warn(
                $"The column {Source.Quote(table.Header[position].Text)} is ignored: {reason}", line, cell);
        }
        else if (table.Rows.Exists(row => !row[position].IsEmpty))
        {
            table.Source.Warn($"Column {position + 1} is ignored: it has no heading.", line, cell);
        }
    }
}
