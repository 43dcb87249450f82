using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>Enforces any constraint, or its opposite, by asking its checker once all of its variables are fixed.</summary>
internal sealed class CheckPropagator(Constraint constraint, bool expected) : Propagator
{
    readonly List<VariableInfo> variables = NodeWalk.Variables(constraint);
    HashSet<int>? readable;

    public override Priority Priority => Priority.Low;

    public override string Name => constraint.GetType().Name;

    public override void Attach(Watcher watcher) => variables.ForEach(variable => watcher.Watch(variable.Variable, Change.Fixed));

    public override bool Propagate(PropagationContext context)
    {
        var values = context.State.ScratchValues;
        foreach (var info in variables)
        {
            IntView variable = info.Variable;
            if (!context.IsFixed(variable) && !context.IsFalse(context.PresenceOf(variable)))
            {
                return true;
            }

            values[info.Index] = context.Min(variable);
        }

        // Any other variable holds a stale value here, and a verdict that rests on one could prove a feasible model infeasible.
        readable ??= [.. variables.Select(variable => variable.Index)];
        return new Solution(context.State.Model, values) { Scope = (constraint, readable) }.Satisfies(constraint) == expected;
    }
}
