using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpEngine.Kernel;

/// <summary>A growable array of plain values, whose storage and count are open to hot loops.</summary>
internal sealed class Vec<T>
    where T : struct
{
    public T[] Items = [];
    public int Count;

    public Span<T> Span => Items.AsSpan(0, Count);

    public ref T this[int index] => ref Items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == Items.Length)
        {
            Reserve(Count + 1);
        }

        Items.At(Count++) = item;
    }

    public void AddRange(ReadOnlySpan<T> items)
    {
        if (Count + items.Length > Items.Length)
        {
            Reserve(Count + items.Length);
        }

        items.CopyTo(Items.AsSpan(Count));
        Count += items.Length;
    }

    /// <summary>The storage, with room for so many more items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T[] WithRoomFor(int more)
    {
        if (Count + more > Items.Length)
        {
            Reserve(Count + more);
        }

        return Items;
    }

    public T Pop() => Items[--Count];

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Reserve(int capacity) =>
        Growth.Resize(ref Items, (int)Math.Min(Array.MaxLength, Math.Max(capacity, 4 + (2L * Items.Length))));
}

internal static class Growth
{
    /// <summary>Copying this many items takes a few milliseconds.</summary>
    const int Chunk = 1 << 18;

    /// <summary>Makes an array longer. A huge one takes a second to copy, so the solve can stop meanwhile.</summary>
    public static void Resize<T>(ref T[] array, int length)
    {
        var longer = new T[length];
        for (var copied = 0L; copied < array.Length; copied += Chunk)
        {
            if (copied > 0)
            {
                StopSignal.ThrowIfCurrentIsRaised();
            }

            Array.Copy(array, copied, longer, copied, Math.Min(Chunk, array.Length - copied));
        }

        array = longer;
    }
}

internal static class UncheckedAccess
{
    /// <summary>An element with no bounds check, for indices that the kernel itself made. Debug builds do check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
        System.Diagnostics.Debug.Assert((uint)index < (uint)array.Length, "The index is within the array.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nuint)(uint)index);
    }
}
