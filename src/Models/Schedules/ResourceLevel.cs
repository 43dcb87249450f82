namespace CpEngine.Models;

/// <summary>An amount of a resource that holds from some time on.</summary>
/// <param name="From">The time, in the problem's units.</param>
/// <param name="Level">The amount.</param>
public sealed record ResourceLevel(decimal From, long Level);
