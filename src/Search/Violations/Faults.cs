namespace CpEngine.Violations;

/// <summary>Counts what is wrong with the values that a description speaks of.</summary>
internal static class Faults
{
    /// <summary>The values that repeat an earlier one. It sorts them.</summary>
    public static long Repeats(long[] values)
    {
        Array.Sort(values);
        var repeats = 0;
        for (var i = 1; i < values.Length; i++)
        {
            repeats += values[i] == values[i - 1] ? 1 : 0;
        }

        return repeats;
    }

    /// <summary>
    /// The nodes that are not their own successors, less those that a walk from the first meets before it comes back.
    /// </summary>
    public static long OffTour(long[] successors)
    {
        var (first, members) = (-1, 0);
        for (var node = successors.Length - 1; node >= 0; node--)
        {
            (first, members) = successors[node] == node ? (first, members) : (node, members + 1);
        }

        var (at, met) = ((long)first, 0);
        while (met < members && at >= 0 && at < successors.Length && (met == 0 || at != first))
        {
            (at, met) = (successors[at], met + 1);
        }

        return at == first ? members - met : members;
    }
}
