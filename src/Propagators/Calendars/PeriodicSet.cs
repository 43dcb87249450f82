using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A set of times without a horizon. It is listed over one stretch, whose first period repeats for ever backwards and whose last
/// period repeats for ever forwards. Members are numbered in order, from 0 at the start of the stretch, so earlier ones are negative.
/// </summary>
internal sealed class PeriodicSet
{
    /// <summary>Stands for "never": beyond every value of a model, with room left for arithmetic.</summary>
    public const long Never = 1L << 61;

    readonly long[] starts;

    /// <summary>The number of members in the runs before each run, and in all of them.</summary>
    readonly long[] before;

    readonly long inFirstPeriod;
    readonly long inLastPeriod;

    /// <summary>Creates the set from runs that are in order, not empty, and inside a stretch of at least one period.</summary>
    public PeriodicSet(IReadOnlyList<(long Start, long End)> runs, long from, long until, long period)
    {
        (From, Until, Period) = (from, until, period);
        (starts, before) = (new long[runs.Count], new long[runs.Count + 1]);
        for (var i = 0; i < runs.Count; i++)
        {
            (starts[i], before[i + 1]) = (runs[i].Start, before[i] + runs[i].End - runs[i].Start);
        }

        inFirstPeriod = ListedBefore(from + period);
        inLastPeriod = before[^1] - ListedBefore(until - period);
    }

    /// <summary>Takes two sets as equal if they are listed alike.</summary>
    public static IEqualityComparer<PeriodicSet> ByListing { get; } = EqualityComparer<PeriodicSet>.Create(
        (a, b) => a == b || ((a!.From, a.Until, a.Period) == (b!.From, b.Until, b.Period)
            && a.starts.AsSpan().SequenceEqual(b.starts) && a.before.AsSpan().SequenceEqual(b.before)),
        set => HashCode.Combine(set.From, set.Until, set.Period, set.starts.Length, set.before[^1]));

    public long From { get; }

    public long Until { get; }

    public long Period { get; }

    /// <summary>The number of the first member at or after a time.</summary>
    public long CountBefore(long time)
    {
        var periods = time < From ? -CeilingDivide(From - time, Period) : time > Until ? CeilingDivide(time - Until, Period) : 0;
        return ListedBefore(time - (periods * Period)) + (periods * (periods < 0 ? inFirstPeriod : inLastPeriod));
    }

    /// <summary>The member with a number; plus or minus <see cref="Never"/> if there is none.</summary>
    public long Nth(long number)
    {
        if (number >= 0 && number < before[^1])
        {
            return Listed(number);
        }

        var (sign, each, beyond) = number < 0 ? (-1, inFirstPeriod, -number) : (1, inLastPeriod, number - before[^1] + 1);
        if (each == 0)
        {
            return sign * Never;
        }

        var periods = sign * CeilingDivide(beyond, each);
        return (long)Int128.Clamp(Listed(number - (periods * each)) + ((Int128)periods * Period), -Never, Never);
    }

    /// <summary>The first member at or after a time.</summary>
    public long Next(long time) => Nth(CountBefore(time));

    /// <summary>The last member before a time.</summary>
    public long Previous(long time) => Nth(CountBefore(time) - 1);

    /// <summary>The times of the stretch that are not members, repeating in the same way.</summary>
    public PeriodicSet Complement()
    {
        var (gaps, time) = (new List<(long, long)>(), From);
        foreach (var (start, end) in Runs().Append((Until, Until)))
        {
            if (start > time)
            {
                gaps.Add((time, start));
            }

            time = end;
        }

        return new PeriodicSet(gaps, From, Until, Period);
    }

    /// <summary>The set with time reversed: the unit [t, t + 1) becomes [−t − 1, −t).</summary>
    public PeriodicSet Mirror() => new([.. Runs().Reverse().Select(run => (-run.End, -run.Start))], -Until, -From, Period);

    public void Write(ModelWriter writer)
    {
        Array.ForEach([From, Until, Period], writer.Number);
        writer.List(Runs(), run => Array.ForEach([run.Start, run.End], writer.Number));
    }

    public static PeriodicSet Read(ModelReader reader)
    {
        // A stretch reaches up to a period beyond the times that it was made from.
        var most = 4 * Limits.MaxTime;
        var (from, until, period) =
            (reader.Number(-most, most), reader.Number(-most, most), reader.Number(1, Limits.MaxTime));
        ModelReader.Require(until - from >= period, "It lists less than a period.");
        var last = from - 1;
        return new(reader.List(() => (Later(), Later())), from, until, period);

        long Later() => last = reader.Number(last + 1, until);
    }

    static long CeilingDivide(long positive, long divisor) => ((positive - 1) / divisor) + 1;

    /// <summary>The index of the last value that is at most <paramref name="value"/>, or −1.</summary>
    static int LastAtMost(long[] ascending, long value) =>
        ascending.AsSpan().BinarySearch(value) is var at && at >= 0 ? at : ~at - 1;

    IEnumerable<(long Start, long End)> Runs() => starts.Select((start, i) => (start, start + before[i + 1] - before[i]));

    long ListedBefore(long time) =>
        LastAtMost(starts, time) is >= 0 and var run ? Math.Min(before[run] + time - starts[run], before[run + 1]) : 0;

    long Listed(long number)
    {
        var run = LastAtMost(before, number);
        return starts[run] + number - before[run];
    }
}
