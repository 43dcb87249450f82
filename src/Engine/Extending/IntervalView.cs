namespace CpEngine.Extending;

/// <summary>An interval as the engine sees it.</summary>
/// <remarks>
/// The bounds of an optional interval mean "if present". Tighten them without waiting for its presence, and leave its own presence out
/// of the reason; when they cross, the engine makes it absent. To infer anything about another variable from them, the interval must be
/// present, and its presence belongs in the reason.
/// </remarks>
/// <param name="Start">The start.</param>
/// <param name="End">The end.</param>
/// <param name="Length">The length.</param>
/// <param name="Presence">The literal that it is present.</param>
public readonly record struct IntervalView(IntView Start, IntView End, IntView Length, Literal Presence)
{
    /// <summary>The engine's view of a model's interval.</summary>
    public static implicit operator IntervalView(IntervalVar interval) =>
        new(interval.Start, interval.End, interval.Length, interval.Presence);

    /// <summary>The interval with time reversed, which lets a rule about starts serve for ends.</summary>
    public IntervalView Mirror() => new(-End, -Start, Length, Presence);
}
