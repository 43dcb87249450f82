using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Removes a fixed variable's value from all others.</summary>
/// <param name="variables">What must differ.</param>
/// <param name="literals">Each variable's equality literals. One without has its bounds checked as they move.</param>
internal sealed class DistinctValues(IntView[] variables, ValueLiterals?[] literals) : Propagator
{
    public override Priority Priority => Priority.High;

    public override string Name => "All-different values";

    public override void Attach(Watcher watcher)
    {
        for (var i = 0; i < variables.Length; i++)
        {
            watcher.Watch(variables[i], literals[i] is null ? Change.Bounds : Change.Fixed, i);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        var changed = context.ChangedTags;
        foreach (var i in changed)
        {
            // When everything has changed, the fixed variables' own turns cover all pairs.
            var isFixed = context.IsFixed(variables[i]);
            if (!isFixed && (literals[i] is not null || changed.Length == variables.Length))
            {
                continue;
            }

            context.ThrowIfStopping();
            context.AddWork(variables.Length / 2);
            if (!(isFixed ? RemoveFromOthers(context, i) : AvoidOthers(context, i)))
            {
                return false;
            }
        }

        return true;
    }

    bool RemoveFromOthers(PropagationContext context, int taker)
    {
        var value = ExplainValue(context, taker);
        for (var i = 0; i < variables.Length; i++)
        {
            if (i != taker && !(literals[i] is { } own ? context.Infer(!own[value], context.Reason) : Avoid(context, i, value)))
            {
                return false;
            }
        }

        return true;
    }

    bool AvoidOthers(PropagationContext context, int open)
    {
        for (var i = 0; i < variables.Length; i++)
        {
            if (i != open && context.IsFixed(variables[i]) && IsBound(context, open, context.Min(variables[i]))
                && !Avoid(context, open, ExplainValue(context, i)))
            {
                return false;
            }
        }

        return true;
    }

    bool IsBound(PropagationContext context, int i, long value) => context.Min(variables[i]) == value || context.Max(variables[i]) == value;

    bool Avoid(PropagationContext context, int i, long value) =>
        !IsBound(context, i, value) || context.Remove(variables[i], value, context.Reason);

    long ExplainValue(PropagationContext context, int taker)
    {
        var value = context.Min(variables[taker]);
        context.Reason.Clear();
        if (literals[taker]?[value] is { } equality && context.IsTrue(equality))
        {
            context.Reason.Add(equality);
        }
        else
        {
            context.Reason.Add(variables[taker].AtLeast(value));
            context.Reason.Add(variables[taker].AtMost(value));
        }

        return value;
    }
}
