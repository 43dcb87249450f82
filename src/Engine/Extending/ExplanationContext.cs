using CpEngine.Kernel;

namespace CpEngine.Extending;

/// <summary>The domains as they were just before an inference, and the reason being given for it.</summary>
public sealed class ExplanationContext
{
    readonly EngineState state;
    PropagatorSlot slot = null!;
    Vec<Literal> reason = null!;
    Literal explained;
    int position;

    internal ExplanationContext(EngineState state) => this.state = state;

    /// <summary>The smallest value that the variable had then.</summary>
    public long Min(IntView variable) => state.Trail.LowerAt(variable.Side, position) + variable.Offset;

    /// <summary>The largest value that the variable had then.</summary>
    public long Max(IntView variable) => variable.Offset - state.Trail.LowerAt(variable.Side ^ 1, position);

    /// <summary>The smallest value that the variable has whatever the decisions. A literal that says no more needs no mention.</summary>
    public long RootMin(IntView variable) => state.Trail.RootLower(variable.Side) + variable.Offset;

    /// <summary>Whether the literal was true then.</summary>
    public bool IsTrue(Literal literal) => state.Trail.LowerAt(literal.Side, position) >= literal.Bound;

    /// <summary>Whether its opposite was true then.</summary>
    public bool IsFalse(Literal literal) => IsTrue(!literal);

    /// <inheritdoc cref="Domains.PresenceOf"/>
    public Literal PresenceOf(IntView variable) => state.Trail.PresenceOf(variable.Variable);

    /// <summary>
    /// The value v for which the literal being explained is "<paramref name="variable"/> ≥ v". For an upper bound, negate the variable.
    /// </summary>
    public long BoundOf(IntView variable) => variable.Side == explained.Side
        ? explained.Bound + variable.Offset
        : throw new ArgumentException("The literal being explained is not a lower bound on this variable.");

    /// <summary>Adds a literal that was true then to the reason.</summary>
    public void Add(Literal literal) => reason.Add(literal);

    /// <summary>Adds all that was known of a variable: both bounds and its holes.</summary>
    public void AddDomain(IntView variable)
    {
        var (min, max) = (Min(variable), Max(variable));
        Add(variable.AtLeast(min));
        Add(variable.AtMost(max));
        foreach (var (value, equality) in state.Values.EqualitiesOf(variable.Variable))
        {
            // Bounds that meet say it all, unless they meet in a hole: within a run, the clauses have yet to notice that.
            if ((min < max || value == variable.Underlying(min)) && IsFalse(equality))
            {
                Add(!equality);
            }
        }
    }

    /// <inheritdoc cref="PropagationContext.AddWork"/>
    internal void AddWork(long units) => state.Trail.Work += units;

    /// <summary>Adds the default reason: the domains of all watched variables, and of the one inferred about.</summary>
    internal void AddWatchedDomains()
    {
        AddDomain(new(explained.Side, 0));
        foreach (var watch in slot.Subscriptions.Span)
        {
            AddDomain(new(watch.Side, 0));
        }
    }

    internal void Begin(PropagatorSlot propagator, Literal literal, int before, Vec<Literal> into) =>
        (slot, explained, position, reason) = (propagator, literal, before, into);
}
