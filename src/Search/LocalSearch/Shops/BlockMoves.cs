using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>
/// Lists and estimates the moves within a block, a run of critical tasks on one machine. They are N7 (Zhang, Li, Guan
/// and Rao, 2007): a task goes to either end of the block, or an end task goes inside.
/// </summary>
internal sealed class BlockMoves(TaskNetwork network, DisjunctiveGraph graph)
{
    /// <summary>With setups, moves inside a block pay too. They are tried up to this distance.</summary>
    const int InnerReach = 6;

    /// <summary>Fewer moves than this are listed for each member of a block.</summary>
    const int MovesPerMember = 4 + (2 * InnerReach);

    /// <summary>The block at hand from index 1 on, between its two neighbours on the machine.</summary>
    Member[] members = [];

    /// <summary>Lets the loops be compiled once with setups, and once with none.</summary>
    interface ISetups
    {
        long Between(in Member before, in Member after);
    }

    /// <summary>Adds the moves of the block between two seats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int firstSeat, int lastSeat, bool startsPath, bool endsPath, Vec<Move> moves)
    {
        var (machine, position) = (graph.Seats[firstSeat].Machine, graph.Seats[firstSeat].Position);
        var last = graph.Seats[lastSeat].Position - position + 1;
        var (leastHead, leastTail) = Load(graph.Sequence(machine), position, last);
        moves.WithRoomFor(MovesPerMember * last);
        if (network.Setups[machine] is { } table)
        {
            AddAtFront(new TableSetups(table), 1, last, moves);
            AddAtBack(new TableSetups(table), 2, last, moves);
            for (var i = 2; i < last - 1; i++)
            {
                AddAtFront(new TableSetups(table), i, Math.Min(last - 1, i + InnerReach), moves);
            }

            return;
        }

        // At an end of the path, another task gains nothing there unless it is released earlier, or has a shorter tail.
        var atFront = !startsPath || leastHead < members[1].Alone.Head - members[1].Alone.Along;
        if (atFront)
        {
            AddAtFront(default(NoSetups), 1, last, moves);
        }

        if (!endsPath || leastTail < members[last].Alone.Tail - members[last].Alone.Along)
        {
            AddAtBack(default(NoSetups), atFront ? 2 : 1, last, moves);
        }
    }

    /// <summary>
    /// Lists the move of a member to another's place, with the members between them in their new order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void List(Vec<Move> moves, in Member moved, in Member to, in Stretch changed, long entry, long exit) =>
        moves.Items.At(moves.Count++) = new(moved.Seat, moved.Mode, to.Position, changed.Longest(entry, exit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    (long LeastHead, long LeastTail) Load(ReadOnlySpan<int> sequence, int position, int count)
    {
        if (members.Length < count + 2)
        {
            members = new Member[2 * (count + 2)];
        }

        var (heads, tails, leastHead, leastTail) = (graph.Heads, graph.Tails, long.MaxValue / 2, long.MaxValue / 2);
        for (var i = 0; i <= count + 1; i++)
        {
            ref var member = ref members.At(i);
            member.Position = position + i - 1;
            if ((uint)member.Position >= (uint)sequence.Length)
            {
                (member.End, member.Rest, member.Family) = (TaskNetwork.Never, TaskNetwork.Never, 0);
                continue;
            }

            ref var seat = ref graph.Seats.At(member.Seat = sequence[member.Position]);
            (member.End, member.Rest) = (heads.Reach.At(seat.Task), tails.Reach.At(seat.Task));
            (member.Mode, member.Family) = (graph.Modes.At(seat.Task), seat.Family);
            if (i > 0 && i <= count)
            {
                var (head, tail) = (heads.Without(seat.Task, seat.Link), tails.Without(seat.Task, seat.Link));
                member.Alone = Stretch.Of(head, heads.Length(seat.Task), tail);
                (leastHead, leastTail) = (PathLengths.Min(leastHead, head), PathLengths.Min(leastTail, tail));
            }
        }

        return (leastHead, leastTail);
    }

    /// <summary>Moves the first member after each other one, and each other one before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddAtFront<T>(T setups, int from, int to, Vec<Move> moves)
        where T : struct, ISetups
    {
        ref Member outside = ref members.At(from - 1), first = ref members.At(from), second = ref members.At(from + 1);
        var (passed, entry) = (second.Alone, outside.End + setups.Between(outside, second));
        for (var i = from + 1; ; i++)
        {
            ref Member member = ref members.At(i), next = ref members.At(i + 1);
            var changed = passed.Then(setups.Between(member, first), first.Alone);
            List(moves, first, member, changed, entry, setups.Between(first, next) + next.Rest);
            if (i == to)
            {
                break;
            }

            passed = passed.Then(setups.Between(member, next), next.Alone);
        }

        passed = first.Alone;
        for (var i = from + 2; i <= to; i++)
        {
            ref Member before = ref members.At(i - 1), member = ref members.At(i), next = ref members.At(i + 1);
            passed = passed.Then(setups.Between(members.At(i - 2), before), before.Alone);
            var changed = member.Alone.Then(setups.Between(member, first), passed);
            entry = outside.End + setups.Between(outside, member);
            List(moves, member, first, changed, entry, setups.Between(before, next) + next.Rest);
        }
    }

    /// <summary>Moves each member after the last, and the last before each other one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddAtBack<T>(T setups, int from, int to, Vec<Move> moves)
        where T : struct, ISetups
    {
        ref Member outside = ref members.At(to + 1), last = ref members.At(to), beforeLast = ref members.At(to - 1);
        var passed = last.Alone;
        for (var i = to - 1; i >= from; i--)
        {
            ref Member before = ref members.At(i - 1), member = ref members.At(i), next = ref members.At(i + 1);
            var changed = passed.Then(setups.Between(last, member), member.Alone);
            var exit = setups.Between(member, outside) + outside.Rest;
            List(moves, member, last, changed, before.End + setups.Between(before, next), exit);
            passed = member.Alone.Then(setups.Between(member, next), passed);
        }

        passed = beforeLast.Alone;
        for (var i = to - 2; i >= from; i--)
        {
            ref Member before = ref members.At(i - 1), member = ref members.At(i);
            passed = member.Alone.Then(setups.Between(member, members.At(i + 1)), passed);
            var changed = last.Alone.Then(setups.Between(last, member), passed);
            var exit = setups.Between(beforeLast, outside) + outside.Rest;
            List(moves, last, member, changed, before.End + setups.Between(before, last), exit);
        }
    }

    /// <summary>
    /// A task in or beside the block. Beyond the ends of the machine, its paths are never the longest.
    /// </summary>
    struct Member
    {
        public Stretch Alone;

        /// <summary>The longest paths up to its end, and from its start.</summary>
        public long End, Rest;

        public int Seat, Mode, Family, Position;
    }

    readonly struct NoSetups : ISetups
    {
        public long Between(in Member before, in Member after) => 0;
    }

    readonly struct TableSetups(SetupTable table) : ISetups
    {
        public long Between(in Member before, in Member after) => table[before.Family, after.Family];
    }
}
