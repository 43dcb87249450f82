using System.Runtime.CompilerServices;
using static CpEngine.LocalSearch.PathLengths;

namespace CpEngine.LocalSearch;

/// <summary>
/// The longest paths through consecutive tasks on a machine, by whether they enter and leave along the machine or from the side. Stretches
/// join in constant time, so the estimate of Balas and Vazacopoulos (1998) costs the same however far a task moves.
/// </summary>
/// <param name="Along">Enters at the first task and leaves at the last.</param>
/// <param name="Head">Enters from the side, counting from time 0, and leaves at the last task.</param>
/// <param name="Tail">Enters at the first task and leaves by the side, counting up to the makespan.</param>
/// <param name="Across">Enters and leaves by the side.</param>
internal readonly record struct Stretch(long Along, long Head, long Tail, long Across)
{
    public static Stretch Of(long head, long length, long tail) => new(length, head + length, length + tail, head + length + tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch Then(long setup, in Stretch next) => new(
        Along + setup + next.Along,
        Max(Head + setup + next.Along, next.Head),
        Max(Tail, Along + setup + next.Tail),
        Max(Max(Across, next.Across), Head + setup + next.Tail));

    /// <summary>The longest path of all, given those that reach the first task and leave the last along the machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Longest(long entry, long exit) => Max(Max(Across, entry + Tail), Max(Head, entry + Along) + exit);
}
