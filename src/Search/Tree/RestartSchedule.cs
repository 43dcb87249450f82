using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>Says, by its count of conflicts, when a tree search is due to restart.</summary>
internal sealed class RestartSchedule
{
    const long Never = long.MaxValue;

    /// <summary>A trail of this many events, and some more for each variable, is cut short by a restart.</summary>
    const int LongTrail = 1 << 18, LongTrailPerVariable = 64;

    /// <summary>
    /// But only after this many conflicts, so that a deep descent is not undone before it has taught anything.
    /// </summary>
    const int ConflictsOnLongTrail = 100;

    readonly SearchStyle style;
    readonly RestartPolicy? given;
    readonly Trail trail;
    double interval;
    long runs, next, last;

    public RestartSchedule(WorkerModel model, SearchStyle style)
    {
        (this.style, given, trail) = (style, model.Restarts, model.State.Trail);
        next = !style.Learns ? Never
            : model.Brancher is null ? (long)(interval = style.FirstRestart)
            : given?.ConflictsIn(++runs) ?? Never;
    }

    /// <summary>Whether it is time. If the current run is over, the next is planned, and longer if it grows.</summary>
    public bool IsDue(long conflicts, bool grows)
    {
        if (conflicts >= next)
        {
            next = conflicts + (given?.ConflictsIn(++runs) ?? (long)(interval *= grows ? style.RestartGrowth : 1));
            return true;
        }

        return style.Learns && conflicts >= last + ConflictsOnLongTrail
            && trail.Count >= LongTrail + ((long)LongTrailPerVariable * trail.VariableCount);
    }

    public void NoteRestart(long conflicts) => last = conflicts;

    /// <summary>Leaves a conflict out of the count.</summary>
    public void Postpone() => next += next < Never ? 1 : 0;

    /// <summary>Ends the current run, if the search restarts at all.</summary>
    public void Hasten(long conflicts) => next = next < Never ? conflicts : Never;
}
