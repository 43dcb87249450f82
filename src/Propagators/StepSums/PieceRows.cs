using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// While a task's first and last units each keep to one piece of a curve, the sum over the task is linear in its times.
/// So reasoning on differences branches on the pieces, and never on single times.
/// </summary>
internal readonly struct PieceRows(StepCurve curve, IntervalView task)
{
    IntView Last => task.End - 1;

    /// <summary>Gives the lemma that a time keeps to its piece at the point or does not, if that is open.</summary>
    public bool Split(Candidate point) => Confine(point, task.Start) || Confine(point, Last);

    /// <summary>Adds that the sum times a sign is at most a limit, if it is present and linear.</summary>
    public void Add(LinearSystem system, Literal condition, int sign, IntView limit, bool countsLastUnit = true)
    {
        var (start, last) = (system.Min(task.Start), system.Min(Last));
        var (from, to) = (curve.PieceAt(start), curve.PieceAt(last));
        if (!system.IsTrue(task.Presence)
            || system.Max(task.Start) >= curve.EndOf(from) || system.Max(Last) >= curve.EndOf(to))
        {
            return;
        }

        var (leaving, entering) = (sign * curve.ValueOf(from), sign * curve.ValueOf(to));
        var sum = sign * curve.Sum(start, countsLastUnit ? last + 1 : last);
        ReadOnlySpan<(IntView, long)> terms = task.Start.Side == Last.Side
            ? [(task.Start - start, entering - leaving), (limit, -1)]
            : [(task.Start - start, -leaving), (Last - last, entering), (limit, -1)];
        system.Add(
            terms,
            -sum,
            condition,
            task.Presence,
            task.Start.AtLeast(curve.StartOf(from)),
            task.Start.AtMost(curve.EndOf(from) - 1),
            Last.AtLeast(curve.StartOf(to)),
            Last.AtMost(curve.EndOf(to) - 1));
    }

    bool Confine(Candidate point, IntView time) => curve.PieceAt(point[time]) is var piece
        && (point.SplitOnCondition(time.AtLeast(curve.StartOf(piece)))
            || point.SplitOnCondition(time.AtMost(curve.EndOf(piece) - 1)));
}
