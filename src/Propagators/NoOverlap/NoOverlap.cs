using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>No two of the intervals occupy the same time: they share a machine.</summary>
public sealed class NoOverlap : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="intervals">The tasks. Absent ones are ignored.</param>
    /// <param name="isStrict">
    /// Whether a task of length 0 is kept out of the inside of others too. Otherwise it conflicts with nothing.
    /// </param>
    public NoOverlap(IEnumerable<IntervalVar> intervals, bool isStrict = false)
        : this([.. intervals], isStrict, DisjunctiveRules.All)
    {
    }

    internal NoOverlap(IntervalVar[] intervals, bool isStrict, DisjunctiveRules rules)
        : base(intervals)
    {
        (Intervals, IsStrict, Rules) = (intervals.AsReadOnly(), isStrict, rules);
        if (intervals.Sum(interval => (double)interval.Length.LowerBound) > Limits.MaxValue)
        {
            throw new OverflowException($"The lengths in '{this}' add up to more than {Limits.MaxValue}.");
        }
    }

    /// <summary>The tasks.</summary>
    public IReadOnlyList<IntervalVar> Intervals { get; }

    /// <summary>Whether a task of length 0 may not fall inside another.</summary>
    internal bool IsStrict { get; }

    internal DisjunctiveRules Rules { get; }

    internal static Codec Codec => Codec.Of<NoOverlap>(
        "no-overlap",
        (writer, rule) =>
        {
            writer.List(rule.Intervals, writer.Part);
            writer.Flag(rule.IsStrict);
            writer.Number((int)(DisjunctiveRules.All & ~rule.Rules));
        },
        reader => new(
            reader.List(reader.Part<IntervalVar>),
            reader.Flag(),
            DisjunctiveRules.All & ~(DisjunctiveRules)reader.Number(0, (int)DisjunctiveRules.All)));

    /// <summary>The tasks that are present in a solution, in the order in which they run.</summary>
    public IReadOnlyList<IntervalVar> SequenceIn(Solution solution) =>
        [.. Intervals.Where(solution.IsPresent).OrderBy(task => solution[task.Start]).ThenBy(task => solution[task.End])];

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var (starts, ends, present) = solution.TimesOf(ScopeIntervals);
        var count = 0;
        for (var i = 0; i < present; i++)
        {
            (starts[count], ends[count]) = (starts[i], ends[i]);
            count += IsStrict || ends[i] > starts[i] ? 1 : 0;
        }

        Array.Sort(starts, ends, 0, count);
        var (busyUntil, busyBefore) = (long.MinValue, long.MinValue);
        for (var i = 0; i < count; i++)
        {
            // A task of length 0 may share its start with a longer one, which the sort can have put first.
            busyBefore = i > 0 && starts[i] == starts[i - 1] ? busyBefore : busyUntil;
            if (starts[i] < (ends[i] > starts[i] ? busyUntil : busyBefore))
            {
                return false;
            }

            busyUntil = Math.Max(busyUntil, ends[i]);
        }

        return true;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup) => Disjunctive.Post(setup, [.. Intervals.Select(task => (IntervalView)task)], IsStrict, Rules);

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Sequence(Intervals, IsStrict);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new NoOverlap([.. excerpt.Near(this).Select(task => excerpt.Of(Intervals[task]))], IsStrict, Rules);
}
