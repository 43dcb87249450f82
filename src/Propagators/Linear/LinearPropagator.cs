using System.Runtime.CompilerServices;
using CpEngine.Differences;
using CpEngine.Extending;
using CpEngine.Relaxing;

namespace CpEngine.Propagators;

/// <summary>Bounds reasoning on Σ weight × variable ≤ bound, which binds only if all of its conditions are true.</summary>
/// <remarks>
/// The least sum is held in 128 bits. A long sum keeps it up to date, so a run that prunes nothing costs only as much
/// as has changed. The terms are in order of their range, so pruning stops at the first that fits in the slack.
/// </remarks>
internal sealed class LinearPropagator : Propagator, IRowSource
{
    const int OverloadNote = -1;

    /// <summary>Adding up this many terms afresh is cheaper than keeping their sum.</summary>
    const int ShortSum = 6;

    // The cells of the kept state. The counted minimum of each term follows them.
    const int SumLow = 0, SumHigh = 1;

    /// <summary>No term's weighted range was wider than this at the last scan, so a slack as large prunes nothing.</summary>
    const int Widest = 2;

    const int Counted = 3;

    readonly Term[] terms;
    readonly Int128 bound;
    readonly Literal[] conditions;
    readonly bool hasOptionalTerms;

    /// <summary>Null for a short sum.</summary>
    readonly TrailedArray? kept;
    long[]? past;

    public LinearPropagator(Setup setup, LinearSum sum, List<Literal> given)
    {
        (terms, bound, hasOptionalTerms) = (new Term[sum.Terms.Count], sum.Constant, sum.Presences.Count > 0);
        for (var i = 0; i < terms.Length; i++)
        {
            var (variable, weight) = sum.Terms[i];
            var range = long.CreateSaturating(Math.BigMul(weight, setup.Max(variable) - setup.Min(variable)));
            terms[i] = new(variable, weight, setup.Min(variable), range);
        }

        terms.AsSpan()
            .Sort(static (a, b) => a.Range != b.Range ? b.Range.CompareTo(a.Range) : a.Variable.Side - b.Variable.Side);
        conditions = given.Count > 0
            ? [.. given.Append(setup.Condition).Where(condition => !setup.IsTrue(condition)).Distinct()]
            : setup.IsTrue(setup.Condition) ? [] : [setup.Condition];
        if (terms.Length > ShortSum)
        {
            kept = setup.NewTrailedArray(Counted + terms.Length);
            kept[Widest] = long.MaxValue;
        }
    }

    public override Priority Priority => terms.Length <= 4 ? Priority.High : Priority.Normal;

    public override bool IsIdempotent => conditions.Length == 0;

    public override string Name => "Linear";

    internal override bool CountsOwnWork => kept is not null;

    public override void Attach(Watcher watcher)
    {
        for (var i = 0; i < terms.Length; i++)
        {
            watcher.Watch(terms[i].Variable, Change.Min, kept is null ? -1 : i);
        }

        foreach (var condition in conditions)
        {
            watcher.WatchLiteral(condition);
        }
    }

    public void AddRows(RowWriter rows)
    {
        Array.ForEach(conditions, condition => rows.When(condition));
        Array.ForEach(terms, term => rows.Add(term.Variable, term.Weight));
        rows.AtMost(bound);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Propagate(PropagationContext context)
    {
        var updated = kept is null ? Int128.Zero : UpdateSum(context, kept);
        var open = Literal.True;
        foreach (var condition in conditions)
        {
            if (context.IsFalse(condition) || (!context.IsTrue(condition) && open != Literal.True))
            {
                return true;
            }

            open = context.IsTrue(condition) ? open : condition;
        }

        var slack = bound - (kept is null ? LeastSum(context) : updated);
        if (slack < 0)
        {
            return context.InferLazily(!open, OverloadNote);
        }

        // A range of the greatest long stands for any greater one too, so that is never taken to fit.
        var room = slack >= long.MaxValue ? long.MaxValue - 1 : (long)slack;
        return (open != Literal.True && !hasOptionalTerms) || (kept is not null && room >= kept[Widest])
            || Prune(context, slack, room, open);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        foreach (var condition in conditions)
        {
            if (context.IsTrue(condition) && !(note >= 0 && condition == context.PresenceOf(terms[note].Variable)))
            {
                context.Add(condition);
            }
        }

        // The sum exceeds the bound by this much more than it must. That is spent on dropping terms, the narrowest
        // first, and what is left on weakening one.
        var (excess, mins) = (-bound - 1, past ??= new long[terms.Length]);
        for (var i = 0; i < terms.Length; i++)
        {
            mins[i] = i == note ? 1 - context.BoundOf(-terms[i].Variable) : context.Min(terms[i].Variable);
            excess += Math.BigMul(terms[i].Weight, mins[i]);
        }

        context.AddWork(terms.Length >> 2);
        var last = -1;
        for (var i = terms.Length - 1; i >= 0; i--)
        {
            if (mins[i] == terms[i].Least || i == note)
            {
                continue;
            }

            var rise = Math.BigMul(terms[i].Weight, mins[i] - context.RootMin(terms[i].Variable));
            if (rise <= excess)
            {
                excess -= rise;
                continue;
            }

            if (last >= 0)
            {
                context.Add(terms[last].Variable.AtLeast(mins[last]));
            }

            last = i;
        }

        if (last >= 0)
        {
            context.Add(terms[last].Variable.AtLeast(mins[last] - Quotient(excess, terms[last].Weight)));
        }
    }

    internal override void Linearize(LinearSystem system, Literal condition)
    {
        if (Array.TrueForAll(conditions, system.IsTrue))
        {
            system.Add(Array.ConvertAll(terms, term => (term.Variable, term.Weight)), bound, conditions);
        }
    }

    internal override bool Split(Candidate point) => Array.Exists(conditions, point.SplitOnCondition);

    /// <summary>Of a number that is not negative. Dividing in 128 bits is slow, and seldom needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static long Quotient(Int128 amount, long weight) =>
        weight == 1 ? (long)amount : amount <= long.MaxValue ? (long)amount / weight : (long)(amount / weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Int128 LeastSum(PropagationContext context)
    {
        var sum = Int128.Zero;
        foreach (ref var term in terms.AsSpan())
        {
            sum += Math.BigMul(term.Weight, context.Min(term.Variable));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Int128 UpdateSum(PropagationContext context, TrailedArray cells)
    {
        var sum = new Int128((ulong)cells[SumHigh], (ulong)cells[SumLow]);
        foreach (var i in context.ChangedTags)
        {
            var min = context.Min(terms[i].Variable);
            sum += Math.BigMul(terms[i].Weight, min - cells[Counted + i]);
            cells[Counted + i] = min;
        }

        (cells[SumHigh], cells[SumLow]) = ((long)(sum >> 64), (long)sum);
        return sum;
    }

    /// <summary>While one condition is open, only the variables that exist on that very condition can be pruned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Prune(PropagationContext context, Int128 slack, long room, Literal open)
    {
        var (widest, i) = (0L, 0);
        for (; i < terms.Length && terms[i].Range > room; i++)
        {
            var (variable, weight, _, _) = terms[i];
            var min = context.Min(variable);
            var range = Math.BigMul(weight, context.Max(variable) - min);
            if (range > slack && (open == Literal.True || open == context.PresenceOf(variable)))
            {
                var most = Quotient(slack, weight);
                range = Math.BigMul(weight, most);
                if (!context.InferLazily(variable.AtMost(min + most), i))
                {
                    return false;
                }
            }

            widest = Math.Max(widest, range >= long.MaxValue ? long.MaxValue : (long)range);
        }

        context.AddWork(kept is null ? 0 : i >> 1);
        kept?[Widest] = i < terms.Length ? Math.Max(widest, terms[i].Range) : widest;
        return true;
    }

    /// <summary>A term, with its variable's minimum and its weighted range as they were when it was posted.</summary>
    readonly record struct Term(IntView Variable, long Weight, long Least, long Range);
}
