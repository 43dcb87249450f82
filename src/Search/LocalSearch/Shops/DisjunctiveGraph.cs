using System.Runtime.CompilerServices;

namespace CpEngine.LocalSearch;

/// <summary>
/// A schedule on machines as a sequence for each, with the longest paths that follow. A task has one seat for each machine that it holds.
/// Deadlines count as tails: the graph is no longer than its target just when all deadlines hold and the makespan is within the target.
/// </summary>
internal sealed class DisjunctiveGraph
{
    readonly TaskNetwork network;
    readonly TaskSorter sorter;
    readonly int[] firstSeat;
    readonly int[][] sequences;
    readonly int[] sequenceLengths;

    /// <summary>The tasks at which a longest path can end.</summary>
    readonly List<int> finals = [];
    long target;

    public DisjunctiveGraph(TaskNetwork network)
    {
        this.network = network;
        sorter = new(network);
        firstSeat = new int[network.TaskCount + 1];
        sequenceLengths = new int[network.MachineCount];
        for (int task = 0; task < network.TaskCount; task++)
        {
            int seats = 0;
            for (int mode = network.FirstMode[task]; mode < network.FirstMode[task + 1]; mode++)
            {
                seats = Math.Max(seats, network.Uses[mode].Length);
                foreach (var use in network.Uses[mode])
                {
                    sequenceLengths[use.Machine]++;
                }
            }

            firstSeat[task + 1] = firstSeat[task] + seats;
        }

        sequences = Array.ConvertAll(sequenceLengths, most => new int[most]);
        Seats = new Seat[firstSeat[^1]];
        Modes = new int[network.TaskCount];
        Heads = new(network.Predecessors, firstSeat);
        Tails = new(network.Successors, firstSeat);
        Order = new(network.TaskCount, Heads);
    }

    public PathLengths Heads { get; }

    public PathLengths Tails { get; }

    public TopologicalOrder Order { get; }

    public Seat[] Seats { get; }

    public int[] Modes { get; }

    /// <summary>The length of the longest path, as of the last <see cref="Refresh"/>.</summary>
    public long Length { get; private set; }

    /// <summary>The seats on a machine, in order.</summary>
    public ReadOnlySpan<int> Sequence(int machine) => sequences[machine].AsSpan(0, sequenceLengths[machine]);

    /// <summary>The seat behind one of a task's links, or -1 if that link is a precedence.</summary>
    public int SeatOf(int task, int link) => firstSeat[task] + link < firstSeat[task + 1] ? firstSeat[task] + link : -1;

    /// <summary>What a path that ends with the task adds after it.</summary>
    public long Exit(int task, int mode) => Math.Max(network.Tails[task], target - network.Modes[mode].Deadline);

    /// <summary>The length that the graph of a timetable has.</summary>
    public long LengthOf(Timetable timetable)
    {
        long length = TaskNetwork.Never;
        for (int task = 0; task < Modes.Length; task++)
        {
            length = Math.Max(length, timetable.End[task] + Exit(task, timetable.Mode[task]));
        }

        return length;
    }

    /// <summary>Takes the modes and the order of a timetable, whose times need not be consistent.</summary>
    public void Load(Timetable timetable, long newTarget)
    {
        timetable.Mode.CopyTo(Modes, 0);
        Order.Load(sorter.ByStart(timetable));
        Array.Clear(sequenceLengths);
        foreach (int task in Order.Tasks)
        {
            var uses = network.Uses[Modes[task]];
            for (int seat = firstSeat[task], link = 0; seat < firstSeat[task + 1]; seat++, link++)
            {
                Heads.LinkAt(task, link) = Tails.LinkAt(task, link) = Heads.NoLink;
                Seats[seat] = new() { Task = task, Link = link, Machine = -1 };
                if (link < uses.Length)
                {
                    Insert(seat, uses[link], sequenceLengths[uses[link].Machine]);
                }
            }
        }

        Aim(newTarget);
    }

    /// <summary>Sets the makespan to beat, against which deadlines are measured.</summary>
    public void Aim(long newTarget)
    {
        target = newTarget;
        for (int task = 0; task < Modes.Length; task++)
        {
            SetMode(task, Modes[task]);
        }

        finals.Clear();
        for (int task = 0; task < Modes.Length; task++)
        {
            if (!IsOutlasted(task))
            {
                finals.Add(task);
            }
        }

        Order.MarkAllStale();
    }

    /// <summary>Brings the paths up to date, and returns the work that it took.</summary>
    public int Refresh()
    {
        int work = Modes.Length - Order.FirstStale + Order.LastStale + 1 + finals.Count;
        Heads.Sweep(Order.Tasks, Order.FirstStale, 1);
        Tails.Sweep(Order.Tasks, Order.LastStale, -1);
        Order.MarkAllFresh();
        long length = TaskNetwork.Never;
        foreach (int task in finals)
        {
            length = PathLengths.Max(length, Heads.Reach[task] + Tails.Floor(task));
        }

        Length = length;
        return work;
    }

    /// <summary>The last task of some longest path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int PickCriticalEnd(Random random)
    {
        int pick = -1, ties = 0;
        foreach (int task in finals)
        {
            if (Heads.Reach[task] + Tails.Floor(task) == Length && (++ties == 1 || random.Next(ties) == 0))
            {
                pick = task;
            }
        }

        return pick;
    }

    /// <summary>Writes the ends and modes to a timetable, without scoring it.</summary>
    public void Save(Timetable timetable)
    {
        Heads.Reach.AsSpan(0, Modes.Length).CopyTo(timetable.End);
        Modes.CopyTo(timetable.Mode, 0);
    }

    /// <summary>
    /// Moves a seat to a position on the machine that it has in the given mode, unless that closes a cycle. The task's other seats must be
    /// the same in both modes.
    /// </summary>
    public bool TryMove(int seat, int mode, int position)
    {
        var old = Seats[seat];
        int task = old.Task;
        Remove(seat);
        Insert(seat, network.Uses[mode][old.Link], position);
        int before = Heads.LinkAt(task, old.Link).Task, after = Tails.LinkAt(task, old.Link).Task, none = Modes.Length;
        if ((before == none || Order.TryRespect(before, task)) && (after == none || Order.TryRespect(task, after)))
        {
            SetMode(task, mode);
            Order.MarkStaleFrom(task);
            Order.MarkStaleUpTo(task);
            return true;
        }

        Remove(seat);
        Insert(seat, new(old.Machine, old.Family), old.Position);
        return false;
    }

    void SetMode(int task, int mode)
    {
        Modes[task] = mode;
        Heads.Set(task, network.Modes[mode].Length, network.Modes[mode].Release);
        Tails.Set(task, network.Modes[mode].Length, Exit(task, mode));
    }

    /// <summary>Whether, in any modes, a path that goes on to a successor is as long as one that ends with the task.</summary>
    bool IsOutlasted(int task)
    {
        long exit = TaskNetwork.Never;
        for (int mode = network.FirstMode[task]; mode < network.FirstMode[task + 1]; mode++)
        {
            exit = Math.Max(exit, Exit(task, mode));
        }

        foreach (var (next, delay) in network.Successors[task])
        {
            var loosest = network.Loosest(next);
            if (delay + loosest.Length + Math.Max(network.Tails[next], target - loosest.Deadline) >= exit)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Remove(int seat)
    {
        int machine = Seats[seat].Machine, position = Seats[seat].Position, length = --sequenceLengths[machine];
        int[] sequence = sequences[machine];
        for (int i = position; i < length; i++)
        {
            Seats[sequence[i] = sequence[i + 1]].Position = i;
        }

        Join(machine, position);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Insert(int seat, MachineUse use, int position)
    {
        int[] sequence = sequences[use.Machine];
        for (int i = sequenceLengths[use.Machine]++; i > position; i--)
        {
            Seats[sequence[i] = sequence[i - 1]].Position = i;
        }

        sequence[position] = seat;
        (Seats[seat].Machine, Seats[seat].Family, Seats[seat].Position) = (use.Machine, use.Family, position);
        Join(use.Machine, position);
        Join(use.Machine, position + 1);
    }

    /// <summary>Links the seats on either side of the boundary before a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Join(int machine, int position)
    {
        var none = new Seat { Task = Modes.Length };
        var before = position > 0 ? Seats[sequences[machine][position - 1]] : none;
        var after = position < sequenceLengths[machine] ? Seats[sequences[machine][position]] : none;
        long setup = before.Task == none.Task || after.Task == none.Task ? 0 : network.Setup(machine, before.Family, after.Family);
        if (before.Task != none.Task)
        {
            Tails.LinkAt(before.Task, before.Link) = new(after.Task, setup);
            Order.MarkStaleUpTo(before.Task);
        }

        if (after.Task != none.Task)
        {
            Heads.LinkAt(after.Task, after.Link) = new(before.Task, setup);
            Order.MarkStaleFrom(after.Task);
        }
    }

    /// <summary>A task's place on one machine, and which link leads to its neighbours there. An unused seat has machine -1.</summary>
    public struct Seat
    {
        public int Task, Link, Machine, Family, Position;
    }
}
