namespace CpEngine;

/// <summary>What a <see cref="TimeScale"/> does with a value that falls between two engine times.</summary>
public enum Rounding
{
    /// <summary>Refuse it.</summary>
    Exact,

    /// <summary>Take the earlier time or shorter length: safe for deadlines.</summary>
    Down,

    /// <summary>Take the later time or longer length: safe for releases and durations.</summary>
    Up,
}
