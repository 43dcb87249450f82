using CpEngine.Differences;
using CpEngine.Extending;
using CpEngine.Relaxing;

namespace CpEngine.Propagators;

/// <summary>The half of result = max(operands) that precedences cannot state: some operand reaches the result.</summary>
internal sealed class MaximumPropagator(IntView[] operands, IntView result) : Propagator, IRowSource
{
    const int UpperBoundNote = -1;

    // The two operands with the largest maxima at the last scan. While they still reach the result's bounds, there is nothing to do.
    int highest;
    int runnerUp = 1;

    public override Priority Priority => Priority.High;

    public override string Name => "Maximum";

    public static void Post(Setup setup, IntView[] operands, IntView result)
    {
        // An operand that cannot pass the greatest minimum does not matter, unless it has that minimum.
        var floor = operands.MaxBy(setup.Min);
        var least = setup.Min(floor);
        IntView[] distinct = [.. operands.Where(operand => operand == floor || setup.Max(operand) > least).Distinct()];
        Array.ForEach(distinct, operand => setup.AddAtMost(operand, result));
        if (distinct.Length == 1)
        {
            setup.AddAtMost(result, distinct[0]);
        }
        else if (distinct.Max(setup.Max) == least + 1)
        {
            setup.AddClause(result.AtMost(least + 1));
            setup.AddClause([result.AtMost(least), .. distinct.Select(operand => operand.AtLeast(least + 1))]);
        }
        else
        {
            setup.Add(new MaximumPropagator(distinct, result));
        }
    }

    public override void Attach(Watcher watcher)
    {
        Array.ForEach(operands, operand => watcher.Watch(operand, Change.Max));
        watcher.Watch(result, Change.Min);
    }

    /// <summary>The result rises above the greatest minimum by no more than all operands together rise.</summary>
    public void AddRows(RowWriter rows)
    {
        Array.ForEach(operands, operand => rows.Add(operand - rows.Min(operand), -1));
        rows.Add(result, 1).AtMost(operands.Max(rows.Min), isLazy: true);
    }

    public override bool Propagate(PropagationContext context)
    {
        if (context.Max(operands[highest]) >= context.Max(result) && context.Max(operands[runnerUp]) >= context.Min(result))
        {
            return true;
        }

        (highest, runnerUp) = context.Max(operands[0]) >= context.Max(operands[1]) ? (0, 1) : (1, 0);
        for (var i = 2; i < operands.Length; i++)
        {
            if (context.Max(operands[i]) > context.Max(operands[runnerUp]))
            {
                (highest, runnerUp) = context.Max(operands[i]) > context.Max(operands[highest]) ? (i, highest) : (highest, i);
            }
        }

        return context.InferLazily(result.AtMost(context.Max(operands[highest])), UpperBoundNote)
            && (context.Max(operands[runnerUp]) >= context.Min(result)
                || context.InferLazily(operands[highest].AtLeast(context.Min(result)), highest));
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var ceiling = note == UpperBoundNote ? -context.BoundOf(-result) : context.BoundOf(operands[note]) - 1;
        if (note != UpperBoundNote)
        {
            for (var i = 0; i < operands.Length; i++)
            {
                ceiling = i == note ? ceiling : Math.Max(ceiling, context.Max(operands[i]));
            }

            context.Add(result.AtLeast(ceiling + 1));
        }

        for (var i = 0; i < operands.Length; i++)
        {
            context.Add(i == note ? Literal.True : operands[i].AtMost(ceiling));
        }
    }

    internal override bool Split(Candidate point)
    {
        point.AddWork(operands.Length);
        if (Array.Exists(operands, operand => point[operand] >= point[result])
            || !(point.IsCreeping(result) || Array.Exists(operands, point.IsCreeping)))
        {
            return false;
        }

        Array.ForEach(operands, operand => point.OrPrecedence(result, operand));
        return true;
    }
}
