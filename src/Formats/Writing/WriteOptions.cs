using CpEngine.Models;

namespace CpEngine.Formats;

/// <summary>How a schedule is presented.</summary>
public sealed record WriteOptions
{
    /// <summary>The least <see cref="TextWidth"/>.</summary>
    internal const int MinTextWidth = 40;

    /// <summary>The heading of a chart or report, such as the name of the problem's file.</summary>
    public string Title { get; init; } = "Schedule";

    /// <summary>How times are written. Pass <see cref="ProblemFile.Times"/> to answer in the form that the problem's file used.</summary>
    public TimeNotation Times { get; init; } = TimeNotation.Numbers;

    /// <summary>
    /// What a plant's late jobs waited for, from <see cref="PlantModel.ExplainDelays"/>. The workbook lists it all, and
    /// the text and the page give each job's longest wait.
    /// </summary>
    public IReadOnlyList<Delay> Delays
    {
        get;
        init => field = [.. value ?? throw new ArgumentNullException(nameof(value))];
    } = [];

    /// <summary>The width in characters of the chart in <see cref="ScheduleFormat.Text"/>; at least 40.</summary>
    public int TextWidth
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, MinTextWidth);
            field = value;
        }
    } = 100;

    /// <summary>Whether <see cref="ScheduleFormat.Text"/> colours its chart, with a terminal's escape codes.</summary>
    public bool UseColor { get; init; }

    /// <summary>
    /// For a model that is more than its tasks: the values of its other variables, for JSON and text.
    /// </summary>
    internal (string Name, long Value)[]? Variables { get; init; }
}
