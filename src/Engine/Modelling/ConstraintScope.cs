using System.Collections;

namespace CpEngine;

/// <summary>
/// What was passed to a constraint's constructor. As a list, it is the operands, and then the start, the end, the
/// length and the presence of each interval.
/// </summary>
internal sealed class ConstraintScope(IntervalVar[] intervals, Expr[] operands) : IReadOnlyList<INode>
{
    const int PartsOfInterval = 4;

    readonly Constraint[]? parts;

    /// <summary>The scope of a piece of logic.</summary>
    public ConstraintScope(Constraint[] parts)
        : this([], []) => this.parts = parts;

    public IntervalVar[] Intervals => intervals;

    public Expr[] Operands => operands;

    public IReadOnlyList<INode> Children =>
        parts is not null ? parts : intervals.Length == 0 ? operands : (IReadOnlyList<INode>)this;

    public int Count => operands.Length + (PartsOfInterval * intervals.Length);

    public INode this[int index] => index < operands.Length ? operands[index]
        : Math.DivRem(index - operands.Length, PartsOfInterval) switch
        {
            (var task, 0) => intervals[task].Start,
            (var task, 1) => intervals[task].End,
            (var task, 2) => intervals[task].Length,
            (var task, _) => intervals[task].Presence,
        };

    public NodeFacts Facts()
    {
        var facts = NodeFacts.Of(parts ?? (IReadOnlyList<INode>)operands);
        foreach (var interval in intervals)
        {
            ArgumentNullException.ThrowIfNull(interval, nameof(intervals));
            facts = facts.With(interval.Start).With(interval.End).With(interval.Length).With(interval.Presence);
        }

        return facts;
    }

    public IEnumerator<INode> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
