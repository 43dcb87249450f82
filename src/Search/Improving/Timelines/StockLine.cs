using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>A stock's level over time. What a task takes must be there from then on, for ever.</summary>
internal sealed class StockLine : StepCounter
{
    /// <summary>Each change, with the level after it. Those at one time are netted.</summary>
    (long Time, long Level)[] steps = new (long, long)[8];
    int count = 1;

    public StockLine(Stock stock)
    {
        steps[0] = (long.MinValue, stock.Initial);
        foreach (var (time, change) in stock.Deliveries.OrderBy(delivery => delivery.Time))
        {
            Change(time, change);
        }
    }

    /// <summary>By how much a use leaves the final level below 0, so that no time suits it.</summary>
    public long Shortage(in StockUse use) => Math.Clamp(use.Need - steps[count - 1].Level, 0, use.Need);

    /// <summary>Raises a start and an end towards the times at which a use, which has no shortage, fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(ref long start, ref long end, in StockUse use)
    {
        var (first, second) = (start + use.StartOffset, end + use.EndOffset);
        for (var i = count - 2; i >= 0 && steps[i + 1].Time > Math.Min(first, second); i--, Steps++)
        {
            var (from, level, until) = (steps[i].Time, steps[i].Level, steps[i + 1].Time);
            var isShortAfterBoth = until > second && use.AtStart + use.AtEnd < 0 && level + use.AtStart + use.AtEnd < 0;
            if (from == until)
            {
                continue;
            }

            if (use.AtStart < 0 && until > first && (isShortAfterBoth || (from < second && level + use.AtStart < 0)))
            {
                start = until - use.StartOffset;
                return;
            }

            if (isShortAfterBoth)
            {
                end = until - use.EndOffset;
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Change(long time, long change)
    {
        if (count == steps.Length)
        {
            Array.Resize(ref steps, 2 * count);
        }

        var i = count++;
        for (; steps[i - 1].Time > time; i--, Steps++)
        {
            steps[i] = (steps[i - 1].Time, steps[i - 1].Level + change);
        }

        steps[i] = (time, steps[i - 1].Level + change);
    }

    /// <summary>Takes back the latest change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo(long time, long change)
    {
        var i = --count;
        for (var moved = steps[i]; moved.Time > time; i--)
        {
            (moved, steps[i - 1]) = (steps[i - 1], (moved.Time, moved.Level - change));
        }
    }
}
