using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Σ weight × variable ≠ value, under a condition: removes the one forbidden value of the last open variable.</summary>
/// <remarks>Unless it can make holes in all of its variables, it has to see a bound reach that value.</remarks>
internal sealed class DisequalityPropagator(
    (IntView Variable, long Weight)[] terms, Int128 value, Literal condition, bool makesHoles) : Propagator
{
    public override Priority Priority => Priority.High;

    public override string Name => "Disequality";

    public override void Attach(Watcher watcher)
    {
        foreach (var (variable, _) in terms)
        {
            watcher.Watch(variable, makesHoles ? Change.Fixed : Change.Bounds);
        }

        watcher.WatchLiteral(condition);
    }

    public override bool Propagate(PropagationContext context)
    {
        var (open, rest) = (-1, value);
        for (var i = 0; i < terms.Length; i++)
        {
            if (context.IsFixed(terms[i].Variable))
            {
                rest -= Math.BigMul(terms[i].Weight, context.Min(terms[i].Variable));
            }
            else if (open < 0 && context.IsTrue(condition))
            {
                open = i;
            }
            else
            {
                return true;
            }
        }

        if (open < 0)
        {
            return rest != 0 || context.Infer(!condition, FixedValues(context, open));
        }

        var (variable, weight) = terms[open];
        var (forbidden, remainder) = weight == 1 ? (rest, 0) : Int128.DivRem(rest, weight);
        return remainder != 0
            || !context.Contains(variable, long.CreateSaturating(forbidden))
            || context.Remove(variable, (long)forbidden, FixedValues(context, open));
    }

    /// <summary>Two variables that may not be a given distance apart are nearer or further.</summary>
    internal override bool Split(Candidate point)
    {
        if (point.SplitOnCondition(condition))
        {
            return true;
        }

        if (terms is not [(var first, 1), (var second, 1)] || !point.IsTrue(condition)
            || point[first] + point[second] != value || !(point.IsCreeping(first) || point.IsCreeping(second)))
        {
            return false;
        }

        point.Or(!condition);
        point.OrPrecedence(first + 1, -second + (long)value);
        point.OrPrecedence(-second + (long)value + 1, first);
        return true;
    }

    ReasonBuffer FixedValues(PropagationContext context, int open)
    {
        context.Reason.Add(open < 0 ? Literal.True : condition);
        for (var i = 0; i < terms.Length; i++)
        {
            if (i == open)
            {
                continue;
            }

            var (variable, only) = (terms[i].Variable, context.Min(terms[i].Variable));
            if (context.State.Values.Equality(variable, only) is { } equality && context.IsTrue(equality))
            {
                context.Reason.Add(equality);
            }
            else
            {
                context.Reason.Add(variable.AtLeast(only));
                context.Reason.Add(variable.AtMost(only));
            }
        }

        return context.Reason;
    }
}
