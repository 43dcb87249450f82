using CpEngine.Extending;

namespace CpEngine.Differences;

/// <summary>
/// The lemmas that define anchors. A rule that repeats is stated once, relative to the anchor of a time, which is the
/// start of the period that the time lies in. Each method returns whether it gave a lemma.
/// </summary>
internal static class Anchors
{
    /// <summary>
    /// Anchors further apart than this may be drifting, and aligning them again and again settles nothing.
    /// </summary>
    const int NearPeriods = 2;

    /// <summary>A time lies within one period from its anchor.</summary>
    public static bool SplitOnPhase(Candidate point, int anchor)
    {
        var (side, _, period) = point.State.Derived[anchor];
        var (time, start) = (new IntView(side, 0), ViewOf(anchor));
        var (before, after) = point[time] < point[start] ? (start, time) : (time, start + (period - 1));
        if (point[before] <= point[after])
        {
            return false;
        }

        point.OrPrecedence(before, after);
        return true;
    }

    /// <summary>
    /// Two anchors are a multiple of any common divisor of their periods apart. The nearest go first.
    /// </summary>
    public static bool SplitOnDistance(Candidate point, bool onlyNear)
    {
        var anchors = InUse(point);
        if (anchors.Exists(anchor => SplitOnPhase(point, anchor)))
        {
            return true;
        }

        point.AddWork(anchors.Count * anchors.Count);
        var misplaced =
            from first in anchors
            from second in anchors.TakeWhile(other => other != first)
            let distance = point[ViewOf(first)] - point[ViewOf(second)]
            let period = Divisors.GreatestCommon(PeriodOf(first), PeriodOf(second))
            where distance % period != 0 && !(onlyNear && Math.Abs(distance) / period > NearPeriods)
            orderby Math.Abs(distance)
            select (first, second, period);
        return misplaced.Any(pair => SplitOnMultiple(point, ViewOf(pair.first), ViewOf(pair.second), pair.period));

        long PeriodOf(int anchor) => point.State.Derived[anchor].Period;
    }

    /// <summary>
    /// An anchor is a multiple of its period. This alone speaks of times, so it comes after all else.
    /// </summary>
    public static bool SplitOnPlace(Candidate point) => InUse(point).Exists(anchor =>
        SplitOnMultiple(point, ViewOf(anchor), default, point.State.Derived[anchor].Period));

    static bool SplitOnMultiple(Candidate point, IntView time, IntView origin, long period)
    {
        var distance = point[time] - point[origin];
        var below = DerivedVariables.RoundDown(distance, period);
        if (below != distance)
        {
            point.OrPrecedence(time, origin + below);
            point.OrPrecedence(origin + (below + period), time);
        }

        return below != distance;
    }

    static List<int> InUse(Candidate point) => point.State.Derived.Anchors.FindAll(anchor =>
        point.IsTrue(point.PresenceOf(new(point.State.Derived[anchor].First, 0))));

    static IntView ViewOf(int anchor) => new(2 * anchor, 0);
}
