using System.Collections.Immutable;
using System.Globalization;

namespace CpEngine.Formats.Charts;

/// <summary>A colour of a bar, and the colour of text that can be read on it.</summary>
internal sealed record Paint(byte Red, byte Green, byte Blue)
{
    /// <summary>Luma, out of 255, below which white text is easier to read than black.</summary>
    const double DarkBelow = 125;

    public bool IsDark => (0.299 * Red) + (0.587 * Green) + (0.114 * Blue) < DarkBelow;

    public string Fill => string.Create(CultureInfo.InvariantCulture, $"#{Red:x2}{Green:x2}{Blue:x2}");

    public string Text => IsDark ? "#fff" : "#000";
}

/// <summary>Paul Tol's "muted" scheme, whose colours stay apart under the common kinds of colour blindness, and a grey.</summary>
internal static class Palette
{
    /// <summary>The colour of a task that belongs to no group.</summary>
    public const int Plain = 0;

    /// <summary>The colour of a late task that belongs to no group.</summary>
    public const int Late = 1;

    /// <summary>The colour of a material's stock.</summary>
    public const int Stock = 2;

    public static ImmutableArray<Paint> Paints { get; } =
    [
        new(0x88, 0xCC, 0xEE), new(0xCC, 0x66, 0x77), new(0xDD, 0xCC, 0x77), new(0x11, 0x77, 0x33), new(0x33, 0x22, 0x88),
        new(0x44, 0xAA, 0x99), new(0xAA, 0x44, 0x99), new(0x99, 0x99, 0x33), new(0x88, 0x22, 0x55), new(0xBB, 0xBB, 0xBB),
    ];

    /// <summary>Past the last colour they repeat; labels and highlighting on hover then tell the groups apart.</summary>
    public static int OfGroup(int group) => group % Paints.Length;
}
