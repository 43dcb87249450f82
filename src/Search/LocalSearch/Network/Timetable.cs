namespace CpEngine.LocalSearch;

/// <summary>An end and a mode for each task of a <see cref="TaskNetwork"/>.</summary>
internal sealed class Timetable(int taskCount)
{
    public long[] End { get; } = new long[taskCount];

    public int[] Mode { get; } = new int[taskCount];

    public Score Score { get; set; } = Score.Worst;

    public long Start(TaskNetwork network, int task) => End[task] - network.Modes[Mode[task]].Length;

    public void CopyFrom(Timetable other)
    {
        other.End.CopyTo(End, 0);
        other.Mode.CopyTo(Mode, 0);
        Score = other.Score;
    }

    /// <summary>Becomes a copy of <paramref name="other"/> if that is better.</summary>
    public bool KeepIfBetter(Timetable other)
    {
        if (!other.Score.Beats(Score))
        {
            return false;
        }

        CopyFrom(other);
        return true;
    }

    public Timetable Clone()
    {
        var clone = new Timetable(End.Length);
        clone.CopyFrom(this);
        return clone;
    }
}
