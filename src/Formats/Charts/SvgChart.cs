using System.Collections.Immutable;
using System.Text;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>Draws a schedule as a still picture, top to bottom: heading, legend, bars, time axis and loads. Sizes are in pixels.</summary>
internal sealed class SvgChart
{
    const int Width = 1200;
    const int Margin = 20;
    const int LoadHeight = 70;

    /// <summary>The height that the lanes share, unless that would leave them too thin to label.</summary>
    const int RowsHeight = 520;

    /// <summary>A generous mean width of a 12-pixel character; a picture cannot measure its text.</summary>
    const int CharacterWidth = 7;

    /// <summary>More due marks than this would hide the bars.</summary>
    const int MostDueMarks = 150;

    const string Ink = "#1c2330";
    const string Soft = "#5b6574";
    const string SetupGrey = "#8b93a1";
    const string ClosedGrey = "#e6e8ec";
    const string Hatch = "url(#late)";

    readonly SvgCanvas canvas = new();
    readonly GanttLayout layout;
    readonly ScheduleText text;
    readonly List<Tick> ticks;
    readonly double left;
    readonly double laneHeight;
    double top = Margin;

    SvgChart(Schedule schedule, WriteOptions options)
    {
        layout = new GanttLayout(schedule);
        text = new ScheduleText(schedule, options);
        var widestLabel = layout.Rows.Select(row => PlainText.Width(row.Label)).DefaultIfEmpty().Max();
        left = Margin + 8 + (CharacterWidth * Math.Max(widestLabel, 3));
        laneHeight = Math.Clamp(RowsHeight / Math.Max(layout.LaneCount, 1), widestLabel > 0 ? 14 : 4, 38);
        ticks = new TimeAxis(options.Times).Ticks(layout.From, layout.To, (int)(Width - left) / CharacterWidth);
    }

    public static void Write(Schedule schedule, Stream stream, WriteOptions options)
    {
        var chart = new SvgChart(schedule, options);
        chart.Draw();
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        chart.canvas.WriteTo(writer, Width, chart.top + Margin, chart.text.Title);
    }

    double X(decimal time) => left + (Math.Clamp(layout.Position(time), 0, 1) * (Width - Margin - left));

    double Y(int lane) => top + (lane * laneHeight);

    void Draw()
    {
        canvas.Heading(Margin, top + 10, text.Title, Ink);
        canvas.Text(Margin, top + 32, string.Join(" · ", text.Figures.Select(figure => figure.ToString()).Prepend(text.Outcome)), Soft);
        top += 48;
        if (layout.Bars.Count == 0)
        {
            return;
        }

        DrawLegend();
        DrawRows();
        DrawAxis();
        layout.Loads.ForEach(DrawLoad);
    }

    void DrawLegend()
    {
        double x = Margin;
        foreach (var key in Legend.Of(layout))
        {
            var width = 34 + (CharacterWidth * PlainText.Width(key.Text));
            if (x + width > Width - Margin)
            {
                (x, top) = (Margin, top + 18);
            }

            DrawSymbol(key, x);
            canvas.Text(x + 21, top + 6, key.Text, Ink);
            x += width;
        }

        top += x > Margin ? 24 : 0;
    }

    void DrawSymbol(LegendKey key, double x)
    {
        switch (key.Symbol)
        {
            case Symbol.Colour or Symbol.Late:
                canvas.Box(x, top, 16, 12, key.Symbol == Symbol.Late ? Hatch : Palette.Paints[key.Colour].Fill);
                break;
            case Symbol.Setup:
                canvas.Box(x, top + 4, 16, 5, SetupGrey);
                break;
            case Symbol.Closed:
                canvas.Box(x, top, 16, 12, ClosedGrey);
                break;
            case Symbol.Paused:
                canvas.Box(x, top + 5, 16, 2, Soft);
                canvas.Box(x, top, 3, 12, Soft);
                canvas.Box(x + 13, top, 3, 12, Soft);
                break;
            case Symbol.Due:
                DrawDueMark(x + 8, top + 3, "#fff");
                break;
            default:
                DrawLossMark(x + 8, top + 6, "#fff");
                break;
        }
    }

    void DrawRows()
    {
        foreach (var (index, row) in layout.Rows.Index())
        {
            var height = row.LaneCount * laneHeight;
            canvas.Box(Margin, Y(row.FirstLane), Width - (2 * Margin), height, index % 2 == 0 ? "#fff" : "#f5f6f8");
            canvas.Text(left - 8, Y(row.FirstLane) + (height / 2), row.Label, Ink, "end");
            DrawRanges(row.Closed, Y(row.FirstLane), height, ClosedGrey);
        }

        ticks.ForEach(tick => canvas.Box(X(tick.Time), top, 1, layout.LaneCount * laneHeight, "#dfe3e9"));
        layout.Bars.ForEach(DrawBar);
        var dues = layout.Bars.FindAll(bar => bar.Due >= layout.From && bar.Due <= layout.To);
        if (dues.Count <= MostDueMarks)
        {
            dues.ForEach(bar => DrawDueMark(X(bar.Due.GetValueOrDefault()), Y(bar.Lane) + 1, Palette.Paints[bar.Colour].Fill));
        }

        foreach (var mark in layout.Losses)
        {
            canvas.BeginGroup($"Lost qualification: {text.Describe(mark.Loss)}");
            DrawLossMark(X(mark.Loss.Time), Y(mark.Lane) + (mark.Height * laneHeight), Palette.Paints[mark.Colour].Fill);
            canvas.EndGroup();
        }

        top = Y(layout.LaneCount);
    }

    void DrawRanges(ImmutableArray<TimeRange> ranges, double y, double height, string fill)
    {
        foreach (var (start, end) in ranges)
        {
            canvas.Box(X(start), y, X(end) - X(start), height, fill);
        }
    }

    void DrawBar(Bar bar)
    {
        var margin = laneHeight >= 24 ? 4 : laneHeight >= 10 ? 1.5 : 0.5;
        var (y, height, paint) = (Y(bar.Lane) + margin, laneHeight - (2 * margin), Palette.Paints[bar.Colour]);
        var details = text.Details(bar.Task).Select(detail => $"{detail.Name} {detail.Value}");
        canvas.BeginGroup($"{bar.Task.Name}: {string.Join(", ", details)}");
        DrawRanges(bar.Setups, y + (height / 3), height / 3, SetupGrey);
        if (!bar.Task.Stretches.IsEmpty)
        {
            DrawRanges([new(bar.Start, bar.End)], y + (height / 2) - 1, 2, paint.Fill);
        }

        foreach (var (start, end) in MachineLists.WorkOf(bar.Task))
        {
            DrawStretch(bar, X(start), y, X(end) - X(start), height);
        }

        canvas.EndGroup();
    }

    void DrawStretch(Bar bar, double x, double y, double span, double height)
    {
        var (width, paint) = (Math.Max(span > 3 ? span - 1 : span, 0.75), Palette.Paints[bar.Colour]);
        canvas.Box(x, y, width, height, paint.Fill);
        if (bar.Task.IsLate)
        {
            var from = Math.Clamp(X(bar.Due.GetValueOrDefault()), x, x + width);
            canvas.Box(from, y, x + width - from, height, Hatch);
        }

        var needed = (CharacterWidth * PlainText.Width(bar.Label)) + 4;
        if (height >= 11 && needed <= width)
        {
            if (bar.Task.IsLate)
            {
                canvas.Box(x + ((width - needed) / 2), y + Math.Max((height / 2) - 7, 0), needed, Math.Min(height, 14), paint.Fill);
            }

            canvas.Text(x + (width / 2), y + (height / 2), bar.Label, paint.Text, "middle");
        }
    }

    void DrawDueMark(double x, double y, string colour) =>
        canvas.Path([(x, y), (x + 4, y), (x, y + 7), (x - 4, y), (x, y)], colour, Ink, 1);

    void DrawLossMark(double x, double y, string colour)
    {
        foreach (var (stroke, width) in new[] { ("#fff", 7), (Ink, 5), (colour, 3) })
        {
            canvas.Path([(x - 5, y - 5), (x + 5, y + 5)], "none", stroke, width);
            canvas.Path([(x - 5, y + 5), (x + 5, y - 5)], "none", stroke, width);
        }
    }

    void DrawAxis()
    {
        canvas.Box(left, top, Width - Margin - left, 1, Soft);
        foreach (var tick in ticks)
        {
            var half = CharacterWidth * tick.Text.Length / 2.0;
            canvas.Box(X(tick.Time), top, 1, 5, Soft);
            canvas.Text(Math.Clamp(X(tick.Time), half, Width - half), top + 15, tick.Text, Soft, "middle");
        }

        top += 24;
    }

    void DrawLoad(ResourceLoad load)
    {
        canvas.Text(Margin, top + 14, load.Title, Ink);
        top += 32;
        var floor = top + LoadHeight;
        canvas.Text(left - 8, top, ScheduleText.Number(load.Peak), Soft, "end");
        canvas.Text(left - 8, floor, "0", Soft, "end");
        DrawRanges(load.Closed, top, LoadHeight, ClosedGrey);
        var first = X(load.Load.FirstOrDefault().From);
        var fill = Palette.Paints[load.IsStock ? Palette.Stock : Palette.Plain].Fill;
        canvas.Path([(first, floor), .. Stairs(load.Load), (X(layout.To), floor)], fill, "none", 0);
        canvas.Path(Stairs(load.Capacity), "none", Ink, 1.5);
        canvas.Box(left, floor, Width - Margin - left, 1, Soft);
        top = floor;

        IEnumerable<(double, double)> Stairs(ImmutableArray<StockLevel> steps) => steps.SelectMany((step, index) =>
        {
            var y = floor - ((double)(step.Level / load.Peak) * LoadHeight);
            return new[] { (X(step.From), y), (X(index + 1 < steps.Length ? steps[index + 1].From : layout.To), y) };
        });
    }
}
