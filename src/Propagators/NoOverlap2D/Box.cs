using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>A rectangle as the engine sees it.</summary>
internal readonly record struct Box(IntervalView X, IntervalView Y)
{
    /// <summary>Left of, right of, below and above. Flipping the last bit gives the opposite way.</summary>
    public const int Ways = 4;

    /// <summary>One way to keep clear of another box: the end is at most the start.</summary>
    public (IntView End, IntView Start) Apart(in Box other, int way) => way switch
    {
        0 => (X.End, other.X.Start),
        1 => (other.X.End, X.Start),
        2 => (Y.End, other.Y.Start),
        _ => (other.Y.End, Y.Start),
    };
}
