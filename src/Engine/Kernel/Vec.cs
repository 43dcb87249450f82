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

    public T Pop() => Items[--Count];

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Reserve(int capacity) => Array.Resize(ref Items, (int)Math.Min(Array.MaxLength, Math.Max(capacity, 4 + (2L * Items.Length))));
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
