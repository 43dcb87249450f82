using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine;

/// <summary>
/// A finite automaton that reads numbers, for <see cref="Regular"/>. It is immutable, so constraints may share it.
/// </summary>
/// <remarks>
/// States are any integers. A value for which a state has no transition is refused there. If it has several, any may be
/// taken.
/// </remarks>
public sealed class Automaton
{
    readonly ILookup<int, (int From, long Value, int To, long Cost)> leaving;
    readonly HashSet<int> accepting;

    /// <summary>Creates an automaton.</summary>
    /// <param name="start">The state before the first value.</param>
    /// <param name="accepting">The states in which it may be after the last.</param>
    /// <param name="transitions">In which state it may read which value, and the state that this leads to.</param>
    [OverloadResolutionPriority(1)]
    public Automaton(int start, IEnumerable<int> accepting, IEnumerable<(int From, long Value, int To)> transitions)
        : this(start, accepting, transitions?.Select(step => (step.From, step.Value, step.To, 0L))!)
    {
    }

    /// <summary>Creates an automaton whose transitions have costs.</summary>
    /// <param name="start">The state before the first value.</param>
    /// <param name="accepting">The states in which it may be after the last.</param>
    /// <param name="transitions">As for the other constructor, each with a cost of any sign.</param>
    public Automaton(
        int start, IEnumerable<int> accepting, IEnumerable<(int From, long Value, int To, long Cost)> transitions)
    {
        ArgumentNullException.ThrowIfNull(accepting);
        ArgumentNullException.ThrowIfNull(transitions);
        (Start, this.accepting, Transitions) = (start, [.. accepting], [.. transitions.Distinct()]);
        leaving = Transitions.OrderBy(step => step.Value).ToLookup(step => step.From);
    }

    /// <summary>Creates an automaton whose values are of the type <see cref="int"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public Automaton(int start, IEnumerable<int> accepting, IEnumerable<(int From, int Value, int To)> transitions)
        : this(start, accepting, transitions?.Select(step => (step.From, (long)step.Value, step.To))!)
    {
    }

    /// <summary>Creates an automaton whose values and costs are of the type <see cref="int"/>.</summary>
    [OverloadResolutionPriority(-1)]
    public Automaton(
        int start, IEnumerable<int> accepting, IEnumerable<(int From, int Value, int To, int Cost)> transitions)
        : this(start, accepting, transitions?.Select(step => (step.From, (long)step.Value, step.To, (long)step.Cost))!)
    {
    }

    internal int Start { get; }

    internal IReadOnlySet<int> Accepting => accepting;

    internal (int From, long Value, int To, long Cost)[] Transitions { get; }

    internal static Codec Codec => Codec.Of<Automaton>(
        "automaton",
        (writer, automaton) =>
        {
            writer.Number(automaton.Start);
            writer.List(automaton.accepting.Order(), state => writer.Number(state));
            writer.List(
                automaton.Transitions,
                step => Array.ForEach([step.From, step.Value, step.To, step.Cost], writer.Number));
        },
        reader =>
        {
            int State() => (int)reader.Number(int.MinValue, int.MaxValue);
            return new(
                State(), reader.List(State), reader.List(() => (State(), reader.Number(), State(), reader.Number())));
        });

    /// <summary>The transitions from a state, by ascending value.</summary>
    internal IEnumerable<(int From, long Value, int To, long Cost)> Leaving(int state) => leaving[state];
}
