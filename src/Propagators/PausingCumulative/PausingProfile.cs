namespace CpEngine.Propagators;

/// <summary>
/// Which tasks run when, and so when those that are not pausing take more than some room. Calendars are read only
/// where the tasks would be too much without their pauses.
/// </summary>
internal sealed class PausingProfile(long[] demands, Timeline[] calendars, StepFunction capacity)
{
    readonly List<(long Time, int Task, bool Starts)> events = [];
    readonly List<int> running = [];

    /// <summary>
    /// Stretches that cover all of time. The tasks of each lie in <see cref="members"/>, up to the next's.
    /// </summary>
    readonly List<(long Start, Int128 Load, int FirstMember)> segments = [];
    readonly List<int> members = [];

    /// <summary>The tasks that work at the overload that was found last.</summary>
    public List<int> Working { get; } = [];

    /// <summary>The effort since the last <see cref="Clear"/>.</summary>
    public long Work { get; private set; }

    /// <summary>The first time at which a task runs, and the first from which none does.</summary>
    public (long From, long Until) Extent => events.Count == 0 ? (0, 0) : (events[0].Time, events[^1].Time);

    public void Clear()
    {
        events.Clear();
        Work = 0;
    }

    public void Add(int task, long start, long end)
    {
        if (start < end)
        {
            events.Add((start, task, true));
            events.Add((end, task, false));
        }
    }

    /// <summary>Call it once the tasks are added.</summary>
    public void Build()
    {
        events.Sort(static (a, b) => a.Time.CompareTo(b.Time));
        segments.Clear();
        members.Clear();
        segments.Add((long.MinValue, 0, 0));
        var load = Int128.Zero;
        for (var i = 0; i < events.Count; i++)
        {
            var (time, task, starts) = events[i];
            load += starts ? demands[task] : -demands[task];
            if (starts)
            {
                running.Add(task);
            }
            else
            {
                running.Remove(task);
            }

            if (i + 1 == events.Count || events[i + 1].Time > time)
            {
                segments.Add((time, load, members.Count));
                members.AddRange(running);
            }
        }

        segments.Add((long.MaxValue, 0, members.Count));
        Work += (4L * events.Count) + (members.Count / 4);
    }

    /// <summary>
    /// The first time in a range at which the working tasks take more than the capacity plus a level.
    /// </summary>
    /// <param name="from">The first time of the range.</param>
    /// <param name="until">The first time after it.</param>
    /// <param name="level">What is added to the capacity.</param>
    /// <param name="newcomer">A task to count as running, and during whose breaks nothing is looked for; or -1.</param>
    public Overload? FirstOverload(long from, long until, long level, int newcomer)
    {
        var own = newcomer < 0 ? null : calendars[newcomer];
        var extra = newcomer < 0 ? 0 : demands[newcomer];
        for (var (time, segment) = (from, SegmentAt(from)); time < until; Work += 2)
        {
            Kernel.StopSignal.PollCurrent();
            while (segments[segment + 1].Start <= time)
            {
                segment++;
            }

            var piece = capacity.PieceAt(time);
            var end = Math.Min(segments[segment + 1].Start, capacity.EndOf(piece));
            var room = (Int128)level + capacity.ValueOf(piece) - extra;
            var opening = segments[segment].Load <= room ? end : own?.Open.Next(time) ?? time;
            if (opening > time)
            {
                time = opening;
                continue;
            }

            var (load, firstBreak, firstReturn) = LoadAt(time, segment, newcomer);
            if (load > room)
            {
                return new(time, Math.Min(end, firstBreak), (long)Int128.Min(load - room, PeriodicSet.Never));
            }

            time = Math.Min(end, firstReturn);
        }

        return null;
    }

    /// <summary>
    /// What the others take, when the first of them pauses without the newcomer, and when one more works.
    /// </summary>
    (Int128 Load, long FirstBreak, long FirstReturn) LoadAt(long time, int segment, int newcomer)
    {
        var (load, firstBreak, firstReturn) = (Int128.Zero, long.MaxValue, long.MaxValue);
        Working.Clear();
        for (var i = segments[segment].FirstMember; i < segments[segment + 1].FirstMember; i++, Work += 4)
        {
            var task = members[i];
            var opening = calendars[task].Open.Next(time);
            if (opening > time)
            {
                firstReturn = Math.Min(firstReturn, opening);
            }
            else if (task != newcomer)
            {
                var pausesAlike = newcomer >= 0 && calendars[task] == calendars[newcomer];
                firstBreak = pausesAlike ? firstBreak : Math.Min(firstBreak, calendars[task].Closed.Next(time));
                load += demands[task];
                Working.Add(task);
            }
        }

        return (load, firstBreak, firstReturn);
    }

    int SegmentAt(long time)
    {
        var (low, high) = (0, segments.Count - 1);
        while (high - low > 1)
        {
            var middle = (low + high) >>> 1;
            (low, high) = segments[middle].Start <= time ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// From a time until another, whenever the newcomer's calendar is open, there is so much too little.
    /// </summary>
    internal readonly record struct Overload(long Time, long Until, long Excess);
}
