using System.Globalization;
using System.Text;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>Draws a schedule in characters, a line for each lane.</summary>
internal sealed class TerminalChart
{
    /// <summary>Past these sizes most bars are narrower than a character, or the chart is taller than a screen.</summary>
    const int MostTasks = 250, MostLanes = 30;

    const string Reset = "\e[0m";

    readonly GanttLayout layout;
    readonly StringBuilder text = new();
    readonly bool useColour;
    readonly int labelWidth;
    readonly int columns;

    TerminalChart(GanttLayout layout, int width, bool useColour)
    {
        (this.layout, this.useColour) = (layout, useColour);
        labelWidth = layout.Rows.Max(row => PlainText.Width(row.Label));
        columns = width - labelWidth - 2;
    }

    /// <summary>Returns the chart, or nothing if no task runs or there are too many to make out.</summary>
    public static string Draw(Schedule schedule, WriteOptions options)
    {
        if (schedule.Tasks.Length > MostTasks || new GanttLayout(schedule) is not { Bars.Count: > 0, LaneCount: <= MostLanes } layout)
        {
            return "";
        }

        var chart = new TerminalChart(layout, options.TextWidth, options.UseColor);
        chart.DrawRows();
        chart.DrawAxis(new TimeAxis(options.Times).Ticks(layout.From, layout.To, chart.columns));
        chart.DrawLegend();
        return chart.text.ToString();
    }

    int Column(decimal time) => (int)Math.Round(Math.Clamp(layout.Position(time), 0, 1) * columns);

    void DrawRows()
    {
        var lanes = layout.Bars.ToLookup(bar => bar.Lane);
        foreach (var row in layout.Rows)
        {
            for (var lane = row.FirstLane; lane < row.FirstLane + row.LaneCount; lane++)
            {
                var label = lane == row.FirstLane ? row.Label : "";
                text.Append(' ', labelWidth - PlainText.Width(label)).Append(label).Append(" │");
                DrawLane(lanes[lane], row);
                text.Append('\n');
            }
        }
    }

    void DrawLane(IEnumerable<Bar> bars, Row row)
    {
        var ground = new string(' ', columns).ToCharArray();
        Fill(row.Closed, '·');
        var shown = bars.Where(bar => Column(bar.End) > Column(bar.Start)).ToList();
        shown.ForEach(bar => Fill(bar.Setups, '~'));
        Fill(shown.Select(bar => new TimeRange(bar.Start, bar.End)), '-');

        var column = 0;
        foreach (var bar in shown)
        {
            foreach (var stretch in MachineLists.WorkOf(bar.Task))
            {
                if ((Math.Max(Column(stretch.Start), column), Column(stretch.End)) is var (start, end) && end > start)
                {
                    text.Append(ground.AsSpan(column..start)).Append(Painted(Cells(bar, end - start), bar.Colour));
                    column = end;
                }
            }
        }

        text.Append(ground.AsSpan(column).TrimEnd(' '));

        void Fill(IEnumerable<TimeRange> ranges, char mark)
        {
            foreach (var (start, end) in ranges)
            {
                ground.AsSpan(Column(start), Math.Max(Column(end) - Column(start), 0)).Fill(mark);
            }
        }
    }

    /// <summary>A bar opens with a mark that parts it from the one before, then has its name if that fits, then a filling.</summary>
    string Cells(Bar bar, int width)
    {
        var shown = PlainText.Width(bar.Label) < width ? bar.Label : "";
        var filling = bar.Task.IsLate ? '!' : useColour ? ' ' : '=';
        return (useColour ? "▏" : "[") + shown + new string(filling, width - 1 - PlainText.Width(shown));
    }

    string Painted(string cells, int colour)
    {
        // The nearest colour of the 6 × 6 × 6 cube, which more terminals know than 24-bit colour.
        static int Level(byte part) => part < 48 ? 0 : part < 115 ? 1 : (part - 35) / 40;

        var paint = Palette.Paints[colour];
        var background = 16 + (36 * Level(paint.Red)) + (6 * Level(paint.Green)) + Level(paint.Blue);
        return useColour
            ? string.Create(CultureInfo.InvariantCulture, $"\e[48;5;{background};38;5;{(paint.IsDark ? 231 : 16)}m{cells}{Reset}")
            : cells;
    }

    void DrawAxis(List<Tick> ticks)
    {
        var line = new string('─', columns).ToCharArray();
        var labels = new StringBuilder();
        foreach (var tick in ticks.Where(tick => Column(tick.Time) + tick.Text.Length <= columns && Column(tick.Time) >= labels.Length))
        {
            line[Column(tick.Time)] = '┬';
            labels.Append(' ', Column(tick.Time) - labels.Length).Append(tick.Text).Append(' ');
        }

        text.Append(' ', labelWidth + 1).Append('└').Append(line).Append('\n');
        text.Append(' ', labelWidth + 2).Append(labels.ToString().TrimEnd()).Append('\n');
    }

    void DrawLegend()
    {
        var column = 0;
        Symbol[] drawn = [Symbol.Late, Symbol.Setup, Symbol.Closed, Symbol.Paused];
        foreach (var key in Legend.Of(layout).Where(key => drawn.Contains(key.Symbol) || IsColour(key)))
        {
            var width = 5 + PlainText.Width(key.Text);
            if (column > 0 && column + width > columns)
            {
                text.Append('\n');
                column = 0;
            }

            var symbol = key.Symbol switch
            {
                Symbol.Late => "!!",
                Symbol.Setup => "~~",
                Symbol.Closed => "··",
                Symbol.Paused => "--",
                _ => Painted("  ", key.Colour),
            };
            text.Append(' ', column == 0 ? labelWidth + 2 : 2).Append(symbol).Append(' ').Append(key.Text);
            column += width;
        }

        text.Append(column > 0 ? "\n" : "");

        bool IsColour(LegendKey key) => useColour && key.Symbol == Symbol.Colour;
    }
}
