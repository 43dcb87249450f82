using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// The times and costs of a plan on machines alone, whose arcs are its lags and its <see cref="MachineSequences"/>. A
/// change is passed on only to the tasks whose times it alters, and can be taken back.
/// </summary>
internal sealed class SequenceGraph
{
    /// <summary>A term of more steps than this is evaluated once, when all times are known.</summary>
    const int SmallTerm = 6;

    readonly TaskSystem system;
    readonly Activity[] tasks;
    readonly Machine[] machines;
    readonly MachineSequences sequences;
    readonly int[] positions;

    /// <summary>The terms that are in the totals, and by task those of them that read it.</summary>
    readonly int[] counted;
    readonly int[][] terms;
    readonly long[] times, overruns, values, savedTotals;

    /// <summary>By position, as bits: the tasks to be timed again, and those of them that may get earlier.</summary>
    readonly ulong[] stale, mayFall;
    readonly bool[] isDeferred;

    /// <summary>By task: the last propagation for which it was invalidated.</summary>
    readonly long[] forcedIn;
    readonly List<int> deferred = [];
    readonly Journal<(long Start, long End, long Overrun)> timeJournal = new();
    readonly Journal<long> valueJournal = new();
    int firstStale = int.MaxValue, lastStale;
    long round = 1;

    /// <param name="system">The system.</param>
    /// <param name="counts">Whether a term is to be in the totals.</param>
    public SequenceGraph(TaskSystem system, Func<Term, bool> counts)
    {
        counted = [.. Enumerable.Range(0, system.Terms.Length).Where(term => counts(system.Terms[term]))];
        terms = Array.ConvertAll(system.Tasks, task => Array.FindAll(task.Terms, term => counts(system.Terms[term])));
        (this.system, tasks, machines, Plan) = (system, system.Tasks, system.Machines, new(system));
        sequences = new(system, Plan);
        (times, positions) = (Plan.Times, sequences.Positions);
        (overruns, values) = (new long[tasks.Length], new long[system.Terms.Length]);
        (stale, mayFall) = (new ulong[(tasks.Length / 64) + 1], new ulong[(tasks.Length / 64) + 1]);
        (forcedIn, isDeferred, savedTotals) =
            (new long[tasks.Length], new bool[values.Length], new long[Plan.Totals.Length]);
    }

    public Plan Plan { get; }

    public MachineSequences Sequences => sequences;

    /// <summary>By term: its weighted value.</summary>
    public long[] Values => values;

    public long Work { get; set; }

    /// <summary>Whether a system has nothing but machines, and lags that close no cycles.</summary>
    public static bool Suits(TaskSystem system) =>
        system is { HasCycles: false, Machines.Length: > 0, SetupWidth: 0 }
            and { Pools: [], Stocks: [], Lines: [], Choices: [] }
        && !Array.Exists(system.Machines, machine => machine.SharesOrder)
        && Array.TrueForAll(system.Tasks, task => !task.HasModalLags);

    /// <summary>Takes over the list, the modes and the waits that <see cref="Plan"/> now has.</summary>
    public void Load()
    {
        system.Accounts.CopyTo(Plan.Totals, 0);
        Array.Clear(overruns);
        Array.Clear(values);
        sequences.Load();
        Array.ForEach(Plan.Order, Invalidate);
        Array.ForEach(counted, Defer);
        Propagate(new Unlimited());
        Commit();
    }

    /// <summary>Says that a task must be timed again, and its terms evaluated, whatever its times come to.</summary>
    public void Invalidate(int task)
    {
        forcedIn[task] = round;
        Mark(task, canFall: true);
    }

    /// <summary>
    /// Brings times and totals up to date, unless they are sure to be too high. Call it once the list is final.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propagate<TLimit>(TLimit limit)
        where TLimit : struct, ILimit
    {
        foreach (var (node, old) in sequences.Changes)
        {
            if (old.Task >= 0 && old.Previous != sequences[node].Previous)
            {
                Mark(old.Task, canFall: true);
            }
        }

        var (order, isCut) = (Plan.Order, false);
        for (var word = firstStale >> 6; word <= lastStale >> 6 && !isCut; word++)
        {
            while (stale[word] != 0 && !isCut)
            {
                var bit = BitOperations.TrailingZeroCount(stale[word]);
                Falling -= (int)((mayFall[word] >> bit) & 1);
                (stale[word], mayFall[word]) = (stale[word] & (stale[word] - 1), mayFall[word] & ~(1UL << bit));
                var task = tasks[order[(word << 6) + bit]];
                isCut = Retime(task) && limit.IsPassed(this, task);
            }
        }

        for (var position = firstStale; isCut && position <= lastStale; position += 64)
        {
            stale[position >> 6] = mayFall[position >> 6] = stale[lastStale >> 6] = mayFall[lastStale >> 6] = 0;
        }

        foreach (var term in deferred)
        {
            isDeferred[term] = false;
            if (!isCut)
            {
                Evaluate(term);
            }
        }

        deferred.Clear();
        (firstStale, lastStale, Falling, round) = (int.MaxValue, 0, 0, round + 1);
        return !isCut;
    }

    /// <summary>The number of tasks still to be timed that may get earlier.</summary>
    public int Falling { get; private set; }

    /// <summary>Whether all terms of the tasks timed so far are in the totals.</summary>
    public bool IsCharged => deferred.Count == 0;

    public void Commit()
    {
        sequences.Commit();
        timeJournal.Clear();
        valueJournal.Clear();
        Plan.Totals.CopyTo(savedTotals, 0);
    }

    /// <summary>
    /// Restores the machines, times and totals. The list, the modes and the waits are the caller's to restore.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rollback()
    {
        sequences.Rollback();
        valueJournal.Restore(values);
        foreach (var (task, (start, end, overrun)) in timeJournal.Entries)
        {
            (times[2 * task], times[(2 * task) + 1], overruns[task]) = (start, end, overrun);
        }

        timeJournal.Clear();
        savedTotals.CopyTo(Plan.Totals, 0);
    }

    /// <summary>The time from which the machine of a node is ready for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadyAt(int node)
    {
        ref readonly var use = ref sequences[node];
        ref readonly var previous = ref sequences[use.Previous];
        var machine = machines[use.Machine];
        return (previous.Task < 0 ? machine.ReadyAt : times[(2 * previous.Task) + 1]) + machine.Setup(
            previous.Family, use.Family);
    }

    /// <returns>Whether anything changed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Retime(Activity task)
    {
        var (id, modes, first) = (task.Id, Plan.Modes, sequences.NodeOf(task.Id, 0));
        var (oldStart, oldEnd) = (times[2 * id], times[(2 * id) + 1]);
        var (start, end, overrun, uses) = (oldStart, oldEnd, 0L, 0);
        Work++;
        if (modes[id] >= 0)
        {
            var mode = task.Modes[modes[id]];
            (start, end, uses) = (Math.Max(mode.Release, Plan.Waits[id]), mode.EarliestEnd, mode.Machines.Length);
            foreach (ref readonly var lag in task.Before.AsSpan())
            {
                var bound = modes[lag.Source] < 0 ? start : times[lag.From] + lag.Gap;
                (start, end) = (lag.To & 1) == 0 ? (Math.Max(start, bound), end) : (start, Math.Max(end, bound));
            }

            for (var node = first; node < first + uses; node++)
            {
                start = Math.Max(start, ReadyAt(node));
            }

            mode.Shape(ref start, ref end, mode.LengthRule is null ? mode.Length : LengthAt(task, mode, start));
            overrun = mode.Overrun(start, end);
        }

        var isNew = forcedIn[id] == round;
        if (start == oldStart && end == oldEnd && !isNew)
        {
            return false;
        }

        timeJournal.Note(id, (oldStart, oldEnd, overruns[id]));
        Plan.Totals[TaskSystem.Overrun] += overrun - overruns[id];
        (times[2 * id], times[(2 * id) + 1], overruns[id]) = (start, end, overrun);
        var canFall = isNew || start < oldStart || end < oldEnd;
        foreach (ref readonly var lag in task.After.AsSpan())
        {
            Mark(lag.Target, canFall);
        }

        for (var node = first; node < first + uses; node++)
        {
            Mark(sequences[sequences[node].Next].Task, canFall);
        }

        foreach (var term in terms[id])
        {
            if (system.Terms[term].Value.Size > SmallTerm)
            {
                Defer(term);
            }
            else
            {
                Evaluate(term);
            }
        }

        Work++;
        return true;
    }

    long LengthAt(Activity task, Mode mode, long start)
    {
        (var kept, times[task.Start]) = (times[task.Start], start);
        var length = Math.Clamp(mode.LengthRule!.Of(Plan), mode.Length, mode.MostLength);
        times[task.Start] = kept;
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Mark(int task, bool canFall)
    {
        if (task >= 0)
        {
            var position = positions[task];
            var (word, bit) = (position >> 6, 1UL << position);
            stale[word] |= bit;
            Falling += canFall && (mayFall[word] & bit) == 0 ? 1 : 0;
            mayFall[word] |= canFall ? bit : 0;
            (firstStale, lastStale) = (Math.Min(firstStale, position), Math.Max(lastStale, position));
        }
    }

    void Defer(int term)
    {
        if (!isDeferred[term])
        {
            isDeferred[term] = true;
            deferred.Add(term);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Evaluate(int term)
    {
        if (system.Terms[term] is var (account, weight, quantity)
            && weight * quantity.Of(Plan) is var value
            && value != values[term])
        {
            valueJournal.Note(term, values[term]);
            Plan.Totals[account] += value - values[term];
            values[term] = value;
            Work += (long)quantity.Size / 2;
        }
    }

    /// <summary>Tells a propagation when to give up.</summary>
    public interface ILimit
    {
        /// <summary>Asked after each task whose times have changed.</summary>
        bool IsPassed(SequenceGraph graph, Activity task);
    }

    public readonly struct Unlimited : ILimit
    {
        public bool IsPassed(SequenceGraph graph, Activity task) => false;
    }
}
