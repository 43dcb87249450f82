using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Annealing on the sequences of machines, where a move costs only the tasks whose times it changes.</summary>
internal sealed class SequenceSearch : Annealing
{
    /// <summary>The weight of the machines' mean end beside a makespan, which alone has too many plateaus.</summary>
    const double MeanEndWeight = 3;

    /// <summary>In temperatures: what the tasks that are still to be timed are hoped to save.</summary>
    const double Hope = 3;

    readonly TaskSystem system;
    readonly Goal goal;
    readonly SequenceGraph graph;
    readonly MachineSequences sequences;
    readonly SequenceEditor editor;
    readonly SequenceMoves moves;
    readonly ListSorter sorter;
    readonly Delayer? delayer;

    /// <summary>Whether no account falls when a task gets later.</summary>
    readonly bool isRegular;

    /// <summary>Whether times matter only for deadlines.</summary>
    readonly bool isTimeless;

    /// <summary>The current energy, and the part of it that the graph's totals lack.</summary>
    double energy, unseen;
    long cost, overrun;

    public SequenceSearch(TaskSystem system, Goal goal, Dice dice)
        : base(system, goal, dice)
    {
        var delays = Array.Exists(system.Tasks, task => task is { GainsFromWaiting: true, IsConvex: true });
        (this.system, this.goal, graph, sorter) =
            (system, goal, new(system, term => term.IsRegular || !delays), new(system));
        (sequences, editor) = (graph.Sequences, new(system, graph));
        moves = new(system, goal, graph, editor, dice);
        delayer = delays ? new(system, graph) : null;
        isRegular = delays || Array.TrueForAll(system.Terms, term => term.IsRegular);
        isTimeless = !Array.Exists(system.Terms, term => term.Value.ReadsTimes);
    }

    public override bool IsCoarse => false;

    protected override Plan Current => delayer?.Plan ?? graph.Plan;

    int Size => system.Tasks.Length;

    protected override void Load(Plan start)
    {
        graph.Plan.CopyFrom(start);
        foreach (var task in system.Tasks.Where(task => task.IsConvex && delayer is not null))
        {
            graph.Plan.Waits[task.Id] = -Limits.MaxValue;
        }

        Resort(keepsSequences: false);
    }

    protected override void Refresh(long count)
    {
        if (count % (10 + (Size / 10)) == 0)
        {
            long[] totals = [.. graph.Plan.Totals];
            Resort(keepsSequences: true);
            Debug.Assert(totals.SequenceEqual(graph.Plan.Totals), "The increments add up to the whole.");
        }

        Stand(Energy());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double TryMove(double allowance)
    {
        moves.Make();
        var rise = !editor.HasChanges ? 0 : IsWorthTiming(allowance)
            && editor.Propagate(LimitFor(allowance)) ? Energy() - energy : Rejected;
        if (rise <= allowance)
        {
            editor.Commit();
            Stand(energy + rise);
        }
        else
        {
            editor.Rollback();
        }

        (Work, graph.Work, sequences.Work) = (Work + graph.Work + sequences.Work, 0, 0);
        return rise <= allowance ? rise : Rejected;
    }

    /// <summary>Keeps neighbours in the list neighbours in time.</summary>
    /// <param name="keepsSequences">False for a plan from elsewhere, whose times give the machines' orders.</param>
    void Resort(bool keepsSequences)
    {
        sorter.SortByTime(graph.Plan, keepsSequences);
        graph.Load();
        Stand(Energy());
        Work += sorter.Work;
    }

    void Stand(double at)
    {
        (energy, cost, overrun) = (at, goal.CostOf(graph.Plan.Totals), graph.Plan.Totals[TaskSystem.Overrun]);
        unseen = energy - Penalties.Energy(graph.Plan.Totals);
    }

    /// <summary>Whether the edits can still pass, by what they cost before any time has changed.</summary>
    bool IsWorthTiming(double allowance) =>
        !isTimeless || Penalties.Energy(graph.Plan.Totals) - (Penalties.OfOverrun * overrun) <= energy + allowance;

    Limit LimitFor(double allowance)
    {
        var hope = Hope * Temperature;
        var threshold = energy + allowance - unseen + Math.Min(Math.Abs(unseen), hope + (Math.Abs(unseen) / 8));
        var lastEnd = goal.Makespan is { } makespan && overrun == 0
            ? (cost - goal.MakespanOffset + allowance + hope) / makespan.Weight
            : double.PositiveInfinity;
        return new(this, threshold, hope, lastEnd);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    double Energy()
    {
        delayer?.Delay();
        var sum = 0.0;
        for (var machine = 0; goal.Makespan is not null && machine < system.Machines.Length; machine++)
        {
            var last = sequences.TaskOf(sequences[sequences.HeadOf(machine)].Previous);
            sum += last < 0 ? 0 : Current.Times[(2 * last) + 1] - system.Origin;
        }

        return Penalties.Energy(
            Current.Totals) + (sum * MeanEndWeight * (goal.Makespan?.Weight ?? 0) / system.Machines.Length);
    }

    /// <summary>Once all changes that remain are delays, the energy can only rise.</summary>
    readonly struct Limit(SequenceSearch search, double threshold, double hope, double lastEnd) : SequenceGraph.ILimit
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsPassed(SequenceGraph graph, Activity task) =>
            graph.Plan.Times[task.End] + task.Tail > lastEnd && graph.Plan.Modes[task.Id] >= 0
            || (search.isRegular && graph.IsCharged
                && search.Penalties.Energy(graph.Plan.Totals) > threshold + (graph.Falling == 0 ? 0 : hope));
    }
}
