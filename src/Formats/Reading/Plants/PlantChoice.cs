using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Decides whether a table is a plant's operations, or belongs to one of the simpler models.</summary>
internal static class PlantChoice
{
    /// <param name="table">The table, under the headings of <see cref="Vocabulary.Jobs"/>.</param>
    /// <param name="hasSheets">Whether further sheets of a plant stand beside it.</param>
    public static bool Suits(Table table, bool hasSheets) =>
        table.Has(Column.Machine) && (table.Source.Words.Given.Length > 0
            || (!IsPlain(table) && (hasSheets || table.Header.Cells.Index().Any(
                cell => cell.Index != table.PositionOf(Column.Job) && IsPlantsOwn(cell.Item.Text)))));

    /// <summary>Whether a heading names what a plant uses and a job shop does not.</summary>
    public static bool IsPlantsOwn(string heading) => Heading.Parse(heading, PlantSheets.Operations).Column
        is Column.Category or Column.After or Column.Setup or Column.Wait or Column.Start or Column.End or Column.Crew
        or Column.RejectionCost;

    /// <summary>Reads a lone table as the model that suits it.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="source">The input.</param>
    /// <param name="hasSheets">Whether further sheets of a plant stand beside it.</param>
    /// <returns>Null if it is to be read as a plant. Nothing has then been warned of.</returns>
    public static ProblemFile? ReadUnlessPlant(Grid grid, Source source, bool hasSheets)
    {
        var (model, warnings) = (source.Options.Model, source.Warnings.Count);
        try
        {
            if (model != ProblemKind.Plant && new Table(grid, source) is var table
                && (model is not null || !Suits(table, hasSheets)))
            {
                return TableProblems.Read(table);
            }
        }
        catch (ProblemFormatException error) when (error.NeedsPlant && model is null)
        {
        }

        source.Warnings.RemoveRange(warnings, source.Warnings.Count - warnings);
        return null;
    }

    /// <summary>
    /// Whether its usual headings alone name a simpler model. Users rely on such a table being read as that, whatever
    /// other columns and sheets it has.
    /// </summary>
    static bool IsPlain(Table table)
    {
        Column[] terms =
            [Column.Category, Column.Release, Column.Due, Column.Deadline, Column.Weight, Column.Profit, Column.After];
        return IsUsual(Column.Job) && IsUsual(Column.Duration)
            && !(IsUsual(Column.Machine) && Array.Exists(terms, IsUsual));

        bool IsUsual(Column column) =>
            Array.Exists(table.Headings, heading => heading.Column == column && heading.Sureness <= Sureness.Usual);
    }
}
