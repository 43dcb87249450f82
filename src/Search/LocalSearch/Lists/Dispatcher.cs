using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>
/// Non-delay dispatching on machines: time runs forward, and a machine that falls idle takes the most urgent task that is waiting for it.
/// It knows nothing of cumulative resources.
/// </summary>
/// <remarks>
/// A task that needs several machines waits in the queue of the one that stays busy longest. If that fails it again and
/// again, as in an open shop, it is parked at all of its machines, where looking it over costs far less than a move.
/// </remarks>
internal sealed class Dispatcher(TaskNetwork network, StopSignal stop)
{
    const int NoFamily = -1;

    /// <summary>A pass over a huge open shop takes long enough to need a look at the stop signal after this much work.</summary>
    const int WorkPerPoll = 1_000_000;

    /// <summary>A task is parked when it has changed queues this often.</summary>
    const int MostMoves = 2;

    /// <summary>Tasks that become ready, and as complements machines that must choose. At equal times the tasks come first.</summary>
    readonly MinHeap events = new();
    readonly MinHeap[] queues = Array.ConvertAll(network.Setups, _ => new MinHeap());
    readonly long[] idleFrom = new long[network.MachineCount];
    readonly int[] lastFamily = new int[network.MachineCount];
    readonly bool[] willChoose = new bool[network.MachineCount];
    readonly int[] waitingFor = new int[network.TaskCount];
    readonly long[] ready = new long[network.TaskCount];
    readonly byte[] moves = new byte[network.TaskCount];
    readonly bool[] isStarted = new bool[network.TaskCount];
    readonly Parked[]?[] parked = new Parked[network.MachineCount][];
    readonly int[] parkedCount = new int[network.MachineCount];
    long work;

    /// <summary>Sets the ends and the score of a timetable whose modes are given. The least key is the most urgent.</summary>
    /// <returns>The work done.</returns>
    public long Schedule(long[] keys, Timetable timetable)
    {
        const int WorkPerEvent = 16;
        work = 1;
        Array.Fill(idleFrom, TaskNetwork.Never);
        Array.Fill(lastFamily, NoFamily);
        Array.Clear(moves);
        Array.Clear(isStarted);
        Array.Clear(parkedCount);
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
        int rival = idleFrom[machine] <= now ? BestParked(machine, now, timetable) : -1;
        for (; (queue.Count > 0 || rival >= 0) && idleFrom[machine] <= now; work += WorkPerTry)
        {
            int task = rival >= 0 && (queue.Count == 0 || keys[rival] <= queue.LeastKey) ? rival : queue.Pop();
            int busiest = Busiest(task, machine, now, timetable);
            if (busiest == machine)
            {
                Start(task, timetable);
                rival = idleFrom[machine] <= now ? BestParked(machine, now, timetable) : -1;
            }
            else if (moves[task]++ < MostMoves)
            {
                Enqueue(busiest, task, keys[task], now);
            }
            else
            {
                foreach (var use in network.Uses[timetable.Mode[task]])
                {
                    Park(use.Machine, new(keys[task], task, use.Machine == busiest ? machine : busiest), now);
                }
            }
        }

        willChoose[machine] = false;
        if (idleFrom[machine] > now && queue.Count + parkedCount[machine] > 0)
        {
            Wake(machine, now);
        }
    }

    /// <summary>The task's machine that stays busy longest; or the given idle one, if all are idle.</summary>
    int Busiest(int task, int idle, long now, Timetable timetable)
    {
        int busiest = idle;
        foreach (var use in network.Uses[timetable.Mode[task]])
        {
            if (idleFrom[use.Machine] > Math.Max(now, idleFrom[busiest]))
            {
                busiest = use.Machine;
            }
        }

        return busiest;
    }

    void Park(int machine, Parked entry, long now)
    {
        if (parkedCount[machine] == (parked[machine]?.Length ?? 0))
        {
            Array.Resize(ref parked[machine], (2 * parkedCount[machine]) + 4);
        }

        parked[machine]![parkedCount[machine]++] = entry;
        if (idleFrom[machine] > now)
        {
            Wake(machine, now);
        }
    }

    /// <summary>The most urgent task that is parked at an idle machine and can start now, or -1.</summary>
    int BestParked(int machine, long now, Timetable timetable)
    {
        const int EntriesPerWork = 4;
        var entries = parked[machine].AsSpan(0, parkedCount[machine]);
        var (best, least, idle) = (-1, long.MaxValue, idleFrom);
        work += entries.Length / EntriesPerWork;
        for (int i = entries.Length - 1; i >= 0; i--)
        {
            ref var entry = ref entries[i];
            if (idle[entry.Blocker] > now)
            {
                continue;
            }

            if (isStarted[entry.Task])
            {
                entry = entries[--parkedCount[machine]];
            }
            else if (entry.Key < least)
            {
                int busiest = Busiest(entry.Task, machine, now, timetable);
                (best, least) = busiest == machine ? (entry.Task, entry.Key) : (best, least);
                entry.Blocker = busiest == machine ? entry.Blocker : busiest;
            }
        }

        return best;
    }

    void Start(int task, Timetable timetable)
    {
        int mode = timetable.Mode[task];
        long start = ready[task];
        isStarted[task] = true;
        foreach (var (machine, family) in network.Uses[mode])
        {
            long setup = lastFamily[machine] == NoFamily ? 0 : network.Setup(machine, lastFamily[machine], family);
            start = Math.Max(start, idleFrom[machine] + setup);
        }

        long end = timetable.End[task] = start + network.Modes[mode].Length;
        foreach (var (machine, family) in network.Uses[mode])
        {
            (idleFrom[machine], lastFamily[machine]) = (end, family);
            if (parkedCount[machine] > 0)
            {
                Wake(machine, start);
            }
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

    /// <summary>A parked task, and another of its machines that was busy when last looked at.</summary>
    record struct Parked(long Key, int Task, int Blocker);
}
