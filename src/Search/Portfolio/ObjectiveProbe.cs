using CpEngine.Extending;

namespace CpEngine.Portfolio;

/// <summary>
/// Chooses a tighter bound on the cost for the search to assume until its next restart. What it learns there holds anyway.
/// </summary>
/// <remarks>
/// While solutions come easily it asks for bigger improvements, so that a wide objective does not fall by one unit at a time. Otherwise
/// it now and then aims just above the lower bound, and raises that in growing steps for as long as the aims are refuted.
/// </remarks>
internal sealed class ObjectiveProbe
{
    /// <summary>A failed aim at the lower bound is followed by this many times as many plain restarts as the last one was.</summary>
    const int BackOff = 2;

    const int LongestPause = 24;

    long descent = 1;
    long lastFall;
    long ascent = long.MaxValue;
    long? aim;
    int pause = 2;
    int wait;

    /// <summary>Takes the amount by which a solution of its search has beaten the best; 0 for the first.</summary>
    public void NoteGain(long fall)
    {
        // Two falls in a row show the size of the objective's steps. One may be luck.
        descent = Math.Min(Math.Max(2 * descent, Math.Min(fall, lastFall)), Limits.MaxValue);
        lastFall = fall;
    }

    public Literal Next(IntView cost, long bound, long best, bool hasNewSolution)
    {
        var half = (best - bound) / 2;
        if (aim is { } tried && bound > tried)
        {
            ascent *= 2;
        }
        else if (aim is not null && !hasNewSolution)
        {
            (ascent, wait, pause) = (ascent / 4, pause, Math.Min(BackOff * pause, LongestPause));
        }

        aim = null;
        descent = Math.Max(1, Math.Min(hasNewSolution ? descent : descent / 4, half));
        if (descent > 1 || hasNewSolution || half == 0 || wait-- > 0)
        {
            return cost.AtMost(best - descent);
        }

        ascent = Math.Clamp(ascent, 1, Math.Max(1, half / 2));
        aim = bound + ascent - 1;
        return cost.AtMost(aim.Value);
    }
}
