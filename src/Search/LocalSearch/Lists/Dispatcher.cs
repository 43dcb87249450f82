using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>
/// Non-delay dispatching on machines: time runs forward, and a machine that falls idle takes the most urgent task that is waiting for it.
/// It knows nothing of cumulative resources.
/// </summary>
internal sealed class Dispatcher(TaskNetwork network, StopSignal stop)
{
    const int NoFamily = -1;

    /// <summary>A pass over a huge open shop takes long enough to need a look at the stop signal after this much work.</summary>
    const int WorkPerPoll = 1_000_000;

    /// <summary>Tasks that become ready, and as complements machines that must choose. At equal times the tasks come first.</summary>
    readonly MinHeap events = new();
    readonly MinHeap[] queues = Array.ConvertAll(network.Setups, _ => new MinHeap());
    readonly long[] idleFrom = new long[network.MachineCount];
    readonly int[] lastFamily = new int[network.MachineCount];
    readonly bool[] willChoose = new bool[network.MachineCount];
    readonly int[] waitingFor = new int[network.TaskCount];
    readonly long[] ready = new long[network.TaskCount];
    long work;

    /// <summary>Sets the ends and the score of a timetable whose modes are given. The least key is the most urgent.</summary>
    /// <returns>The work done.</returns>
    public long Schedule(long[] keys, Timetable timetable)
    {
        const int WorkPerEvent = 16;
        work = 1;
        Array.Fill(idleFrom, TaskNetwork.Never);
        Array.Fill(lastFamily, NoFamily);
        for (int task = 0; task < ready.Length; task++)
        {
            ready[task] = network.Modes[timetable.Mode[task]].Release;
            waitingFor[task] = network.Predecessors[task].Length;
            if (waitingFor[task] == 0)
            {
                events.Push(2 * ready[task], task);
            }
        }

        for (long nextPoll = WorkPerPoll; events.Count > 0; work += WorkPerEvent)
        {
            if (work > nextPoll)
            {
                stop.ThrowIfRaised();
                nextPoll += WorkPerPoll;
            }

            long now = events.LeastKey >> 1;
            int item = events.Pop();
            if (item < 0)
            {
                Choose(~item, now, keys, timetable);
            }
            else if (network.Uses[timetable.Mode[item]] is [var first, ..])
            {
                Enqueue(first.Machine, item, keys[item], now);
            }
            else
            {
                Start(item, timetable);
            }
        }

        timetable.Score = network.Evaluate(timetable);
        return work;
    }

    void Enqueue(int machine, int task, long key, long now)
    {
        queues[machine].Push(key, task);
        Wake(machine, now);
    }

    void Wake(int machine, long now)
    {
        if (willChoose[machine])
        {
            return;
        }

        willChoose[machine] = true;
        events.Push((2 * Math.Max(now, idleFrom[machine])) + 1, ~machine);
    }

    void Choose(int machine, long now, long[] keys, Timetable timetable)
    {
        const int WorkPerTry = 8;
        var queue = queues[machine];
        for (; queue.Count > 0 && idleFrom[machine] <= now; work += WorkPerTry)
        {
            // A task that needs several machines waits at the one that stays busy longest.
            int task = queue.Pop(), busiest = machine;
            foreach (var use in network.Uses[timetable.Mode[task]])
            {
                if (idleFrom[use.Machine] > Math.Max(now, idleFrom[busiest]))
                {
                    busiest = use.Machine;
                }
            }

            if (busiest == machine)
            {
                Start(task, timetable);
            }
            else
            {
                Enqueue(busiest, task, keys[task], now);
            }
        }

        willChoose[machine] = false;
        if (queue.Count > 0)
        {
            Wake(machine, now);
        }
    }

    void Start(int task, Timetable timetable)
    {
        int mode = timetable.Mode[task];
        long start = ready[task];
        foreach (var (machine, family) in network.Uses[mode])
        {
            long setup = lastFamily[machine] == NoFamily ? 0 : network.Setup(machine, lastFamily[machine], family);
            start = Math.Max(start, idleFrom[machine] + setup);
        }

        long end = timetable.End[task] = start + network.Modes[mode].Length;
        foreach (var (machine, family) in network.Uses[mode])
        {
            (idleFrom[machine], lastFamily[machine]) = (end, family);
        }

        foreach (var (next, delay) in network.Successors[task])
        {
            ready[next] = Math.Max(ready[next], end + delay);
            if (--waitingFor[next] == 0)
            {
                events.Push(2 * ready[next], next);
            }
        }
    }
}
