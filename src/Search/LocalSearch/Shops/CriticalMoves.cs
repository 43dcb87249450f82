using System.Runtime.CompilerServices;

namespace CpEngine.LocalSearch;

/// <summary>A seat's move to a position on its machine in a mode, and an estimate of the longest path through what it changes.</summary>
internal readonly record struct Move(int Seat, int Mode, int Position, long Estimate);

/// <summary>
/// Lists the moves that can shorten one longest path. Within each block of it they are N7 (Zhang, Li, Guan and Rao, 2007): a task goes to
/// either end of the block, or an end task goes inside. Each task may also go to its best place on another machine (Mastrolilli and
/// Gambardella, 2000).
/// </summary>
internal sealed class CriticalMoves(TaskNetwork network, DisjunctiveGraph graph, Random random)
{
    /// <summary>With setups, moves inside a block pay too. They are tried up to this distance, to keep their number linear.</summary>
    const int InnerReach = 6;

    Move[] moves = new Move[64];
    int count;

    // The block at hand: its machine, and by position on that machine each task as a stretch of its own.
    readonly Stretch[] alone = new Stretch[graph.Seats.Length];
    int machine;
    SetupTable? setups;

    /// <summary>The number of tasks on the path of the last <see cref="Find"/>.</summary>
    public int PathLength { get; private set; }

    /// <summary>The moves for a longest path picked at random. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Move> Find()
    {
        count = PathLength = 0;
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
                AddBlock(blockStart, blockEnd, startsPath: link < 0, endsPath);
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

        return moves.AsSpan(0, count);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddBlock(int firstSeat, int lastSeat, bool startsPath, bool endsPath)
    {
        machine = graph.Seats[firstSeat].Machine;
        setups = network.Setups[machine];
        int first = graph.Seats[firstSeat].Position, last = graph.Seats[lastSeat].Position;
        var sequence = graph.Sequence(machine);
        long leastHead = long.MaxValue, leastTail = long.MaxValue;
        for (int i = first; i <= last; i++)
        {
            ref var seat = ref graph.Seats[sequence[i]];
            long head = graph.Heads.Without(seat.Task, seat.Link), tail = graph.Tails.Without(seat.Task, seat.Link);
            alone[i] = Stretch.Of(head, graph.Heads.Length(seat.Task), tail);
            (leastHead, leastTail) = (Math.Min(leastHead, head), Math.Min(leastTail, tail));
        }

        // At an end of the path, another task gains nothing there unless it is released earlier, or has a shorter tail.
        bool front = setups is not null || !startsPath || leastHead < alone[first].Head - alone[first].Along;
        bool back = setups is not null || !endsPath || leastTail < alone[last].Tail - alone[last].Along;
        if (front)
        {
            AddAtFront(first, last);
        }

        if (back)
        {
            AddAtBack(front ? first + 1 : first, last);
        }

        if (setups is null)
        {
            return;
        }

        for (int i = first + 1; i < last - 1; i++)
        {
            AddAtFront(i, Math.Min(last - 1, i + InnerReach));
        }
    }

    /// <summary>Moves the first task after each other one, and each other one before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddAtFront(int first, int last)
    {
        Stretch withoutFirst = alone[first + 1], withFirst = alone[first];
        for (int i = first + 1; i <= last; i++)
        {
            if (i > first + 1)
            {
                withoutFirst = withoutFirst.Then(Setup(i - 1, i), alone[i]);
                withFirst = withFirst.Then(Setup(i - 2, i - 1), alone[i - 1]);
                AddBackward(i, first, withFirst);
            }

            AddForward(first, i, withoutFirst);
        }
    }

    /// <summary>Moves the last task before each other one, and each other one after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddAtBack(int first, int last)
    {
        Stretch withoutLast = alone[last - 1], withLast = alone[last];
        for (int i = last - 1; i >= first; i--)
        {
            if (i < last - 1)
            {
                withoutLast = alone[i].Then(Setup(i, i + 1), withoutLast);
                withLast = alone[i + 1].Then(Setup(i + 1, i + 2), withLast);
                AddBackward(last, i, withoutLast);
            }

            AddForward(i, last, withLast);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void AddForward(int from, int to, in Stretch passed) =>
        Add(from, to, passed.Then(Setup(to, from), alone[from]).Longest(Entry(from - 1, from + 1), Exit(from, to + 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void AddBackward(int from, int to, in Stretch passed) =>
        Add(from, to, alone[from].Then(Setup(from, to), passed).Longest(Entry(to - 1, from), Exit(from - 1, from + 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long Entry(int before, int position) => before < 0 ? TaskNetwork.Never : graph.Heads.Reach[At(before).Task] + Setup(before, position);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long Exit(int position, int after) =>
        after == graph.Sequence(machine).Length ? TaskNetwork.Never : Setup(position, after) + graph.Tails.Reach[At(after).Task];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long Setup(int from, int to) => setups is null ? 0 : setups[At(from).Family, At(to).Family];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ref DisjunctiveGraph.Seat At(int position) => ref graph.Seats[graph.Sequence(machine)[position]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Add(int from, int to, long estimate) => Add(new(graph.Sequence(machine)[from], graph.Modes[At(from).Task], to, estimate));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Add(Move move)
    {
        if (count == moves.Length)
        {
            Array.Resize(ref moves, 2 * count);
        }

        moves[count++] = move;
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

        Add(new(seat, mode, best, least + network.Modes[mode].Length));
    }
}
