using System.Collections.ObjectModel;
using System.Text;
using CpEngine.Models;

namespace CpEngine.Formats;

/// <summary>Settles what a file leaves open. Messages call each option by its name in the tool, which is given here.</summary>
public sealed record ReadOptions
{
    /// <summary>The default of <see cref="MaxBytes"/>: 256 MiB.</summary>
    internal const int DefaultMaxBytes = 256 << 20;

    /// <summary>The model that the file is for (<c>--model</c>). Needed only if the content fits several.</summary>
    public ProblemKind? Model { get; init; }

    /// <summary>The order of the parts in a date such as 03/04/2027 (<c>--date-order dmy|mdy|ymd</c>).</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The mark before decimals; the other groups thousands (<c>--decimal-mark point|comma</c>).</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The sheet of a workbook, by name or by number from 1 (<c>--sheet</c>). Needed only if several hold a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The heading of each column that has an unusual one (<c>--column NAME=HEADING</c>), by a name such as <c>due</c>
    /// or, for one of a plant's further sheets, <c>shifts.from</c>.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns
    {
        get;
        init => field = value is null || value.Values.Contains(null)
            ? throw new ArgumentNullException(nameof(value), "The columns, or one of their headings, are null.")
            : value.ToDictionary().AsReadOnly();
    } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The problem in a file of several, by name or by number from 1 (<c>--instance</c>).</summary>
    public string? Instance { get; init; }

    /// <summary>The encoding of a text file that has no byte-order mark (<c>--encoding</c>).</summary>
    /// <remarks><see cref="CodePagesEncodingProvider.Instance"/> has the legacy code pages.</remarks>
    public Encoding? Encoding { get; init; }

    /// <summary>What a plain number stands for beside durations or dates (<c>--time-unit seconds|minutes|hours|days</c>).</summary>
    public TimeSpan? TimeUnit
    {
        get;
        init => field = value <= TimeSpan.Zero ? throw new ArgumentOutOfRangeException(nameof(value), "A unit must be positive.") : value;
    }

    /// <summary>
    /// When the plan starts, in a file with dates (<c>--origin</c>): a date and time in any form that a cell may have, such as
    /// <c>2027-03-01 08:00</c>. The default is the earliest release date.
    /// </summary>
    public string? Origin { get; init; }

    /// <summary>
    /// For replanning: the origin of the plan in force, and the time now. A start that has since been moved forward, to
    /// now at most, goes back to that origin, so that what has begun keeps its times.
    /// </summary>
    internal (DateTimeOffset Origin, string Now)? Replanning { get; init; }

    /// <summary>Whether the origin came from a plant's settings.</summary>
    internal bool IsOriginInFile { get; init; }

    /// <summary>The zone of dates that have no offset (<c>--time-zone</c>). Without it, clocks never change.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>The largest input that is read, in bytes after decompression; at most 512 MiB.</summary>
    public int MaxBytes
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, 2 * DefaultMaxBytes);
            field = value;
        }
    } = DefaultMaxBytes;

    /// <summary>Finds an encoding, legacy code pages included, by a name such as <c>windows-1251</c>, <c>cp932</c> or <c>gbk</c>.</summary>
    /// <returns>The encoding, or null if there is none of that name.</returns>
    internal static Encoding? FindEncoding(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        name = name.Replace("utf8", "utf-8", StringComparison.OrdinalIgnoreCase);
        var legacy = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out var page)
                ? legacy.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : legacy.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}

/// <summary>The order of day, month and year in a date.</summary>
public enum DateOrder
{
    /// <summary>03/04/2027 is 3 April.</summary>
    DayMonthYear,

    /// <summary>03/04/2027 is 4 March.</summary>
    MonthDayYear,

    /// <summary>27/03/04 is 4 March 2027.</summary>
    YearMonthDay,
}

/// <summary>The mark between the whole part of a number and its decimals.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}
