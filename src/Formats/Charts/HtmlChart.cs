using System.Text;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Formats.Charts;

/// <summary>Writes a schedule as one web page that loads nothing: its text, its data, and the script that draws it.</summary>
internal static class HtmlChart
{
    /// <summary>A list under the chart names this many at most, so that the page stays quick to open.</summary>
    const int MostListed = 2000;

    public static void Write(Schedule schedule, Stream stream, WriteOptions options)
    {
        var layout = new GanttLayout(schedule);
        var text = new ScheduleText(schedule, options);
        using var page = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        page.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{PlainText.Markup(text.Title)}</title>
            <style>
            {Resource("page.css")}</style>
            </head>
            <body>
            <header>
            <div><h1>{PlainText.Markup(text.Title)}</h1><p>{PlainText.Markup(text.Outcome)}</p></div>
            <dl id="figures">{string.Concat(text.Figures.Select(FigureItem))}</dl>
            </header>
            """);
        if (layout.Bars.Count > 0)
        {
            WriteCanvases(page, layout, schedule);
        }

        WriteList(page, "Rules that cannot all hold", [.. schedule.Conflict?.Rules ?? []]);
        WriteList(page, "Lost qualifications", [.. schedule.LostQualifications.Select(text.Describe)]);
        WriteList(page, "Late", [.. text.Late()]);
        WriteList(page, "Moved", [.. schedule.Moves.Select(text.Describe)]);
        WriteList(page, "Left out", [.. layout.LeftOut.Select(task => task.Name)]);
        if (layout.Bars.Count > 0)
        {
            page.Write("""<script id="data" type="application/json">""");
            page.Flush();
            PageData.Write(schedule, layout, stream, options);
            page.WriteLine($"</script>\n<script>\n{Resource("page.js")}</script>");
        }

        page.WriteLine("</body>\n</html>");
    }

    static void WriteCanvases(TextWriter page, GanttLayout layout, Schedule schedule)
    {
        page.WriteLine($"""
            <div id="bar">
            <ul id="legend">{string.Concat(Legend.Of(layout).Select(LegendItem))}</ul>
            <div id="zoom"><span>Ctrl + wheel zooms, dragging pans</span>
            <button id="in" aria-label="Zoom in">+</button><button id="out" aria-label="Zoom out">−</button><button id="fit">Fit</button>
            </div>
            </div>
            <noscript>The chart needs JavaScript. An SVG chart needs none.</noscript>
            <div id="rows"><div id="extent"><canvas id="gantt" role="img" aria-label="Gantt chart"></canvas></div></div>
            <canvas id="axis"></canvas>
            <div id="tip" hidden></div>
            """);
        foreach (var load in layout.Loads)
        {
            page.WriteLine($"""<h2>{PlainText.Markup(load.Title)}</h2><canvas class="load"></canvas>""");
        }

        if (!schedule.Objectives.IsEmpty && schedule.History.Any(point => point.Value is not null))
        {
            var objective = PlainText.Markup(schedule.Objectives[0].Name);
            page.WriteLine($"""<h2>Best {objective} and bound during the search</h2><canvas id="progress"></canvas>""");
        }
    }

    static void WriteList(TextWriter page, string heading, List<string> items)
    {
        if (items.Count > 0)
        {
            var listed = string.Join("; ", items.Take(MostListed).Select(PlainText.Markup)) + (items.Count > MostListed ? "; …" : "");
            page.WriteLine($"<details><summary>{heading} ({items.Count})</summary>{listed}</details>");
        }
    }

    static string FigureItem(Figure figure) =>
        $"<div><dt>{PlainText.Markup(figure.Name)}</dt><dd>{figure.Value} <small>{figure.Remark}</small></dd></div>";

    static string LegendItem(LegendKey key) =>
        $"""<li><canvas data-key="{key.Symbol.ToString().ToLowerInvariant()}" data-colour="{key.Colour}"></canvas>"""
        + $"{PlainText.Markup(key.Text)}</li>";

    static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlChart).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
