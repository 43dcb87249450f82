namespace CpEngine.Models;

/// <summary>A time at which a resource is closed: outside its shifts, or in a break.</summary>
/// <param name="Resource">The machine or crew.</param>
/// <param name="Start">When it closes, in the problem's units.</param>
/// <param name="End">When it opens again, or when the schedule ends if that is sooner.</param>
public sealed record ClosedTime(string Resource, decimal Start, decimal End);
