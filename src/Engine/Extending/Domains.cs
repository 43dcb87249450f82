using CpEngine.Kernel;

namespace CpEngine.Extending;

/// <summary>Read access to one worker's current domains.</summary>
public abstract class Domains
{
    private protected Domains(EngineState state) => (State, Trail) = (state, state.Trail);

    internal EngineState State { get; }

    private protected Trail Trail { get; }

    /// <summary>The smallest value left.</summary>
    public long Min(IntView variable) => Trail.Lower[variable.Side] + variable.Offset;

    /// <summary>The largest value left.</summary>
    public long Max(IntView variable) => variable.Offset - Trail.Lower[variable.Side ^ 1];

    /// <summary>Whether one value is left.</summary>
    public bool IsFixed(IntView variable) => Min(variable) == Max(variable);

    /// <summary>Whether the literal is known to hold.</summary>
    public bool IsTrue(Literal literal) => Trail.Lower[literal.Side] >= literal.Bound;

    /// <summary>Whether its opposite is known to hold.</summary>
    public bool IsFalse(Literal literal) => IsTrue(!literal);

    /// <summary>Whether <paramref name="value"/> is within the bounds and not in a hole.</summary>
    public bool Contains(IntView variable, long value) =>
        value >= Min(variable) && value <= Max(variable) && !IsFalse(State.Values.Equality(variable, value) ?? Literal.True);

    /// <summary>The number of values left. It takes time in proportion to the variable's equality literals.</summary>
    public long Size(IntView variable) => State.Values.Count(variable.Variable);

    /// <summary>The smallest value left above <paramref name="value"/>; beyond the maximum if there is none.</summary>
    public long Next(IntView variable, long value)
    {
        do
        {
            value = State.Values.DeclaredFrom(variable, Math.Max(value + 1, Min(variable)));
        }
        while (value <= Max(variable) && !Contains(variable, value));
        return value;
    }

    /// <summary>The literal that the variable's interval is present; true if it belongs to no optional interval.</summary>
    public Literal PresenceOf(IntView variable) => Trail.PresenceOf(variable.Variable);

    /// <summary>
    /// Call this in any loop that may run for over a millisecond. It throws once the solve is stopping; let that exception pass.
    /// </summary>
    public void ThrowIfStopping() => State.Stop.ThrowIfRaised();
}
