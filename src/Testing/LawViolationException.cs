namespace CpEngine.Testing;

/// <summary>A property does not hold. The message gives the smallest case found, the law that it breaks, and the seed.</summary>
public sealed class LawViolationException : Exception
{
    internal LawViolationException(string report, ulong seed)
        : base($"{report}\nReplay with Verify(seed: {seed}).") => Seed = seed;

    /// <summary>The seed that makes <see cref="PropertyExtensions.Verify"/> fail in the same way.</summary>
    public ulong Seed { get; }
}
