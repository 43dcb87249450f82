namespace CpEngine.Formats;

/// <summary>The forms in which a schedule can be written. All but the workbook are UTF-8 text.</summary>
public enum ScheduleFormat
{
    /// <summary>Everything, for programs and for <see cref="ScheduleReader"/> (<c>.json</c>).</summary>
    Json,

    /// <summary>A row for each task, for spreadsheets (<c>.csv</c>).</summary>
    Csv,

    /// <summary>A Gantt chart as a picture (<c>.svg</c>).</summary>
    Svg,

    /// <summary>A Gantt chart with zoom and details, as one page that works offline (<c>.html</c>).</summary>
    Html,

    /// <summary>A summary for a terminal, with a chart and a table if the schedule is small.</summary>
    Text,

    /// <summary>
    /// A workbook to hand out: the orders, each machine's use and each machine's list (<c>.xlsx</c>).
    /// </summary>
    Xlsx,
}
