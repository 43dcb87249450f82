using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>A number of a sparse vector, and its place.</summary>
internal readonly record struct Entry(int Index, double Value);

/// <summary>Sparse vectors, one after another in a single array. They are its lines: rows or columns.</summary>
internal sealed class SparseMatrix
{
    readonly Vec<int> starts = new();
    readonly Vec<Entry> entries = new();

    public SparseMatrix() => starts.Add(0);

    public int LineCount => starts.Count - 1;

    public int EntryCount => entries.Count;

    public ReadOnlySpan<Entry> this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => entries.Items.AsSpan(starts.Items.At(line), starts.Items.At(line + 1) - starts.Items.At(line));
    }

    public void Clear() => (starts.Count, entries.Count) = (1, 0);

    /// <summary>Adds to the line that <see cref="EndLine"/> will end.</summary>
    public void Add(int index, double value) => entries.Add(new(index, value));

    public void EndLine() => starts.Add(entries.Count);

    public void AddLine(ReadOnlySpan<Entry> line)
    {
        entries.AddRange(line);
        EndLine();
    }

    /// <summary>Subtracts a multiple of a line from a dense vector, and returns the line's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Subtract(int line, double factor, double[] dense)
    {
        var all = this[line];
        foreach (var entry in all)
        {
            dense.At(entry.Index) -= factor * entry.Value;
        }

        return all.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int line, double[] dense)
    {
        var sum = 0.0;
        foreach (var entry in this[line])
        {
            sum += entry.Value * dense.At(entry.Index);
        }

        return sum;
    }

    /// <summary>Becomes the transpose of another matrix, whose indices are below <paramref name="lines"/>.</summary>
    /// <param name="other">The matrix.</param>
    /// <param name="lines">The number of lines that it gets.</param>
    /// <param name="labels">The index that each of the other's lines gets; if empty, its position.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transpose(SparseMatrix other, int lines, ReadOnlySpan<int> labels = default)
    {
        Clear();
        for (var line = 0; line < lines; line++)
        {
            starts.Add(0);
        }

        entries.AddRange(other.entries.Span);
        foreach (var entry in other.entries.Span)
        {
            starts[entry.Index + 1]++;
        }

        // Each line's count becomes its start, one place on. Filling the line moves that to its end.
        for (var (line, start) = (1, 0); line <= lines; line++)
        {
            (starts[line], start) = (start, start + starts[line]);
        }

        for (var line = 0; line < other.LineCount; line++)
        {
            foreach (var entry in other[line])
            {
                entries[starts[entry.Index + 1]++] = new(labels.IsEmpty ? line : labels[line], entry.Value);
            }
        }
    }
}
