namespace CpEngine.Models;

/// <summary>A figure about a schedule, such as its number of batches or of late jobs.</summary>
/// <param name="Name">What is measured.</param>
/// <param name="Value">The figure, in the problem's units.</param>
public sealed record Measure(string Name, decimal Value)
{
    /// <summary>Whether the figure is a length of time, and so is shown in the problem's notation for times.</summary>
    public bool IsTime { get; init; }
}
