using System.Globalization;
using System.Text;

namespace CpEngine.Formats.Charts;

/// <summary>Collects SVG shapes. All text passes through here, and is escaped.</summary>
internal sealed class SvgCanvas
{
    static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    readonly StringBuilder shapes = new();

    public void Box(double x, double y, double width, double height, string fill) =>
        shapes.Append(Invariant, $"""<rect x="{x:0.##}" y="{y:0.##}" width="{width:0.##}" height="{height:0.##}" fill="{fill}"/>""");

    public void Path(IEnumerable<(double X, double Y)> points, string fill, string stroke, double strokeWidth) => shapes
        .Append(Invariant, $"<polyline fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{strokeWidth}\" points=\"")
        .AppendJoin(' ', points.Select(point => string.Create(Invariant, $"{point.X:0.##},{point.Y:0.##}")))
        .Append("\"/>");

    /// <summary>Writes text whose middle is at the height <paramref name="y"/>.</summary>
    public void Text(double x, double y, string text, string fill, string anchor = "start") => shapes
        .Append(Invariant, $"""<text x="{x:0.##}" y="{y + 4:0.##}" fill="{fill}" text-anchor="{anchor}">{PlainText.Markup(text)}</text>""");

    public void Heading(double x, double y, string text, string fill) => shapes
        .Append(Invariant, $"""<text x="{x}" y="{y + 7}" fill="{fill}" font-size="20" font-weight="600">{PlainText.Markup(text)}</text>""");

    /// <summary>Begins a group of shapes that shows <paramref name="tooltip"/> on hover.</summary>
    public void BeginGroup(string tooltip) => shapes.Append("\n<g><title>").Append(PlainText.Markup(tooltip)).Append("</title>");

    public void EndGroup() => shapes.Append("</g>");

    public void WriteTo(TextWriter writer, double width, double height, string title)
    {
        writer.Write(string.Create(Invariant, $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
                 font-family="system-ui, sans-serif" font-size="12" role="img">
            <title>{PlainText.Markup(title)}</title>
            <pattern id="late" width="6" height="6" patternUnits="userSpaceOnUse"><path d="M0 6L6 0" stroke="#000" opacity=".45"/></pattern>
            <rect width="100%" height="100%" fill="#fff"/>

            """));
        writer.Write(shapes);
        writer.Write("\n</svg>\n");
    }
}
