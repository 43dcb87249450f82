namespace CpEngine.Extending;

/// <summary>A constraint and its propagator in one class, for filtering that keeps no state.</summary>
/// <remarks>All workers share the object, so <see cref="Filter"/> must not write to its fields.</remarks>
public abstract class FilteringConstraint : Constraint
{
    /// <summary>A constraint over variables. It is woken by changes to any of them.</summary>
    protected FilteringConstraint(params IEnumerable<IntVar> variables)
        : base(variables)
    {
    }

    /// <summary>A constraint over intervals and further variables. It is woken by changes to any of them.</summary>
    protected FilteringConstraint(IEnumerable<IntervalVar> intervals, params IEnumerable<IntVar> variables)
        : base(intervals, variables)
    {
    }

    /// <summary>The kind of change that wakes the filter.</summary>
    protected virtual Change WakesOn => Change.Bounds;

    /// <inheritdoc/>
    public sealed override void Post(Setup setup)
    {
        setup.Add(new Adapter(this));
        setup.OnlyChecked.Add(this);
    }

    /// <inheritdoc cref="Propagator.Propagate"/>
    protected abstract bool Filter(PropagationContext context);

    sealed class Adapter(FilteringConstraint constraint) : Propagator
    {
        public override string Name => constraint.GetType().Name;

        public override void Attach(Watcher watcher)
        {
            foreach (var variable in constraint.Children.Cast<IntVar>())
            {
                watcher.Watch(variable, constraint.WakesOn);
            }
        }

        public override bool Propagate(PropagationContext context) => constraint.Filter(context);
    }
}
