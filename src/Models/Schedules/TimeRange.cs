namespace CpEngine.Models;

/// <summary>The times from a start up to but not including an end, in the problem's units.</summary>
/// <param name="Start">The first time.</param>
/// <param name="End">The first time after it.</param>
public readonly record struct TimeRange(decimal Start, decimal End);
