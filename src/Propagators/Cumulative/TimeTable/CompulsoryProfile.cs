namespace CpEngine.Propagators;

/// <summary>A stretch of time over which the same tasks are sure to run, and what they leave of the capacity.</summary>
internal readonly record struct Segment(long Start, long End, long Free);

/// <summary>The capacity that is left over by the parts of tasks that run whatever their starts, built by one sweep.</summary>
/// <remarks>
/// Only tight segments are kept: those that leave too little for some task. They never straddle an end of a compulsory part.
/// </remarks>
internal sealed class CompulsoryProfile
{
    /// <summary>Beyond all times, and safe to negate or add to.</summary>
    public const long Far = 1L << 61;

    readonly StepFunction capacity;
    readonly Part[] parts;
    readonly EventList starts;
    readonly EventList ends;
    readonly Segment[] forward;
    readonly Segment[] backward;
    int count;

    public CompulsoryProfile(int taskCount, StepFunction capacity)
    {
        this.capacity = capacity;
        (parts, starts, ends) = (new Part[taskCount], new(taskCount), new(taskCount));
        forward = new Segment[(2 * taskCount) + capacity.PieceCount];
        backward = new Segment[forward.Length];
    }

    /// <summary>The tight segments in order of time.</summary>
    public ReadOnlySpan<Segment> Forward => forward.AsSpan(0, count);

    /// <summary>The same with time reversed.</summary>
    public ReadOnlySpan<Segment> Backward => backward.AsSpan(backward.Length - count);

    /// <summary>The segment that leaves least. If that is below 0, the sweep stopped there and it may be a single instant.</summary>
    public Segment Tightest { get; private set; }

    /// <summary>A task's compulsory part, or the default if it has none.</summary>
    public ref readonly Part this[int task] => ref parts[task];

    /// <summary>Sets a task's compulsory part, and tells whether it changed.</summary>
    public bool Set(int task, long start, long end, long height)
    {
        ref var part = ref parts[task];
        if (start >= end || height == 0)
        {
            (start, end, height) = (0, 0, 0);
        }

        if (part.Start == start && part.End == end && part.Height == height)
        {
            return false;
        }

        if (part.Height == 0)
        {
            starts.Include(task);
            ends.Include(task);
        }

        part = new(start, end, height);
        return true;
    }

    /// <summary>Sweeps the parts and the capacity's steps.</summary>
    /// <param name="level">What is added to the capacity at all times.</param>
    /// <param name="tightBelow">A segment is tight if it leaves less than this.</param>
    public void Build(long level, long tightBelow)
    {
        var rises = starts.Sort(parts, byEnd: false);
        var falls = ends.Sort(parts, byEnd: true);
        int rise = 0, fall = 0, piece = 0;
        long time = -Far, free = level + capacity.ValueOf(0), pieceEnd = Math.Min(Far, capacity.EndOf(0));
        var tightest = new Segment(0, 0, long.MaxValue);
        count = 0;
        while (true)
        {
            var next = Math.Min(Math.Min(rises[rise].Time, falls[fall].Time), pieceEnd);
            tightest = free < tightest.Free ? new(time, next, free) : tightest;
            if (free < tightBelow)
            {
                forward[count++] = new(time, next, free);
                backward[^count] = new(-next, -time, free);
            }

            if (next == Far || free < 0)
            {
                Tightest = tightest;
                return;
            }

            time = next;
            if (time == pieceEnd)
            {
                free += capacity.ValueOf(piece + 1) - capacity.ValueOf(piece);
                pieceEnd = Math.Min(Far, capacity.EndOf(++piece));
            }

            for (; falls[fall].Time == time; fall++)
            {
                free += parts[falls[fall].Task].Height;
            }

            for (; rises[rise].Time == time && free >= 0; rise++)
            {
                free -= parts[rises[rise].Task].Height;
            }
        }
    }

    internal readonly record struct Part(long Start, long End, long Height);

    readonly record struct Event(long Time, int Task) : IComparable<Event>
    {
        public int CompareTo(Event other) => Time.CompareTo(other.Time);
    }

    /// <summary>One end of each compulsory part. The order is kept between sweeps, so that sorting again is nearly linear.</summary>
    sealed class EventList(int taskCount)
    {
        /// <summary>Insertion sort gives way to a full sort after this many moves for each event.</summary>
        const int MovesPerEvent = 12;

        readonly Event[] events = new Event[taskCount + 1];
        readonly bool[] isListed = new bool[taskCount];
        int count;

        public void Include(int task)
        {
            if (!isListed[task])
            {
                (isListed[task], events[count++]) = (true, new(0, task));
            }
        }

        /// <summary>Drops the parts that are gone, and gives the others in order, followed by an event at <see cref="Far"/>.</summary>
        public Event[] Sort(Part[] parts, bool byEnd)
        {
            var (list, kept, moves) = (events, 0, (long)MovesPerEvent * count);
            for (var i = 0; i < count; i++)
            {
                var task = list[i].Task;
                ref var part = ref parts[task];
                if (part.Height == 0)
                {
                    isListed[task] = false;
                    continue;
                }

                var (time, place) = (byEnd ? part.End : part.Start, kept++);
                for (; moves > 0 && place > 0 && list[place - 1].Time > time; place--, moves--)
                {
                    list[place] = list[place - 1];
                }

                list[place] = new(time, task);
            }

            if (moves == 0)
            {
                Array.Sort(list, 0, kept);
            }

            list[count = kept] = new(Far, 0);
            return list;
        }
    }
}
