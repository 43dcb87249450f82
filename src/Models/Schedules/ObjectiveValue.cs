namespace CpEngine.Models;

/// <summary>What a schedule achieves on one objective, in the problem's units.</summary>
public sealed record ObjectiveValue
{
    /// <summary>States an objective's value and bound.</summary>
    public ObjectiveValue(string name, decimal? value, decimal? bound) => (Name, Value, Bound) = (name, value, bound);

    /// <summary>The objective, such as <c>makespan</c>.</summary>
    public string Name { get; init; }

    /// <summary>The schedule's value, or null if there is no schedule.</summary>
    public decimal? Value { get; internal init; }

    /// <summary>A value that provably no schedule beats, among those as good on earlier objectives; null if none is known.</summary>
    public decimal? Bound { get; }

    /// <summary>Whether the value is a length of time, and so is shown in the problem's notation for times.</summary>
    public bool IsTime { get; init; }

    /// <summary>The distance from value to bound as a fraction of the value (or of the bound, for a value of 0), if both exist.</summary>
    public double? Gap => Value is { } value && Bound is { } bound
        ? value == bound ? 0 : (double)Math.Abs(value - bound) / (double)Math.Abs(value == 0 ? bound : value)
        : null;
}
