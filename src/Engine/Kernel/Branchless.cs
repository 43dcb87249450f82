using System.Runtime.CompilerServices;

namespace CpEngine.Kernel;

/// <summary>Choices as arithmetic, for hot loops whose outcomes a processor cannot predict.</summary>
/// <remarks>The JIT makes no conditional moves inside a loop.</remarks>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bit(bool value) => value ? 1 : 0;

    /// <summary>The first value if the bit is 1, and the second if it is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pick(int bit, int first, int second) => second ^ ((first ^ second) & -bit);

    /// <inheritdoc cref="Pick(int, int, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Pick(int bit, long first, long second) => second ^ ((first ^ second) & -bit);
}
