namespace CpEngine.Testing;

/// <summary>What some of the intervals drawn may have.</summary>
[Flags]
public enum IntervalFeatures
{
    /// <summary>Every interval is present and has a fixed, positive length.</summary>
    None = 0,

    /// <summary>Some may be absent, and a few of those share their presence.</summary>
    Optional = 1,

    /// <summary>Some have a length that the solver chooses.</summary>
    VariableLength = 2,

    /// <summary>Some have, or may have, a length of 0.</summary>
    ZeroLength = 4,

    /// <summary>All of these.</summary>
    All = Optional | VariableLength | ZeroLength,
}
