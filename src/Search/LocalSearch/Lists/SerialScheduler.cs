using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>
/// The serial schedule generation scheme: takes the tasks as listed, and starts each as early as those before it allow, in a gap if one
/// is wide enough. For any timetable without setups, the list of its tasks by start gives one that is no worse.
/// </summary>
internal sealed class SerialScheduler
{
    /// <summary>In place of a mode, asks for the one that looks best when the task's turn comes.</summary>
    public const int AnyMode = -1;

    /// <summary>The work of finding and taking room on one machine or profile.</summary>
    const int WorkPerHold = 8;

    const int TasksPerPoll = 4096;

    readonly TaskNetwork network;
    readonly StopSignal stop;
    readonly MachineGaps[] machines;
    readonly PackedResources resources;

    /// <summary>Tasks with only one possible place, such as planned maintenance. They go first wherever the list has them.</summary>
    readonly int[] pinned;
    readonly bool[] isPinned;

    /// <summary>It borrows the gaps of an <paramref name="opposite"/> one, so the two must take turns.</summary>
    public SerialScheduler(TaskNetwork network, StopSignal stop, SerialScheduler? opposite = null)
    {
        (this.network, this.stop) = (network, stop);
        machines = opposite?.machines ?? Array.ConvertAll(network.Setups, _ => new MachineGaps());
        resources = new(network);
        pinned = Array.FindAll(network.Order, task => network.ModeCount(task) == 1 && network.Predecessors[task].IsEmpty
            && network.Loosest(task) is var mode && mode.Release + mode.Length >= mode.Deadline);
        isPinned = new bool[network.TaskCount];
        foreach (int task in pinned)
        {
            isPinned[task] = true;
        }

        long holds = network.Uses.ItemCount + (2L * resources.Demands.ItemCount);
        Work = 1 + (4L * network.TaskCount) + network.Predecessors.ItemCount + machines.Length
            + (WorkPerHold * holds * network.TaskCount / Math.Max(1, network.Modes.Length));
    }

    /// <summary>The work of one pass, with the sort before it.</summary>
    public long Work { get; }

    /// <summary>When a mode is chosen, each unit of its length counts as this many units of delay, as it takes room from others.</summary>
    public int Thrift { get; set; } = 1;

    /// <summary>Sets the ends and the score of a timetable whose modes are given or <see cref="AnyMode"/>.</summary>
    public void Schedule(ReadOnlySpan<int> list, Timetable timetable)
    {
        for (int machine = 0; machine < machines.Length; machine++)
        {
            machines[machine].Clear(network.Setups[machine]);
        }

        foreach (var profile in resources.Profiles)
        {
            profile.Clear();
        }

        int homeless = 0;
        foreach (int task in pinned)
        {
            homeless += Place(task, timetable) ? 0 : 1;
        }

        for (int i = 0; i < list.Length; i++)
        {
            homeless += isPinned[list[i]] || Place(list[i], timetable) ? 0 : 1;
            if ((i + 1) % TasksPerPoll == 0)
            {
                stop.ThrowIfRaised();
            }
        }

        var score = network.Evaluate(timetable);
        timetable.Score = homeless == 0 ? score : score with { Overrun = TaskNetwork.Forever + homeless };
    }

    /// <summary>Fails if a capacity that falls for good leaves the task no room.</summary>
    bool Place(int task, Timetable timetable)
    {
        long[] ends = timetable.End;
        long ready = TaskNetwork.Never;
        foreach (var arc in network.Predecessors[task])
        {
            ready = Math.Max(ready, ends[arc.Task] + arc.Delay);
        }

        int mode = timetable.Mode[task];
        if (mode == AnyMode)
        {
            timetable.Mode[task] = mode = BestMode(task, ready);
        }

        long start = Fit(mode, ready), length = network.Modes[mode].Length;
        if (start == TaskNetwork.Forever)
        {
            ends[task] = Math.Max(ready, network.Modes[mode].Release) + length;
            return false;
        }

        long end = ends[task] = start + length;
        foreach (var use in network.Uses[mode])
        {
            machines[use.Machine].Take(start, end, use.Family);
        }

        foreach (var (profile, amount) in resources.Demands[mode])
        {
            profile.Take(start, end, amount);
        }

        return true;
    }

    int BestMode(int task, long ready)
    {
        int best = network.FirstMode[task];
        if (network.ModeCount(task) == 1)
        {
            return best;
        }

        var least = (Overrun: long.MaxValue, Cost: long.MaxValue, Delay: double.MaxValue);
        for (int mode = best; mode < network.FirstMode[task + 1]; mode++)
        {
            var (length, _, deadline, cost) = network.Modes[mode];
            long start = Fit(mode, ready), end = start + length;
            if (start == TaskNetwork.Forever)
            {
                continue;
            }

            cost = network.Penalties is { } penalties ? cost + penalties[task].At(end) : 0;
            var rank = (Math.Max(0, end - deadline), cost, end + ((double)Thrift * length));
            if (rank.CompareTo(least) < 0)
            {
                (least, best) = (rank, mode);
            }
        }

        return best;
    }

    /// <summary>Asks the mode's machines and profiles in turn until all agree on a start.</summary>
    long Fit(int mode, long ready)
    {
        var uses = network.Uses[mode];
        var demands = resources.Demands[mode];
        long start = Math.Max(ready, network.Modes[mode].Release), length = network.Modes[mode].Length;
        int holds = uses.Length + demands.Length;
        for (int agreed = 0, i = 0; agreed < holds; i = i + 1 == holds ? 0 : i + 1)
        {
            long fit = i < uses.Length
                ? machines[uses[i].Machine].Fit(start, length, uses[i].Family)
                : demands[i - uses.Length].Profile.Fit(start, length, demands[i - uses.Length].Amount);
            if (fit == TaskNetwork.Forever)
            {
                return fit;
            }

            agreed = fit == start ? agreed + 1 : 1;
            start = fit;
        }

        return start;
    }
}
