using System.Runtime.CompilerServices;

namespace CpEngine.Kernel;

/// <summary>The cells behind propagators' trailed state, and the log that restores them.</summary>
internal sealed class TrailedMemory
{
    readonly Vec<long> cells = new();
    readonly Vec<(int Cell, long Old)> log = new();
    readonly Vec<int> marks = new();

    public long this[int cell]
    {
        get => cells[cell];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (marks.Count > 0 && cells[cell] != value)
            {
                log.Add((cell, cells[cell]));
            }

            cells[cell] = value;
        }
    }

    public int Allocate(int length, long initial)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        for (var i = 0; i < length; i++)
        {
            cells.Add(initial);
        }

        return cells.Count - length;
    }

    public void PushLevel() => marks.Add(log.Count);

    /// <summary>
    /// Keeps only each cell's first entry in the current level's log, which is all that undoing it needs.
    /// </summary>
    public void MergeLevel()
    {
        var (seen, kept) = (new HashSet<int>(), marks[marks.Count - 1]);
        foreach (var entry in log.Span[kept..])
        {
            if (seen.Add(entry.Cell))
            {
                log[kept++] = entry;
            }
        }

        log.Count = kept;
    }

    public void Backtrack(int level)
    {
        while (log.Count > marks[level])
        {
            var (cell, old) = log.Pop();
            cells[cell] = old;
        }

        marks.Count = level;
    }
}
