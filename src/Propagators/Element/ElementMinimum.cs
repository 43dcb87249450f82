using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>An element's result is at least the smallest of the options that can still be chosen.</summary>
internal sealed class ElementMinimum(Literal[] isChosen, IntView[] options, IntView result) : Propagator
{
    // The smallest option at the last scan. While it is possible and no greater than the result, there is nothing to do.
    int lowest;

    public override Priority Priority => Priority.High;

    public override string Name => "Element";

    internal override bool CountsOwnWork => true;

    public override void Attach(Watcher watcher)
    {
        for (var i = 0; i < options.Length; i++)
        {
            watcher.WatchLiteral(!isChosen[i]);
            watcher.Watch(options[i], Change.Min);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        if (!context.IsFalse(isChosen[lowest]) && context.Min(options[lowest]) <= context.Min(result))
        {
            return true;
        }

        var least = long.MaxValue;
        for (var i = 0; i < options.Length; i++)
        {
            if (!context.IsFalse(isChosen[i]) && context.Min(options[i]) < least)
            {
                (least, lowest) = (context.Min(options[i]), i);
            }
        }

        context.AddWork(options.Length / 2);
        return context.InferLazily(result.AtLeast(least), 0);
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var bound = context.BoundOf(result);
        context.AddWork(options.Length / 2);
        for (var i = 0; i < options.Length; i++)
        {
            if (context.RootMin(options[i]) < bound)
            {
                context.Add(context.Min(options[i]) >= bound ? options[i].AtLeast(bound) : !isChosen[i]);
            }
        }
    }
}
