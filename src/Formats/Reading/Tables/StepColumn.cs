namespace CpEngine.Formats.Reading;

/// <summary>
/// Finds the column that numbers a shop's operations. Its cells decide, since "Operation" may describe them.
/// </summary>
internal static class StepColumn
{
    /// <summary>The position of the surest such column; -1 if there is none.</summary>
    public static int Find(Table table) => Enumerable.Range(0, table.Headings.Length)
        .Where(position => table.Headings[position].Column == Column.Step
            ? table.Headings[position].Sureness == Sureness.Given || HoldsSteps(table, position)
            : MayHeadSteps(table, position) && NumbersEachRoute(table, position))
        .OrderBy(
            position => table.Headings[position].Column == Column.Step ? (int)table.Headings[position].Sureness : 99)
        .FirstOrDefault(-1);

    /// <summary>Whether only the cells said so, and the user should hear if that changes a route.</summary>
    public static bool IsGuess(Table table) =>
        table.HeadingOf(Column.Step) is not { Column: Column.Step, Sureness: < Sureness.Loose };

    static bool MayHeadSteps(Table table, int position) => position != table.PositionOf(Column.Job)
        && table.Headings[position].Sureness != Sureness.Given
        && (table.Header[position].Text == "#"
            || table.Headings[position].Key is "order" or "task" or "taskno" or "rank" or "index" or "no" or "line");

    /// <summary>Some descriptions look like numbers too: "Drill 8".</summary>
    static bool HoldsSteps(Table table, int position)
    {
        var cells = table.Rows.Select(row => row[position]).Where(cell => !cell.IsBlank);
        var prefixes = cells.Select(cell => StepNumber.Parse(cell.Text)?.Prefix).Distinct().Take(2).ToList();
        return prefixes is [not null]
            || cells.Any(cell => cell.IsFormulaError || StepNumber.Parse(cell.Text) is { Prefix: "", Suffix: "" });
    }

    /// <summary>Whether every operation has a plain number, and no job has one twice.</summary>
    static bool NumbersEachRoute(Table table, int position)
    {
        var seen = new HashSet<(string Job, decimal Step)>();
        return table.Rows.TrueForAll(row => table[row, Column.Machine].IsBlank
            || (StepNumber.Parse(row[position].Text) is { Prefix: "", Suffix: "" } step
                && seen.Add((table[row, Column.Job].Text, step.Number))));
    }
}
