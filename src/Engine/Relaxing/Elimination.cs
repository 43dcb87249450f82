using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Sparse Gaussian elimination, one pivot at a time: singletons first, then by Markowitz's rule.</summary>
internal sealed class Elimination
{
    /// <summary>A pivot is at least this part of the largest number in its column.</summary>
    const double Threshold = 0.05;

    /// <summary>A column with no larger number depends on those before it. Smaller results count as 0.</summary>
    const double Singular = 1e-9, Negligible = 1e-14;

    // By column: its numbers in the rows that are left, and in those that have had their pivots.
    readonly List<Vec<Entry>> open = [], closed = [];

    // By row: the columns that have had a number in it, and how many of those are left.
    readonly List<Vec<int>> patterns = [];
    readonly Vec<int> remaining = new(), singleColumns = new(), singleRows = new();
    int[] counts = [], places = [];
    bool[] isDone = [];

    /// <summary>The multipliers of the last pivot: its column's other numbers, divided by it.</summary>
    public Vec<Entry> Multipliers { get; } = new();

    /// <summary>The arithmetic operations so far.</summary>
    public long Operations { get; private set; }

    /// <summary>The numbers that a column has in the rows whose pivots came before its own.</summary>
    public ReadOnlySpan<Entry> Above(int column) => closed[column].Span;

    /// <summary>Starts on some columns of a matrix, which are then known by their positions in the list.</summary>
    /// <param name="matrix">The matrix, by columns.</param>
    /// <param name="chosen">The columns.</param>
    /// <param name="owners">By row: not negative if it has its pivot already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(SparseMatrix matrix, ReadOnlySpan<int> chosen, ReadOnlySpan<int> owners)
    {
        Prepare(owners.Length);
        for (var column = 0; column < chosen.Length; column++)
        {
            foreach (var entry in matrix[chosen[column]])
            {
                (owners[entry.Index] >= 0 ? closed : open)[column].Add(entry);
            }

            foreach (var entry in open[column].Span)
            {
                patterns[entry.Index].Add(column);
                counts[entry.Index]++;
            }

            (open[column].Count == 1 ? singleColumns : remaining).Add(column);
            Operations += 4 + (2 * matrix[chosen[column]].Length);
        }

        for (var row = 0; row < owners.Length; row++)
        {
            if (counts[row] == 1)
            {
                singleRows.Add(row);
            }
        }
    }

    /// <summary>Takes the next pivot. False if no column is left that is independent of those taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPivot(out int column, out Entry pivot)
    {
        while ((column = NextColumn()) >= 0)
        {
            isDone[column] = true;
            pivot = BestIn(column);
            foreach (var entry in open[column].Span)
            {
                if (--counts[entry.Index] == 1 && entry.Index != pivot.Index)
                {
                    singleRows.Add(entry.Index);
                }
            }

            if (pivot.Index >= 0)
            {
                Eliminate(column, pivot);
                return true;
            }
        }

        pivot = default;
        return false;
    }

    void Prepare(int size)
    {
        while (open.Count < size)
        {
            open.Add(new());
            closed.Add(new());
            patterns.Add(new());
        }

        if (counts.Length < size)
        {
            (counts, places, isDone) = (new int[2 * size], new int[2 * size], new bool[2 * size]);
        }

        for (var i = 0; i < size; i++)
        {
            (open[i].Count, closed[i].Count, patterns[i].Count, counts[i], isDone[i]) = (0, 0, 0, 0, false);
        }

        remaining.Count = singleColumns.Count = singleRows.Count = 0;
        Operations += 6 * size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int NextColumn()
    {
        while (singleColumns.Count > 0)
        {
            if (singleColumns.Pop() is var column && !isDone[column])
            {
                return column;
            }
        }

        while (singleRows.Count > 0)
        {
            var row = singleRows.Pop();
            foreach (var column in counts[row] == 1 ? patterns[row].Span : [])
            {
                if (!isDone[column])
                {
                    return column;
                }
            }
        }

        // With no singleton left, no column beats one of two numbers.
        var (shortest, length) = (-1, int.MaxValue);
        for (var i = remaining.Count - 1; i >= 0 && length > 2; i--, Operations++)
        {
            if (isDone[remaining[i]])
            {
                remaining[i] = remaining[--remaining.Count];
            }
            else if (open[remaining[i]].Count < length)
            {
                (shortest, length) = (remaining[i], open[remaining[i]].Count);
            }
        }

        return shortest;
    }

    /// <summary>Of the numbers that are large enough, the one in the shortest row.</summary>
    Entry BestIn(int column)
    {
        var (largest, best) = (0.0, new Entry(-1, 0));
        foreach (var entry in open[column].Span)
        {
            largest = Math.Max(largest, Math.Abs(entry.Value));
        }

        foreach (var entry in largest > Singular ? open[column].Span : [])
        {
            var (size, saving) = (Math.Abs(entry.Value), best.Index < 0 ? 1 : counts[best.Index] - counts[entry.Index]);
            if (size >= Threshold * largest && (saving > 0 || (saving == 0 && size > Math.Abs(best.Value))))
            {
                best = entry;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Eliminate(int column, Entry pivot)
    {
        Multipliers.Clear();
        foreach (var entry in open[column].Span)
        {
            if (entry.Index != pivot.Index && Math.Abs(entry.Value) > Negligible)
            {
                Multipliers.Add(new(entry.Index, entry.Value / pivot.Value));
            }
        }

        foreach (var other in patterns[pivot.Index].Span)
        {
            if (!isDone[other])
            {
                Update(other, pivot.Index);
            }
        }

        counts[pivot.Index] = 0;
    }

    /// <summary>Closes a column's number in the pivot's row, and subtracts that many times the multipliers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Update(int column, int pivotRow)
    {
        var entries = open[column];
        for (var i = 0; i < entries.Count; i++)
        {
            places.At(entries.Items.At(i).Index) = i;
        }

        var (place, factor) = (places[pivotRow], entries[places[pivotRow]].Value);
        foreach (var (row, multiplier) in Math.Abs(factor) > Negligible ? Multipliers.Span : [])
        {
            // A place is left over from another column unless it leads back to the row.
            if (places.At(row) is var at && at < entries.Count && entries.Items.At(at).Index == row)
            {
                entries.Items.At(at) = new(row, entries.Items.At(at).Value - (factor * multiplier));
                continue;
            }

            entries.Add(new(row, -factor * multiplier));
            patterns[row].Add(column);
            counts[row]++;
        }

        if (Math.Abs(factor) > Negligible)
        {
            closed[column].Add(entries[place]);
        }

        entries[place] = entries[--entries.Count];
        Operations += 8 + entries.Count + (2 * Multipliers.Count);
        if (entries.Count == 1)
        {
            singleColumns.Add(column);
        }
    }
}
