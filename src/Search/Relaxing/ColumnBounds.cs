using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Follows the trail with the bounds of the columns.</summary>
internal sealed class ColumnBounds
{
    readonly Trail trail;
    readonly Column[] columns;

    // The columns, grouped by variable.
    readonly int[] starts, byVariable;

    /// <summary>The first event that it has not seen; -1 if any may have been undone or forgotten.</summary>
    int head = -1;

    public ColumnBounds(Trail trail, Column[] columns)
    {
        (this.trail, this.columns) = (trail, columns);
        (starts, byVariable) = Buckets.Group(Array.ConvertAll(columns, column => column.Variable), trail.VariableCount);
        (Now, AtRoot) = (new (long, long)[columns.Length], new (long, long)[columns.Length]);
        Update();
    }

    public (long Min, long Max)[] Now { get; }

    /// <summary>The bounds when it last saw the root.</summary>
    public (long Min, long Max)[] AtRoot { get; }

    /// <summary>The columns whose bounds the last update changed.</summary>
    public Vec<int> Changed { get; } = new();

    /// <summary>Whether the last update made any wider.</summary>
    public bool HasWidened { get; private set; }

    public void Backtrack() => head = -1;

    public void Update()
    {
        (Changed.Count, HasWidened) = (0, false);
        for (var column = 0; head < 0 && column < columns.Length; column++)
        {
            Read(column);
        }

        foreach (ref var entry in trail.Events.AsSpan(head < 0 ? 0..0 : head..trail.Count))
        {
            if (entry.Side >> 1 is var variable && variable + 1 < starts.Length)
            {
                foreach (var column in byVariable.AsSpan(starts[variable]..starts[variable + 1]))
                {
                    Read(column);
                }
            }
        }

        trail.Work += head < 0 ? columns.Length / 2 : trail.Count - head;
        head = trail.Level == 0 ? -1 : trail.Count;
        if (trail.Level == 0)
        {
            Now.CopyTo(AtRoot, 0);
        }
    }

    void Read(int index)
    {
        var (column, old) = (columns[index], Now[index]);
        var (min, max) =
            (column.At(trail.Lower[2 * column.Variable]), column.At(-trail.Lower[(2 * column.Variable) + 1]));
        if (min != old.Min || max != old.Max)
        {
            (Now[index], HasWidened) = ((min, max), HasWidened || min < old.Min || max > old.Max);
            Changed.Add(index);
        }
    }
}
