using CpEngine.Extending;

namespace CpEngine.Relaxing;

/// <summary>A task on a resource. A setup that must come before it counts as a part of it.</summary>
/// <param name="Start">The start, less that setup.</param>
/// <param name="End">The end.</param>
/// <param name="Length">The length, plus that setup.</param>
/// <param name="Demand">What it takes while it runs.</param>
/// <param name="Presence">The literal that it is present.</param>
internal readonly record struct ResourceUse(
    IntView Start, IntView End, IntView Length, IntView Demand, Literal Presence)
{
    /// <summary>The same with time reversed.</summary>
    public ResourceUse Mirror() => this with { Start = -End, End = -Start };
}
