namespace CpEngine.Improving;

/// <summary>
/// A step function whose sum an account is charged for a mode. It tells which starts are worth a try.
/// </summary>
/// <param name="Account">The account.</param>
/// <param name="Curve">The function.</param>
/// <param name="Weight">The factor on the sum.</param>
/// <param name="IsFromEnd">Whether the sum begins at the task's end, and not at its start.</param>
/// <param name="Offset">How long after that it begins.</param>
/// <param name="Width">Its number of units; null for the task's length.</param>
internal sealed record Tariff(int Account, StepCurve Curve, long Weight, bool IsFromEnd, long Offset, long? Width)
{
    /// <summary>
    /// The next start after one that is worth a try, or never; null if the account charges no tariff.
    /// </summary>
    /// <param name="tariffs">The tariffs of a mode.</param>
    /// <param name="account">The account that counts.</param>
    /// <param name="start">The start that was tried last.</param>
    /// <param name="length">The task's length there.</param>
    /// <param name="best">The best start so far.</param>
    /// <param name="last">The latest start.</param>
    /// <param name="work">Gains the effort.</param>
    public static long? NextTrial(
        Tariff[] tariffs, int account, long start, long length, long best, long last, ref long work)
    {
        var (next, count) = (Activity.Never, 0);
        foreach (var tariff in tariffs)
        {
            count += tariff.Account == account ? 1 : 0;
        }

        foreach (var tariff in tariffs)
        {
            if (tariff.Account == account)
            {
                // With one tariff, only a start at which that is lower can be better.
                var from = count == 1 ? tariff.FirstCheaper(start + 1, length, best, last, ref work) : start + 1;
                next = from > last ? next : Math.Min(next, Math.Min(last, tariff.NextCorner(from, length)));
            }
        }

        return count == 0 ? null : next;
    }

    long ShiftOf(long length) => Offset + (IsFromEnd ? length : 0);

    long FirstCheaper(long from, long length, long best, long last, ref long work)
    {
        var (ramp, shift) = (Ramp.Window(Curve, Width ?? length, Math.Sign(Weight)), ShiftOf(length));
        var first = from > last ? from : ramp.First(from + shift, last + shift, ramp[best + shift] - 1) - shift;
        work += ramp.Work;
        return first;
    }

    /// <summary>The first start from one on at which the sum begins or ends with a piece.</summary>
    long NextCorner(long from, long length)
    {
        var (begin, end) = (ShiftOf(length), ShiftOf(length) + (Width ?? length));
        return Math.Min(
            Curve.EndOf(Curve.PieceAt(from + begin - 1)) - begin, Curve.EndOf(Curve.PieceAt(from + end - 1)) - end);
    }
}
