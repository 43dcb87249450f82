using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>What the rules of one no-overlap share: its tasks in both directions of time, and the trees.</summary>
internal sealed class Machine(IntervalView[] tasks, OrderBooleans? orders)
{
    public IntervalView[] Tasks => tasks;

    public TaskWindows Forward { get; } = new(tasks, orders, isMirrored: false);

    public TaskWindows Backward { get; } = new(Array.ConvertAll(tasks, task => task.Mirror()), orders, isMirrored: true);

    public ThetaTree Tree { get; } = new(tasks.Length);
}

/// <summary>A rule of the no-overlap, written for one direction of time and run in both.</summary>
internal abstract class DisjunctiveRule(Machine machine) : Propagator
{
    /// <summary>The cost of a pass for each task, in units of work.</summary>
    const int WorkPerTask = 4;

    public override Priority Priority => Priority.Low;

    protected ThetaTree Tree => machine.Tree;

    protected virtual bool IsSymmetric => false;

    public override void Attach(Watcher watcher) => Array.ForEach(machine.Tasks, task => watcher.WatchInterval(task));

    public override bool Propagate(PropagationContext context) =>
        Run(context, machine.Forward) && (IsSymmetric || Run(context, machine.Backward));

    protected abstract bool Filter(PropagationContext context, TaskWindows tasks);

    bool Run(PropagationContext context, TaskWindows tasks)
    {
        context.AddWork(WorkPerTask * tasks.Count);
        tasks.Load(context);
        return Filter(context, tasks);
    }
}
