using System.Runtime.CompilerServices;

namespace CpEngine;

/// <summary>A seeded generator that inlines into a hot loop: a 64-bit linear congruence, of which only the high half is used.</summary>
internal struct FastRandom(int seed)
{
    ulong state = (ulong)seed * 0x9E3779B97F4A7C15;

    /// <summary>A number in [0, <paramref name="count"/>).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count)
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return (int)(((state >> 32) * (uint)count) >> 32);
    }
}
