using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>Who made an inference: one of these constants, or a propagator together with the kind of its reason.</summary>
internal static class Cause
{
    /// <summary>A decision, or anything else that holds without a reason.</summary>
    public const int Decision = -1;

    /// <summary>The payload is the clause's place in the arena.</summary>
    public const int Clause = -2;

    /// <summary>A precedence pushed a bound. The payload is the edge.</summary>
    public const int Edge = -3;

    /// <summary>The bounds contradict a precedence, so its guard is false. The payload is the edge.</summary>
    public const int RefutedEdge = -4;

    /// <summary>
    /// The bounds of an optional variable crossed, so it is absent. The payload is the place of the inference that crossed.
    /// </summary>
    public const int Crossing = -5;

    /// <summary>The payload is the place of a stored reason.</summary>
    public const int Stored = -6;

    /// <summary>
    /// A bound and an equality literal were kept in step. The payload is for <see cref="ValueChannels"/>.
    /// </summary>
    public const int Channel = -7;

    public static int OfPropagator(int id, ReasonKind kind) => (id << 2) | (int)kind;

    /// <summary>The propagator's id; negative for the other causes.</summary>
    public static int PropagatorOf(int cause) => cause >> 2;

    public static ReasonKind KindOf(int cause) => (ReasonKind)(cause & 3);
}

internal enum ReasonKind
{
    Default,
    Stored,
    Lazy,
}

/// <summary>A literal, and where to find the reason for it.</summary>
internal readonly record struct Inference(Literal Literal, int Cause, int Payload);

/// <summary>One rise of a side's lower bound. Following <see cref="Previous"/> gives any past domain.</summary>
internal struct Event
{
    public long Old;
    public long New;
    public int Side;
    public int Previous;
    public int Cause;
    public int Payload;

    public readonly Literal Literal => new(Side, New);
}
