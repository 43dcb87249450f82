using CpEngine.Models;

namespace CpEngine.Formats.Tests.Reading;

/// <summary>Builds plants' workbooks, and says in brief what a plant holds.</summary>
internal static class Plants
{
    public const string Start = "Settings\nsetting,value\nstart,2027-03-01 06:00";

    /// <summary>Each sheet is its name on a line, and then its rows with commas between the cells.</summary>
    public static byte[] Book(params string[] sheets) => sheets.Select(sheet => sheet.Split('\n'))
        .Aggregate(new Workbook(), (book, lines) => book.Sheet(
            lines[0], [.. lines.Skip(1).Select(line => line.Split(',').ToArray<object>())]))
        .ToBytes();

    public static ProblemFile Read(params string[] sheets) =>
        Samples.Read(Book(sheets), new() { Model = ProblemKind.Plant });

    public static PlantProblem Plant(params string[] sheets) => (PlantProblem)Read(sheets).Problem;

    public static PlantResource Resource(this PlantProblem plant, string name) =>
        plant.Resources.Single(resource => resource.Name == name);

    public static string Brief(this IEnumerable<PlantAmount> uses) =>
        string.Join('+', uses.Select(use => use.Amount == 1 ? use.Resource : $"{use.Resource}*{use.Amount:0.##}"));

    /// <summary>As in "A #10=Saw:2|Mill+Crew:3".</summary>
    public static string Brief(this PlantProblem plant) => string.Join("; ", plant.Tasks.Select(
        task => $"{task.Name}={string.Join('|', task.Modes.Select(mode => $"{mode.Uses.Brief()}:{mode.Duration}"))}"));

    public static string Brief(this IEnumerable<PlantSetup> setups) =>
        string.Join(
            ' ', setups.Select(setup => $"{setup.From}>{setup.To}:{setup.Duration}").Order(StringComparer.Ordinal));
}
