using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>How much of a material is in stock over time.</summary>
/// <param name="Name">The material's name.</param>
/// <param name="Levels">The level at time 0 and after each later change, in order of time.</param>
public sealed record StockProfile(string Name, ImmutableArray<StockLevel> Levels);

/// <summary>An amount of a material that is in stock from some time on.</summary>
/// <param name="From">The time, in the problem's units.</param>
/// <param name="Level">The amount.</param>
public readonly record struct StockLevel(decimal From, decimal Level);
