using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>The values that entries of an array had before they were changed.</summary>
internal sealed class Journal<T>
    where T : struct
{
    (int Index, T Old)[] entries = new (int, T)[16];
    int count;

    public ReadOnlySpan<(int Index, T Old)> Entries => entries.AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(int index, T old)
    {
        if (count == entries.Length)
        {
            Array.Resize(ref entries, 2 * count);
        }

        entries[count++] = (index, old);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Restore(T[] array)
    {
        while (count > 0)
        {
            array[entries[--count].Index] = entries[count].Old;
        }
    }

    public void Clear() => count = 0;
}
