using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>A seat's move to a position on its machine in a mode, and an estimate of the longest path through what it changes.</summary>
internal readonly record struct Move(int Seat, int Mode, int Position, long Estimate);

/// <summary>
/// Lists the moves that can shorten one longest path: the <see cref="BlockMoves"/> of each block on it, and each task's
/// move to its best place on another machine (Mastrolilli and Gambardella, 2000).
/// </summary>
internal sealed class CriticalMoves(TaskNetwork network, DisjunctiveGraph graph, Random random)
{
    readonly Vec<Move> moves = new();
    readonly BlockMoves blocks = new(network, graph);

    /// <summary>The number of tasks on the path of the last <see cref="Find"/>.</summary>
    public int PathLength { get; private set; }

    /// <summary>The moves for a longest path picked at random. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Move> Find()
    {
        moves.Count = PathLength = 0;
        int blockEnd = -1, blockStart = -1;
        bool endsPath = true;
        for (int task = graph.PickCriticalEnd(random); task >= 0; PathLength++)
        {
            if (network.ModeCount(task) > 1)
            {
                AddReassignments(task);
            }

            int link = PickCriticalLink(task), seat = link < 0 ? -1 : graph.SeatOf(task, link);
            if (blockEnd >= 0 && seat != blockStart)
            {
                blocks.Add(blockStart, blockEnd, startsPath: link < 0, endsPath, moves);
                (blockEnd, endsPath) = (-1, false);
            }

            if (seat >= 0)
            {
                if (blockEnd < 0)
                {
                    blockEnd = seat;
                }

                blockStart = graph.Sequence(graph.Seats[seat].Machine)[graph.Seats[seat].Position - 1];
            }
            else
            {
                endsPath = false;
            }

            task = link < 0 ? -1 : graph.Heads.LinkAt(task, link).Task;
        }

        return moves.Span;
    }

    /// <summary>Whether the paths show that a move within a machine closes no cycle. With negative delays they may be mistaken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool LooksSafe(in Move move)
    {
        ref var seat = ref graph.Seats[move.Seat];
        int passed = graph.Seats[graph.Sequence(seat.Machine)[move.Position]].Task;
        bool forward = move.Position > seat.Position;
        var side = forward ? graph.Tails : graph.Heads;
        for (int link = side.LinkCount(seat.Task) - 1; link >= 0; link--)
        {
            int other = side.LinkAt(seat.Task, link).Task;
            if (link == seat.Link || other == network.TaskCount)
            {
                continue;
            }

            if (forward ? MayLead(other, passed) : MayLead(passed, other))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool MayLead(int from, int to) => from == to || (graph.Order.Position[from] < graph.Order.Position[to]
        && graph.Heads.Reach[from] <= graph.Heads.Reach[to] - graph.Heads.Length(to)
        && graph.Tails.Reach[to] <= graph.Tails.Reach[from] - graph.Tails.Length(from));

    /// <summary>One of the links that hold a task at its start, or -1 if its release does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int PickCriticalLink(int task)
    {
        var heads = graph.Heads;
        long start = heads.Reach[task] - heads.Length(task);
        int pick = -1, ties = 0;
        for (int index = heads.LinkCount(task) - 1; index >= 0; index--)
        {
            var link = heads.LinkAt(task, index);
            if (heads.Reach[link.Task] + link.Delay == start && (++ties == 1 || random.Next(ties) == 0))
            {
                pick = index;
            }
        }

        return pick;
    }

    /// <summary>Adds a move for each mode that differs from the present one in one machine.</summary>
    void AddReassignments(int task)
    {
        var present = network.Uses[graph.Modes[task]];
        for (int link = 0; link < present.Length; link++)
        {
            long ready = graph.Heads.ByOtherLinks(task, link), rest = graph.Tails.ByOtherLinks(task, link);
            for (int mode = network.FirstMode[task]; mode < network.FirstMode[task + 1]; mode++)
            {
                var uses = network.Uses[mode];
                bool fits = uses.Length == present.Length && uses[link].Machine != present[link].Machine;
                for (int other = 0; fits && other < uses.Length; other++)
                {
                    fits = other == link || uses[other] == present[other];
                }

                if (!fits)
                {
                    continue;
                }

                long head = Math.Max(ready, network.Modes[mode].Release), tail = Math.Max(rest, graph.Exit(task, mode));
                AddBestPlace(graph.SeatOf(task, link), mode, uses[link], head, tail);
            }
        }
    }

    /// <summary>
    /// Tasks that end by the head and have longer tails belong before the newcomer, and those that end later and have shorter tails belong
    /// after it. The best place lies between the two groups, and no place there closes a cycle.
    /// </summary>
    void AddBestPlace(int seat, int mode, MachineUse use, long head, long tail)
    {
        var sequence = graph.Sequence(use.Machine);
        var seats = graph.Seats;
        var table = network.Setups[use.Machine];
        long[] ends = graph.Heads.Reach, rests = graph.Tails.Reach;
        int low = 0;
        for (int high = sequence.Length; low < high;)
        {
            int middle = (low + high) >>> 1, other = seats[sequence[middle]].Task;
            if (ends[other] <= head && rests[other] > tail)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        long least = long.MaxValue;
        int best = low;
        for (int position = low; ; position++)
        {
            long entry = head, exit = tail;
            bool more = false;
            if (position > 0)
            {
                ref var before = ref seats[sequence[position - 1]];
                entry = PathLengths.Max(head, ends[before.Task] + (table is null ? 0 : table[before.Family, use.Family]));
            }

            if (position < sequence.Length)
            {
                ref var after = ref seats[sequence[position]];
                exit = PathLengths.Max(tail, rests[after.Task] + (table is null ? 0 : table[use.Family, after.Family]));
                more = ends[after.Task] <= head || rests[after.Task] > tail;
            }

            if (entry + exit < least)
            {
                (least, best) = (entry + exit, position);
            }

            if (!more)
            {
                break;
            }
        }

        moves.Add(new(seat, mode, best, least + network.Modes[mode].Length));
    }
}
