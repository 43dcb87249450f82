using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Annealing on the sequences of machines, where a move costs only the tasks whose times it changes.</summary>
internal sealed class SequenceSearch : Annealing
{
    /// <summary>The weight of the machines' mean end beside a makespan, which alone has too many plateaus.</summary>
    static readonly double MeanEndWeight = Tune.Get("MEND", 2), Hope = Tune.Get("SHOPE", 10);

    readonly TaskSystem system;
    readonly Goal goal;
    readonly SequenceGraph graph;
    readonly SequenceEditor editor;
    readonly SequenceMoves moves;
    readonly ListSorter sorter;
    readonly Delayer? delayer;

    /// <summary>Whether no account falls when a task gets later.</summary>
    readonly bool isRegular;
    double energy;

    public SequenceSearch(TaskSystem system, Goal goal, Dice dice)
        : base(system, goal, dice)
    {
        (this.system, this.goal, graph, sorter) = (system, goal, new(system), new(system));
        editor = new(system, graph);
        moves = new(system, goal, graph, editor, dice);
        delayer = Array.Exists(system.Tasks, task => task is { GainsFromWaiting: true, IsConvex: true }) ? new(system, graph) : null;
        isRegular = Array.TrueForAll(system.Terms, term => !term.Value.ReadsTimes || (term.Weight > 0 && term.Value.IsRegular));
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

        Resort();
    }

    protected override void Refresh(long count)
    {
        if (count % (10 + (Size / 10)) == 0)
        {
            long[] totals = [.. graph.Plan.Totals];
            Resort();
            Debug.Assert(totals.SequenceEqual(graph.Plan.Totals), "The increments add up to the whole.");
        }

        energy = Energy();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double TryMove(double allowance)
    {
        moves.Make();
        var rise = !editor.HasChanges ? 0 : editor.Propagate(new Limit(this, energy + allowance, Hope * Temperature)) ? Energy() - energy : Rejected;
        if (rise <= allowance)
        {
            editor.Commit();
            energy += rise;
        }
        else
        {
            editor.Rollback();
        }

        (Work, graph.Work) = (Work + graph.Work, 0);
        return rise <= allowance ? rise : Rejected;
    }

    /// <summary>Keeps neighbours in the list neighbours in time. No machine's order changes by that.</summary>
    void Resort()
    {
        sorter.SortByTime(graph.Plan);
        graph.Load();
        energy = Energy();
        Work += sorter.Work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    double Energy()
    {
        delayer?.Delay();
        var sum = 0.0;
        for (var machine = 0; goal.Makespan is not null && machine < system.Machines.Length; machine++)
        {
            var last = graph.TaskOf(graph[graph.HeadOf(machine)].Previous);
            sum += last < 0 ? 0 : Current.Times[(2 * last) + 1] - system.Origin;
        }

        return Penalties.Energy(Current.Totals) + (sum * MeanEndWeight * (goal.Makespan?.Weight ?? 0) / system.Machines.Length);
    }

    /// <summary>Once all changes that remain are delays, the energy can only rise.</summary>
    readonly struct Limit(SequenceSearch search, double threshold, double hope) : SequenceGraph.ILimit
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsPassed(SequenceGraph graph, Activity task) => search.isRegular && graph.IsCharged
            && search.Penalties.Energy(graph.Plan.Totals) > threshold + (graph.Falling == 0 ? 0 : hope);
    }
}
