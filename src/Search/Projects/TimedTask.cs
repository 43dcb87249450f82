namespace CpEngine.Projects;

/// <summary>A task of a <see cref="SmallProject"/> and a time, in one word.</summary>
internal readonly struct TimedTask(int task, int time)
{
    const int TaskBits = 6;

    readonly int word = (time << TaskBits) | task;

    public int Task => word & ((1 << TaskBits) - 1);

    public int Time => word >> TaskBits;

    /// <summary>Puts this into a list that is sorted by time and has room for one more, after any items of the same time.</summary>
    public void InsertInto(TimedTask[] list, int count)
    {
        for (; count > 0 && list[count - 1].Time > Time; count--)
        {
            list[count] = list[count - 1];
        }

        list[count] = this;
    }
}
