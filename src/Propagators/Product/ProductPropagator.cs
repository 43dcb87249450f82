using CpEngine.Differences;
using CpEngine.Extending;
using CpEngine.Relaxing;

namespace CpEngine.Propagators;

/// <summary>Bounds for left × right = product. Each rule is written for a factor that is not negative, and mirrored for the rest.</summary>
/// <remarks>Products saturate, so the factors may be as wide as they like.</remarks>
internal sealed class ProductPropagator(IntView left, IntView right, IntView product) : Propagator, IRowSource
{
    public override Priority Priority => Priority.High;

    public override string Name => "Product";

    public static void Post(Setup setup, IntView left, IntView right, IntView product)
    {
        if (left == right || left == -right)
        {
            setup.Add(new SquarePropagator(AbsoluteValue.Of(setup, left), left == right ? product : -product));
        }
        else if (!TryPostSwitch(setup, left, right, product) && !TryPostSwitch(setup, right, left, product))
        {
            setup.Add(new ProductPropagator(left, right, product));
        }
    }

    public static long Times(long left, long right) => long.CreateSaturating(Math.BigMul(left, right));

    public override void Attach(Watcher watcher)
    {
        watcher.Watch(left);
        watcher.Watch(right);
        watcher.Watch(product);
    }

    /// <summary>The tangent planes at the four corners (McCormick), each from (x − min x) (y − min y) ≥ 0.</summary>
    public void AddRows(RowWriter rows)
    {
        foreach (var (x, y, z) in new[]
        {
            (left, right, product), (-left, -right, product), (-left, right, -product), (left, -right, -product),
        })
        {
            rows.Add(x, rows.Min(y)).Add(y, rows.Min(x)).Add(z, -1);
            rows.AtMost(Math.BigMul(rows.Min(x), rows.Min(y)), isLazy: true);
        }
    }

    public override bool Propagate(PropagationContext context) =>
        FilterBy(context, left, right) && FilterBy(context, right, left)
        && (!Straddles(context, left) || !Straddles(context, right)
            || (RaiseByCorners(context, left, product) && RaiseByCorners(context, -left, -product)));

    /// <summary>Once a factor is fixed, the product is a multiple of the other.</summary>
    internal override void Linearize(LinearSystem system, Literal condition)
    {
        var (factor, other) = system.IsFixed(left) ? (left, right) : (right, left);
        if (system.IsFixed(factor))
        {
            var value = system.Min(factor);
            ReadOnlySpan<Literal> because = [condition, factor.AtLeast(value), factor.AtMost(value)];
            system.Add([(product, 1), (other, -value)], 0, because);
            system.Add([(product, -1), (other, value)], 0, because);
        }
    }

    /// <summary>A Boolean switches an amount of one sign on or off, which precedences and clauses can say.</summary>
    static bool TryPostSwitch(Setup setup, IntView flag, IntView amount, IntView product)
    {
        if (setup.Min(flag) < 0 || setup.Max(flag) > 1 || Straddles(setup, amount))
        {
            return false;
        }

        (amount, product) = setup.Min(amount) >= 0 ? (amount, product) : (-amount, -product);
        setup.AddClause(product.AtLeast(0));
        setup.AddClause(flag.AtLeast(1), product.AtMost(0));
        setup.AddAtMost(product, amount);
        if (setup.Max(amount) <= 1)
        {
            setup.AddClause(flag.AtMost(0), amount.AtMost(0), product.AtLeast(1));
            return true;
        }

        using var scope = setup.When(flag.AtLeast(1));
        setup.AddAtMost(amount, product);
        return true;
    }

    static bool Straddles(Domains domains, IntView variable) => domains.Min(variable) < 0 && domains.Max(variable) > 0;

    /// <summary>The lower bounds of a and c, in a × b = c with b ≥ 0.</summary>
    static bool Raise(PropagationContext context, IntView a, IntView b, IntView c)
    {
        var (aMin, bMin, bMax, cMin) = (context.Min(a), context.Min(b), context.Max(b), context.Min(c));
        var holds = aMin >= 0
            ? context.Infer(c.AtLeast(Times(aMin, bMin)), a.AtLeast(bMin == 0 ? 0 : aMin), b.AtLeast(aMin == 0 ? 0 : bMin))
            : context.Infer(c.AtLeast(Times(aMin, bMax)), bMax == 0 ? Literal.True : a.AtLeast(aMin), b.AtLeast(0), b.AtMost(bMax));
        return holds && (cMin > 0
            ? bMax == 0 || context.Infer(a.AtLeast(((cMin - 1) / bMax) + 1), c.AtLeast(cMin), b.AtLeast(0), b.AtMost(bMax))
            : bMin == 0 || context.Infer(a.AtLeast(cMin / bMin), c.AtLeast(cMin), b.AtLeast(cMin == 0 ? 1 : bMin)));
    }

    bool FilterBy(PropagationContext context, IntView a, IntView b)
    {
        var nonZero = context.Min(product) > 0 ? product.AtLeast(1) : product.AtMost(-1);
        if (context.IsTrue(nonZero) && !context.Remove(b, 0, nonZero))
        {
            return false;
        }

        if (!Straddles(context, b))
        {
            var (positive, c) = context.Min(b) >= 0 ? (b, product) : (-b, -product);
            return Raise(context, a, positive, c) && Raise(context, -a, positive, -c);
        }

        var size = AbsoluteValue.Largest(context, product);
        ReadOnlySpan<Literal> reason = [nonZero, product.AtLeast(-size), product.AtMost(size)];
        return !context.IsTrue(nonZero) || (context.Infer(a.AtLeast(-size), reason) && context.Infer(a.AtMost(size), reason));
    }

    /// <summary>The lower bound of a × right = c, where both factors can have either sign.</summary>
    bool RaiseByCorners(PropagationContext context, IntView a, IntView c)
    {
        var (aMin, aMax, bMin, bMax) = (context.Min(a), context.Max(a), context.Min(right), context.Max(right));
        var least = Math.Min(Math.Min(Times(aMin, bMax), Times(aMax, bMin)), Math.Min(Times(aMin, bMin), Times(aMax, bMax)));
        return context.Infer(c.AtLeast(least), a.AtLeast(aMin), a.AtMost(aMax), right.AtLeast(bMin), right.AtMost(bMax));
    }
}
