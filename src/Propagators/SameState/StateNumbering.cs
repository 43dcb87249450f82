namespace CpEngine.Propagators;

/// <summary>Checks the arguments of a <see cref="SameState"/>, and numbers the states that are in use from 0 without gaps.</summary>
internal sealed class StateNumbering
{
    public StateNumbering((IntervalVar Interval, int State)[] tasks, long[,]? changeovers)
    {
        Check(changeovers);
        var numbers = new Dictionary<int, int>();
        var (originals, sizes, totalLength) = (new int[tasks.Length], new int[tasks.Length], 0.0);
        States = new int[tasks.Length];
        for (var i = 0; i < tasks.Length; i++)
        {
            var (interval, state) = tasks[i];
            if (state < 0 || state >= changeovers?.GetLength(0))
            {
                var fault = state < 0 ? "is negative" : "has no row in the changeovers";
                throw new ArgumentException($"The state of '{interval}', {state}, {fault}.", nameof(tasks));
            }

            numbers.TryAdd(state, numbers.Count);
            States[i] = numbers[state];
            originals[States[i]] = state;
            PairsApart += i - sizes[States[i]]++;
            totalLength += interval.Length.LowerBound;
        }

        if (totalLength > Limits.MaxValue)
        {
            throw new OverflowException($"The lengths of the intervals with states add up to more than {Limits.MaxValue}.");
        }

        Count = numbers.Count;
        Changeovers = changeovers is null ? null : Renumber(changeovers, originals.AsSpan(0, Count));
    }

    public int[] States { get; }

    public int Count { get; }

    /// <summary>The number of pairs of tasks whose states differ.</summary>
    public long PairsApart { get; }

    /// <summary>A copy of the changeovers, by the new numbers.</summary>
    public long[,]? Changeovers { get; }

    /// <summary>The user's rows as a square matrix; null for null.</summary>
    public static long[,]? Square(IEnumerable<IEnumerable<long>>? changeovers)
    {
        if (changeovers?.Select(row => row.ToArray()).ToArray() is not { } rows)
        {
            return null;
        }

        if (Array.FindIndex(rows, row => row.Length != rows.Length) is >= 0 and var odd)
        {
            throw new ArgumentException(
                $"The changeovers have {rows.Length} rows, but row {odd} has {rows[odd].Length} entries.", nameof(changeovers));
        }

        var square = new long[rows.Length, rows.Length];
        for (var from = 0; from < rows.Length; from++)
        {
            for (var to = 0; to < rows.Length; to++)
            {
                square[from, to] = rows[from][to];
            }
        }

        return square;
    }

    static void Check(long[,]? changeovers)
    {
        var rows = changeovers?.GetLength(0) ?? 0;
        for (var from = 0; from < rows; from++)
        {
            for (var to = 0; to < rows; to++)
            {
                var (time, most) = (changeovers![from, to], from == to ? 0 : Limits.MaxTime);
                if (time < 0 || time > most)
                {
                    var allowed = from == to ? "0" : $"from 0 to {most}";
                    throw new ArgumentException(
                        $"The changeover from state {from} to {to} is {time}, and must be {allowed}.", nameof(changeovers));
                }
            }
        }
    }

    static long[,] Renumber(long[,] changeovers, ReadOnlySpan<int> originals)
    {
        var copy = new long[originals.Length, originals.Length];
        for (var from = 0; from < originals.Length; from++)
        {
            for (var to = 0; to < originals.Length; to++)
            {
                copy[from, to] = changeovers[originals[from], originals[to]];
            }
        }

        return copy;
    }
}
