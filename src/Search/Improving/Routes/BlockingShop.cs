using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// Sequences on machines for jobs whose tasks may hold their machine until the next can start, with the longest paths
/// through them: the alternative graph of Mascis and Pacciarelli (2002). Jobs may swap machines in one instant.
/// </summary>
/// <remarks>
/// Operations are numbered job by job. One node for each machine follows, before its first and after its last.
/// </remarks>
internal sealed class BlockingShop
{
    readonly Machine[] machines;
    readonly bool[] isIn, swaps;
    readonly int[] source, follower, sorted, stack;
    readonly long[] gap;
    readonly byte[] waits;
    int count;

    BlockingShop(TaskSystem system, Stage[][] routes)
    {
        (machines, Stages, First) =
            (system.Machines, [.. routes.SelectMany(route => route)], new int[routes.Length + 1]);
        Size = Stages.Length;
        for (var job = 0; job < routes.Length; job++)
        {
            First[job + 1] = First[job] + routes[job].Length;
        }

        IsLast = [.. routes.SelectMany(route => route.Select((_, k) => k == route.Length - 1))];
        (Previous, Next, isIn) =
            (new int[Size + machines.Length], new int[Size + machines.Length], new bool[routes.Length]);
        (source, follower, sorted, stack) = (new int[Size], new int[Size], new int[Size], new int[Size]);
        swaps = new bool[Size];
        (gap, waits, Heads, Tails) = (new long[Size], new byte[Size], new long[Size], new long[Size]);
    }

    /// <summary>The number of operations.</summary>
    public int Size { get; }

    public Stage[] Stages { get; }

    /// <summary>By job, and one more: its first operation.</summary>
    public int[] First { get; }

    public bool[] IsLast { get; }

    public int[] Previous { get; }

    public int[] Next { get; }

    /// <summary>By operation: its earliest start.</summary>
    public long[] Heads { get; }

    /// <summary>By operation: the longest path from its start to the end.</summary>
    public long[] Tails { get; }

    public long Makespan { get; private set; }

    public int JobCount => isIn.Length;

    /// <summary>
    /// The shop of a system in which tasks hold machines, and no other lag is limited; otherwise null.
    /// </summary>
    public static BlockingShop? Of(TaskSystem system, Goal goal) =>
        system.HasCycles && !Array.Exists(system.Machines, machine => machine.SharesOrder)
        && Route.AllOf(system, goal) is { } routes
        && routes.All(
            route => route.DistinctBy(stage => stage.Use.Machine).Count() == route.Length && route.All(IsPlain))
            ? new(system, routes)
            : null;

    /// <summary>Takes all jobs out.</summary>
    public void Clear()
    {
        Array.Clear(isIn);
        for (var head = Size; head < Next.Length; head++)
        {
            Previous[head] = Next[head] = head;
        }
    }

    /// <summary>Says which jobs are in, for one who has set the sequences directly.</summary>
    public void Admit(int job) => isIn[job] = true;

    public void Link(int operation, int after) =>
        (Previous[operation], Next[operation], Previous[Next[after]], Next[after]) =
            (after, Next[after], operation, operation);

    /// <summary>Takes a job out. Its operations remember their neighbours.</summary>
    public void Remove(int job)
    {
        isIn[job] = false;
        for (var operation = First[job]; operation < First[job + 1]; operation++)
        {
            (Next[Previous[operation]], Previous[Next[operation]]) = (Next[operation], Previous[operation]);
        }
    }

    /// <summary>The operation at whose start, plus a lag, another leaves its machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Operation, long Lag) Leaving(int operation) =>
        Stages[operation].Holds == Activity.Never
            ? (operation, Stages[operation].Length)
            : (operation + 1, -Stages[operation].Holds);

    /// <summary>The setup on an operation's machine between two nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Setup(int machine, int from, int to) => machines[machine].Setups is not { } setups ? 0
        : setups[from < Size ? Stages[from].Use.Family : 0, to < Size ? Stages[to].Use.Family : 0];

    /// <summary>The earliest start of an operation that is the first on its machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Opening(int operation) => Stages[operation].Use.Machine is var machine
        ? machines[machine].ReadyAt + Setup(machine, Size, operation)
        : 0;

    /// <summary>Whether an operation starts in a swap, by the last heads that were found.</summary>
    public bool Swaps(int operation) => swaps[operation];

    /// <summary>Finds the heads and the makespan, or says that the sequences deadlock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindHeads()
    {
        var (total, top) = Prepare();
        var (heads, stages, makespan) = (Heads, Stages, long.MinValue);
        for (count = 0; top > 0;)
        {
            var operation = sorted[count++] = stack[--top];
            var head = heads[operation];
            if (follower[operation] is >= 0 and var waiter && waits[waiter] != 0)
            {
                heads[waiter] = Math.Max(heads[waiter], head + gap[waiter]);
                top = (waits[waiter] &= 1) == 0 ? Push(top, waiter) : top;
            }

            if (IsLast[operation] || stages[operation].Holds == Activity.Never)
            {
                makespan = Math.Max(makespan, head + stages[operation].Length);
                if (Next[operation] is var next && next < Size)
                {
                    heads[next] = Math.Max(heads[next], head + gap[next]);
                    top = (waits[next] &= 1) == 0 ? Push(top, next) : top;
                }
            }

            if (!IsLast[operation])
            {
                heads[operation + 1] = Math.Max(heads[operation + 1], head + stages[operation].Least);
                top = (waits[operation + 1] &= 2) == 0 ? Push(top, operation + 1) : Swap(top, operation + 1);
            }
        }

        Makespan = makespan;
        return count == total;
    }

    /// <summary>Finds the tails, after the heads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindTails()
    {
        var (tails, stages) = (Tails, Stages);
        for (var i = 0; i < count; i++)
        {
            tails[sorted[i]] = stages[sorted[i]].Length;
        }

        for (var i = count - 1; i >= 0; i--)
        {
            // Only within a swap can an operation's source have been passed already.
            var operation = sorted[i];
            var tail = tails[operation] = IsLast[operation]
                ? tails[operation]
                : Math.Max(tails[operation], stages[operation].Least + tails[operation + 1]);
            for (var from = operation; source[from] is >= 0 and var earlier
                && tails[earlier] < tail + gap[from]; from = earlier)
            {
                tails[earlier] = tail += gap[from];
                if (!swaps[from])
                {
                    break;
                }
            }
        }
    }

    static bool IsPlain(Stage stage) =>
        stage is { Most: Activity.Never, Length: > 0, Least: >= 0 }
        && (stage.Holds == Activity.Never || (stage.Holds == 0 && stage.Least >= stage.Length));

    /// <summary>An operation waits for its job (bit 1) and for its machine (bit 2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    (int Total, int Top) Prepare()
    {
        var (total, top) = (0, 0);
        Array.Fill(follower, -1);
        for (var job = 0; job < isIn.Length; job++)
        {
            for (var operation = First[job]; isIn[job] && operation < First[job + 1]; operation++, total++)
            {
                var previous = Previous[operation];
                waits[operation] = (byte)((operation == First[job] ? 0 : 1) | (previous < Size ? 2 : 0));
                (Heads[operation], source[operation], swaps[operation]) = (Stages[operation].Release, -1, false);
                if (previous < Size)
                {
                    var (from, lag) = Leaving(previous);
                    (source[operation], gap[operation]) =
                        (from, lag + Setup(Stages[operation].Use.Machine, previous, operation));
                    follower[from] = from == previous ? follower[from] : operation;
                }
                else
                {
                    Heads[operation] = Math.Max(Heads[operation], Opening(operation));
                    top = waits[operation] == 0 ? Push(top, operation) : top;
                }
            }
        }

        return (total, top);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int Push(int top, int operation)
    {
        stack[top] = operation;
        return top + 1;
    }

    /// <summary>Starts a ring of operations together, if each waits only for the next to leave its machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int Swap(int top, int operation)
    {
        var (head, member) = (Heads[operation], operation);
        do
        {
            member = follower[member];
            if (member < 0 || waits[member] != 2 || gap[member] != 0)
            {
                return top;
            }

            head = Math.Max(head, Heads[member]);
        }
        while (member != operation);

        do
        {
            (Heads[member], waits[member], swaps[member], top) = (head, 0, true, Push(top, member));
            member = follower[member];
        }
        while (member != operation);
        return top;
    }
}
