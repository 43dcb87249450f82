using CpEngine.Extending;

namespace CpEngine.Relaxing;

/// <summary>An unknown of the relaxation: a variable less an origin, or the truth of a literal as 0 or 1.</summary>
/// <param name="Variable">The engine's variable.</param>
/// <param name="Level">The origin, or the least value that makes the literal true.</param>
/// <param name="IsTruth">Whether it is the truth of a literal.</param>
internal readonly record struct Column(int Variable, long Level, bool IsTruth)
{
    /// <summary>The literal that it is at least a value, which lies above its least and within its range.</summary>
    public Literal AtLeast(long value) => new(2 * Variable, IsTruth ? Level : Level + value);

    /// <summary>The literal that it is at most a value, which lies below its greatest and within its range.</summary>
    public Literal AtMost(long value) => !AtLeast(value + 1);

    /// <summary>Its value when the variable has one.</summary>
    public long At(long value) => !IsTruth ? value - Level : value >= Level ? 1 : 0;
}
