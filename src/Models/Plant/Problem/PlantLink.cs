namespace CpEngine.Models;

/// <summary>Limits the time from one task to another. It holds if either is left out.</summary>
/// <param name="From">The first task's name.</param>
/// <param name="To">The second task's name.</param>
public sealed record PlantLink(string From, string To)
{
    /// <summary>Which ends of the two tasks it ties.</summary>
    public LinkType Type { get; init; }

    /// <summary>The least time between them, which may be negative.</summary>
    public PlantTime Min { get; init; }

    /// <summary>The greatest time between them, if there is one.</summary>
    public PlantTime? Max { get; init; }
}

/// <summary>The ends of two tasks that a <see cref="PlantLink"/> ties.</summary>
public enum LinkType
{
    /// <summary>From the first task's end to the second's start.</summary>
    EndStart,

    /// <summary>From the first task's start to the second's start.</summary>
    StartStart,

    /// <summary>From the first task's end to the second's end.</summary>
    EndEnd,

    /// <summary>From the first task's start to the second's end.</summary>
    StartEnd,
}
