namespace CpEngine.Models.Deadlines;

/// <summary>How far one deadline may move while the others stay. Jobs are counted from 1, in order of deadline.</summary>
/// <remarks>Each end of each range is the height at j of the line through two other points (i, d_i).</remarks>
internal sealed class DeadlineRanges(long[] deadlines, List<int> corners, DecimalScale scale)
{
    /// <summary>The interval that Szkatuła's Theorem 2 prints for deadline j, if it prints one.</summary>
    public DeadlineRange? Printed(int j, DeadlineClass kind)
    {
        if (j == 1 || j == deadlines.Length)
        {
            return null;
        }

        var (fromPrevious, fromNext) = (Line(0, j - 1, j), Line(0, j + 1, j));
        var firstBlockEnd = corners[1];
        return kind switch
        {
            DeadlineClass.AllActive => new(fromPrevious, false, fromNext, false),
            DeadlineClass.Mixed when j == firstBlockEnd + 1 => new(null, false, fromNext, false),
            DeadlineClass.Mixed when j >= firstBlockEnd => null,
            _ => new(fromNext, true, fromPrevious, true),
        };
    }

    /// <summary>Exactly the values of deadline j that keep the order of the deadlines and the jobs of every block.</summary>
    public DeadlineRange KeepingBlocks(int j)
    {
        var range = new DeadlineRange(Deadline(j - 1), true, null, false);
        if (j < deadlines.Length)
        {
            range = range.UpTo(Deadline(j + 1), included: true);
        }

        var corner = corners.BinarySearch(j);
        return corner >= 0 ? KeepingCorner(range, corner) : range.From(Line(corners[~corner - 1], corners[~corner], j), included: true);
    }

    /// <summary>The corner and both its neighbours must still bend, and no point may fall below either of its edges.</summary>
    DeadlineRange KeepingCorner(DeadlineRange range, int corner)
    {
        var (left, j) = (corners[corner - 1], corners[corner]);
        for (var inner = left + 1; inner < j; inner++)
        {
            range = range.UpTo(Line(left, inner, j), included: true);
        }

        if (corner >= 2)
        {
            range = range.From(Line(corners[corner - 2], left, j), included: false);
        }

        if (corner + 1 == corners.Count)
        {
            return range;
        }

        var right = corners[corner + 1];
        for (var inner = j + 1; inner < right; inner++)
        {
            range = range.UpTo(Line(inner, right, j), included: true);
        }

        if (corner + 2 < corners.Count)
        {
            range = range.From(Line(right, corners[corner + 2], j), included: false);
        }

        return range.UpTo(Line(left, right, j), included: false);
    }

    /// <summary>Divides once, last, so that equal fractions give equal decimals.</summary>
    decimal Line(int a, int b, int j) => ((Deadline(a) * (b - j)) + (Deadline(b) * (j - a))) / (b - a);

    decimal Deadline(int j) => scale.ToDecimal(DeadlineHull.Height(deadlines, j));
}
