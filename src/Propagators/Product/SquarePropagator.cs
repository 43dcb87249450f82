using CpEngine.Extending;
using CpEngine.Relaxing;

namespace CpEngine.Propagators;

/// <summary>Bounds for root × root = square, where the root is not negative.</summary>
internal sealed class SquarePropagator(IntView root, IntView square) : Propagator, IRowSource
{
    public override Priority Priority => Priority.High;

    public override string Name => "Square";

    public override void Attach(Watcher watcher)
    {
        watcher.Watch(root);
        watcher.Watch(square);
    }

    /// <summary>The square lies below the chord of the range, and above those of neighbouring values.</summary>
    public void AddRows(RowWriter rows)
    {
        const int MostChords = 32;
        var (min, max) = (rows.Min(root), rows.Max(root));
        rows.Add(root, min + max).Add(square, -1).AtLeast(Math.BigMul(min, max), isLazy: true);
        for (var value = min; value < max; value += 1 + ((max - min) / MostChords))
        {
            rows.Add(root, (2 * value) + 1).Add(square, -1).AtMost(Math.BigMul(value, value + 1), isLazy: true);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        var (min, max) = (context.Min(root), context.Max(root));
        if (!context.Infer(square.AtLeast(ProductPropagator.Times(min, min)), root.AtLeast(min))
            || !context.Infer(square.AtMost(ProductPropagator.Times(max, max)), root.AtMost(max)))
        {
            return false;
        }

        var (below, highest) = (FloorRoot(context.Min(square) - 1), FloorRoot(context.Max(square)));
        return (below < 0 || context.Infer(root.AtLeast(below + 1), square.AtLeast((below * below) + 1)))
            && context.Infer(root.AtMost(highest), square.AtMost(highest * (highest + 2)));
    }

    /// <summary>The largest number whose square is at most <paramref name="value"/>; −1 if there is none.</summary>
    static long FloorRoot(long value)
    {
        var guess = value < 0 ? -1 : (long)Math.Sqrt(value) + 1;
        while (guess > 0 && guess * guess > value)
        {
            guess--;
        }

        return guess;
    }
}
