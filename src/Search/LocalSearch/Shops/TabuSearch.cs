using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpEngine.LocalSearch;

/// <summary>
/// Tabu search on a disjunctive graph. Each step makes the critical move with the least estimate, except that for a while no move may
/// restore the order of a moved task and the first that it passed, or change a task's mode again, unless it promises a new best.
/// </summary>
internal sealed class TabuSearch
{
    /// <summary>A ban lasts at least this many steps, plus a random number that grows with the critical path.</summary>
    const int LeastTenure = 6;

    /// <summary>The random part of a tenure is below 4 plus the path's length over this: for an order, and for a mode.</summary>
    const int OrderTenureDivisor = 5, ModeTenureDivisor = 2;

    /// <summary>Of a long move, only this many tasks at either end are checked for bans, which keeps a step linear.</summary>
    const int BanReach = 32;

    /// <summary>A unit of extra length counts as 1/2, 1, 2, 4 or 8 units of makespan: high weights suit fully loaded shops.</summary>
    const int ThriftLevels = 5;

    const int WorkPerMove = 8;

    readonly TaskNetwork network;
    readonly DisjunctiveGraph graph;
    readonly CriticalMoves neighbourhood;
    readonly Random random;

    /// <summary>The step until which an order of two tasks is forbidden, by hash. A collision only forbids a little more.</summary>
    readonly long[] orderBans;
    readonly long[] reassignmentBans;
    readonly int hashShift;
    long step, halfThrift;

    public TabuSearch(TaskNetwork network, DisjunctiveGraph graph, Random random)
    {
        (this.network, this.graph, this.random) = (network, graph, random);
        neighbourhood = new(network, graph, random);
        int bits = Math.Clamp(BitOperations.Log2((uint)network.TaskCount) + 5, 10, 18);
        orderBans = new long[1 << bits];
        hashShift = 64 - bits;
        reassignmentBans = new long[network.TaskCount];
    }

    /// <summary>Begins a run: lifts all bans, and draws how much it minds longer modes, since no one weight suits all shops.</summary>
    public void Begin()
    {
        step += LeastTenure + 4 + network.TaskCount;
        halfThrift = 1L << random.Next(ThriftLevels);
    }

    /// <summary>Makes one move on a graph that is up to date, and refreshes it. Fails if the path at hand allows none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStep(long bestLength, ref long work)
    {
        step++;
        var moves = neighbourhood.Find();
        work += WorkPerMove * (moves.Length + neighbourhood.PathLength);
        for (; !moves.IsEmpty; moves = moves[..^1])
        {
            ref var move = ref moves[Choose(moves, bestLength)];
            var old = graph.Seats[move.Seat];
            int oldMode = graph.Modes[old.Task];
            if (graph.TryMove(move.Seat, move.Mode, move.Position))
            {
                if (move.Mode != oldMode)
                {
                    reassignmentBans[old.Task] = BanEnd(ModeTenureDivisor);
                }
                else
                {
                    BanReturn(old, move.Position);
                }

                work += graph.Refresh();
                return true;
            }

            move = moves[^1];
            work += moves.Length;
        }

        return false;
    }

    /// <summary>The best move that is allowed, or else any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int Choose(Span<Move> moves, long bestLength)
    {
        long least = long.MaxValue;
        int pick = -1, ties = 0;
        for (int i = 0; i < moves.Length; i++)
        {
            ref var move = ref moves[i];
            int task = graph.Seats[move.Seat].Task, present = graph.Modes[task];
            bool reassigns = move.Mode != present;

            // A longer mode takes room from other paths too, which the estimate does not see.
            long growth = reassigns ? network.Modes[move.Mode].Length - network.Modes[present].Length : 0;
            long rank = move.Estimate + (growth * halfThrift / 2);
            if (rank > least || (!reassigns && !neighbourhood.LooksSafe(move)))
            {
                continue;
            }

            if (move.Estimate >= bestLength && (reassigns ? reassignmentBans[task] > step : IsBanned(move)))
            {
                continue;
            }

            if (rank < least)
            {
                (least, ties) = (rank, 0);
            }

            if (++ties == 1 || random.Next(ties) == 0)
            {
                pick = i;
            }
        }

        return pick >= 0 ? pick : random.Next(moves.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool IsBanned(in Move move)
    {
        ref var seat = ref graph.Seats[move.Seat];
        var sequence = graph.Sequence(seat.Machine);
        int direction = Math.Sign(move.Position - seat.Position), distance = Math.Abs(move.Position - seat.Position);
        for (int i = 1; i <= distance; i = i == BanReach ? Math.Max(i + 1, distance - BanReach) : i + 1)
        {
            int passed = sequence[seat.Position + (direction * i)];
            if ((direction > 0 ? Ban(passed, move.Seat) : Ban(move.Seat, passed)) > step)
            {
                return true;
            }
        }

        return false;
    }

    void BanReturn(DisjunctiveGraph.Seat old, int position)
    {
        var sequence = graph.Sequence(old.Machine);
        int moved = sequence[position], passed = sequence[old.Position];
        (position > old.Position ? ref Ban(moved, passed) : ref Ban(passed, moved)) = BanEnd(OrderTenureDivisor);
    }

    long BanEnd(int divisor) => step + LeastTenure + random.Next(4 + (neighbourhood.PathLength / divisor));

    ref long Ban(int before, int after) => ref orderBans[((((ulong)before << 32) | (uint)after) * 0x9E3779B97F4A7C15) >> hashShift];
}
