namespace CpEngine.Formats.Charts;

/// <summary>What a key of the legend shows. The page's script knows these by their names in lower case.</summary>
internal enum Symbol
{
    Colour,
    Late,
    Due,
    Setup,
    Loss,
    Closed,
    Paused,
}

/// <summary>One entry of a legend.</summary>
internal sealed record LegendKey(Symbol Symbol, string Text, int Colour = 0);

/// <summary>Chooses the keys that a chart needs.</summary>
internal static class Legend
{
    /// <summary>With more groups than this each colour stands for three or more, and listing them helps nobody.</summary>
    const int MostGroups = 20;

    public static IEnumerable<LegendKey> Of(GanttLayout layout)
    {
        var groups = layout.GroupLabels;
        for (var group = 0; group < groups.Count && groups.Count <= MostGroups; group++)
        {
            yield return new LegendKey(Symbol.Colour, groups[group], Palette.OfGroup(group));
        }

        if (layout.Bars.Exists(bar => !bar.Setups.IsEmpty))
        {
            yield return new LegendKey(Symbol.Setup, "setup");
        }

        if (layout.Rows.Exists(row => !row.Closed.IsEmpty) || layout.Loads.Exists(load => !load.Closed.IsEmpty))
        {
            yield return new LegendKey(Symbol.Closed, "closed");
        }

        if (layout.Bars.Exists(bar => !bar.Task.Stretches.IsEmpty))
        {
            yield return new LegendKey(Symbol.Paused, "paused");
        }

        if (layout.Bars.Exists(bar => bar.Due is not null))
        {
            yield return new LegendKey(Symbol.Due, layout.Bars.Exists(bar => bar.Task.Due is not null) ? "due" : "deadline");
        }

        if (layout.Bars.Exists(bar => bar.Task.IsLate))
        {
            yield return new LegendKey(Symbol.Late, "late");
        }

        if (layout.Losses.Count > 0)
        {
            yield return new LegendKey(Symbol.Loss, "lost qualification");
        }
    }
}
