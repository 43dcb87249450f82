using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CpEngine.Improving;

/// <summary>
/// The timelines of all resources, with the first tasks of a plan's order placed on them, and the accounts of those.
/// </summary>
internal sealed class Board
{
    /// <summary>The work of placing a task's setups, and of taking them off.</summary>
    const int SetupWork = 6;

    const int StepsPerWork = 4;

    readonly TaskSystem system;
    readonly Activity[] tasks;
    readonly Plan plan;
    readonly MachineLine[] machines;
    readonly PoolLine[] pools;
    readonly StockLine[] stocks;
    readonly StepCounter[] counters;
    readonly SetupCrews crews;
    readonly Line[] lines;

    /// <summary>By term: the tasks that it reads which are not placed yet.</summary>
    readonly int[] awaited;

    /// <summary>By position: the task that is placed there, as it was placed.</summary>
    readonly (Activity Task, Mode? Mode, long Start, long End, int Charges)[] placed;

    /// <summary>What the timelines need to undo their placements, last on top.</summary>
    readonly (int, int)[] receipts;
    readonly Vector256<long>[] demands;
    (int Account, long Amount)[] charges = new (int, long)[64];
    int receiptCount, chargeCount;
    long work;

    public Board(TaskSystem system, Plan plan)
    {
        (this.system, tasks, this.plan) = (system, system.Tasks, plan);
        machines = Array.ConvertAll(system.Machines, machine => new MachineLine(machine));
        pools = Array.ConvertAll(system.Pools, pool => new PoolLine(pool));
        stocks = Array.ConvertAll(system.Stocks, stock => new StockLine(stock));
        lines = Array.ConvertAll(system.Lines, create => create());
        crews = new(machines, pools, lines, plan);
        counters = [.. machines, .. pools, .. stocks, .. lines];
        awaited = Array.ConvertAll(system.Terms, term => term.Value.Reads.Count(read => read >= 0));
        placed = new (Activity, Mode?, long, long, int)[tasks.Length];
        receipts = new (int, int)[tasks.Sum(task => task.Modes.Max(mode => mode.Machines.Length + mode.Pools.Length))];
        demands = new Vector256<long>[pools.Length > 0 ? receipts.Length : 0];
        (Positions, Totals) = ([.. tasks.Select(_ => int.MaxValue)], new long[system.Accounts.Length]);
        Reset();
    }

    /// <summary>The number of tasks placed.</summary>
    public int Count { get; private set; }

    /// <summary>By task: its position, or the greatest number if it is not placed.</summary>
    public int[] Positions { get; }

    /// <summary>By account: what is charged so far.</summary>
    public long[] Totals { get; }

    /// <summary>The sum of the ends of the tasks placed, by which a search can tell equal makespans apart.</summary>
    public double Ends { get; private set; }

    public void AddWork(long units) => work += units;

    /// <summary>The work since the last call.</summary>
    public long TakeWork()
    {
        // The timelines are asked only now and then, since there may be more of them than a move has steps.
        if (work >= counters.Length * StepsPerWork)
        {
            foreach (var counter in counters)
            {
                (work, counter.Steps) = (work + (counter.Steps / StepsPerWork), 0);
            }

            (var all, work) = (work, 0);
            return all;
        }

        return 0;
    }

    /// <summary>Takes all tasks off, and reads the plan's choices afresh.</summary>
    public void Reset()
    {
        Truncate(0);
        Array.ForEach(pools, pool => pool.Reset(plan));
        Array.ForEach(lines, line => line.Reset(plan));
        system.Accounts.CopyTo(Totals, 0);
        for (var term = 0; term < awaited.Length; term++)
        {
            var (account, weight, value) = system.Terms[term];
            Totals[account] += awaited[term] == 0 ? weight * value.Of(plan) : 0;
        }

        work += 20 + (awaited.Length / 4);
    }

    /// <summary>Raises a start and an end to the earliest at which a mode fits.</summary>
    /// <param name="task">The task.</param>
    /// <param name="mode">The mode, which the plan gives it if any rule reads that.</param>
    /// <param name="start">The least start, and then the start.</param>
    /// <param name="end">The least end, and then the end.</param>
    /// <param name="giveUpAt">An end from which on the answer does not matter.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Fit Fit(Activity task, Mode mode, ref long start, ref long end, long giveUpAt = Activity.Never)
    {
        (start, var leastEnd) = (Math.Max(start, mode.Release), Math.Max(end, mode.EarliestEnd));
        if (mode.Setups.Length > 0)
        {
            (start, work) = (Math.Max(start, crews.Place(task, mode).Ready), work + SetupWork);
            crews.Undo();
        }

        for (var (fit, length) = (default(Fit), mode.Length); ; fit = default)
        {
            work += 2;
            if (mode.LengthRule is { } rule)
            {
                plan.Times[task.Start] = start;
                length = Math.Clamp(rule.Of(plan), mode.Length, mode.MostLength);
            }

            var from = start;
            end = leastEnd;
            mode.Shape(ref start, ref end, length);
            if (end >= giveUpAt)
            {
                return fit;
            }

            if (start != from && mode.LengthRule is { ReadsTimes: true })
            {
                continue;
            }

            (from, var least) = (start, mode.LengthRule is null ? length : mode.Length);
            foreach (ref readonly var use in mode.Machines.AsSpan())
            {
                var line = machines[use.Machine];
                start = line.Fit(start, Math.Max(end, start + least), least, use.Family, out var before);
                if (system.Machines[use.Machine].HasTransitions)
                {
                    var (time, cost) = line.Detour(before, use);
                    (fit.SetupTime, fit.SetupCost) = (fit.SetupTime + time, fit.SetupCost + cost);
                }
            }

            foreach (ref readonly var use in mode.Pools.AsSpan())
            {
                var next = pools[use.Pool].Fit(start, Math.Max(end, start + least), least, use.Demands(plan));
                (start, fit.Overrun) = next == Activity.Never ? (start, fit.Overrun + 1 + length) : (next, fit.Overrun);
            }

            // A single machine or pool answers for a task of constant length at once.
            if (start != from && mode.IsSimple)
            {
                end = start + length;
                return fit;
            }

            var until = end;
            foreach (ref readonly var use in start == from ? mode.Stocks.AsSpan() : [])
            {
                var shortage = stocks[use.Stock].Shortage(use);
                fit.Overrun += shortage;
                if (shortage == 0 && use.Need > 0)
                {
                    stocks[use.Stock].Fit(ref start, ref end, use);
                }
            }

            foreach (var (line, member) in mode.Lines)
            {
                var isSettled = start == from && end == until && end > start;
                if (isSettled && !lines[line].Fit(member, ref start, ref end, least, mode.MostLength))
                {
                    fit.Overrun += 1 + length;
                }
            }

            if (start == from && end == until)
            {
                return fit;
            }

            leastEnd = end > until ? end : leastEnd;
        }
    }

    /// <summary>Whether the stocks can ever give a mode what it needs, before further tasks are placed.</summary>
    public bool CanSupply(Mode mode) => Array.TrueForAll(mode.Stocks, use => stocks[use.Stock].Shortage(use) == 0);

    /// <summary>Places the next task as the plan has it.</summary>
    /// <param name="task">The task.</param>
    /// <param name="overrun">What it breaks, other than its window.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(Activity task, long overrun)
    {
        var (start, end) = (plan.Times[task.Start], plan.Times[task.End]);
        var mode = plan.Modes[task.Id] is >= 0 and var index ? task.Modes[index] : null;
        (placed[Count], Positions[task.Id]) = ((task, mode, start, end, chargeCount), Count++);
        work += 2;
        if (mode is not null)
        {
            if (mode.Setups.Length > 0)
            {
                var (ready, missing) = crews.Place(task, mode);
                (overrun, work) = (overrun + missing + Math.Max(0, ready - start), work + SetupWork);
            }

            Occupy(mode, start, end);
            Charge(TaskSystem.Overrun, overrun + mode.Overrun(start, end));
            Ends += end;
        }

        foreach (var term in task.Terms)
        {
            if (--awaited[term] == 0)
            {
                var (account, weight, value) = system.Terms[term];
                Charge(account, weight * value.Of(plan));
                work += (long)value.Size / 4;
            }
        }
    }

    /// <summary>Takes tasks off until so many are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Truncate(int count)
    {
        for (; Count > count; work++)
        {
            var (task, mode, start, end, firstCharge) = placed[--Count];
            Positions[task.Id] = int.MaxValue;
            foreach (var term in task.Terms)
            {
                awaited[term]++;
            }

            for (; chargeCount > firstCharge; chargeCount--)
            {
                Totals[charges[chargeCount - 1].Account] -= charges[chargeCount - 1].Amount;
            }

            if (mode is not null)
            {
                Release(mode, start, end);
                if (mode.Setups.Length > 0)
                {
                    crews.Undo();
                }

                Ends -= end;
            }
        }

        Ends = Count == 0 ? 0 : Ends;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Occupy(Mode mode, long start, long end)
    {
        foreach (ref readonly var use in mode.Machines.AsSpan())
        {
            var cost = machines[use.Machine].Place(start, end, use, out receipts[receiptCount++]);
            foreach (var (account, factor) in cost == 0 ? [] : system.Machines[use.Machine].Charges)
            {
                Charge(account, factor * cost);
            }
        }

        foreach (ref readonly var use in mode.Pools.AsSpan())
        {
            demands[receiptCount] = use.Demands(plan);
            receipts[receiptCount] = pools[use.Pool].Place(start, end, demands[receiptCount++]);
            work += 3;
        }

        foreach (ref readonly var use in mode.Stocks.AsSpan())
        {
            stocks[use.Stock].Change(start + use.StartOffset, use.AtStart);
            stocks[use.Stock].Change(end + use.EndOffset, use.AtEnd);
        }

        foreach (var (line, member) in end > start ? mode.Lines : [])
        {
            lines[line].Place(member, start, end);
        }

        foreach (var (account, amount) in mode.Charges)
        {
            Charge(account, amount);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Release(Mode mode, long start, long end)
    {
        for (var i = end > start ? mode.Lines.Length - 1 : -1; i >= 0; i--)
        {
            lines[mode.Lines[i].Line].Undo(mode.Lines[i].Member);
        }

        for (var i = mode.Stocks.Length - 1; i >= 0; i--)
        {
            ref readonly var use = ref mode.Stocks[i];
            stocks[use.Stock].Undo(end + use.EndOffset, use.AtEnd);
            stocks[use.Stock].Undo(start + use.StartOffset, use.AtStart);
        }

        for (var i = mode.Pools.Length - 1; i >= 0; i--)
        {
            pools[mode.Pools[i].Pool].Undo(receipts[--receiptCount], demands[receiptCount]);
        }

        for (var i = mode.Machines.Length - 1; i >= 0; i--)
        {
            machines[mode.Machines[i].Machine].Undo(receipts[--receiptCount]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Charge(int account, long amount)
    {
        if (amount != 0)
        {
            if (chargeCount == charges.Length)
            {
                Array.Resize(ref charges, 2 * chargeCount);
            }

            charges[chargeCount++] = (account, amount);
            Totals[account] += amount;
        }
    }
}

/// <summary>What a placement would add: setups, and the amount by which it overdraws a resource or a stock.</summary>
internal record struct Fit(long SetupTime, long SetupCost, long Overrun);
