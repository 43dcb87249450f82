using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>
/// Keeps the bounds of variables that are always present in step with their holes and equality literals.
/// </summary>
/// <remarks>
/// Clauses do that for a variable with few literals. With many, each moving bound would scan the watches of them all,
/// and cross a run of holes one event at a time. So each side of such a variable has a ladder of rungs, on which a
/// bound costs only what it passes. A rung says that the side is within its range exactly when its literal is true.
/// </remarks>
internal sealed class ValueChannels(EngineState state)
{
    /// <summary>A variable with fewer equality literals and gaps than this gets clauses.</summary>
    const int LeastRungs = 5;

    readonly Trail trail = state.Trail;
    readonly Vec<Rung> rungs = new();

    // By side: where its ladder starts, and where the list starts of the rungs whose literals it decides.
    int[] ladderStarts = [];
    int[] readerStarts = [];
    int[] readers = [];
    int sideCount;

    enum Rule
    {
        /// <summary>The bound is beyond the rung, so its literal is false.</summary>
        Passed,

        /// <summary>The bounds meet on the rung, so its literal is true.</summary>
        Met,

        /// <summary>The literal is true, so the bound is on the rung.</summary>
        Chosen,

        /// <summary>The bound is on the first of some adjacent rungs with false literals, and so beyond them.</summary>
        Skipped,
    }

    public long Bytes => (long)rungs.Count * (Unsafe.SizeOf<Rung>() + (2 * sizeof(int)));

    /// <summary>Gives each variable its clauses or its ladders. The events so far have yet to be propagated.</summary>
    public void Seal()
    {
        var ladder = new Vec<Rung>();
        for (var variable = 0; variable < trail.VariableCount; variable++)
        {
            if (state.Values.Has(variable) && trail.IsAlwaysPresent(variable))
            {
                state.Stop.ThrowIfRaised();
                Collect(variable, ladder);
                Add(ladder.Span);
            }
        }

        if (rungs.Count > 0)
        {
            Index();
        }
    }

    /// <summary>Draws the consequences of a round of events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Propagate(int first, int end)
    {
        for (var index = first; index < end && sideCount > 0; index++)
        {
            ref var entry = ref trail.Events.At(index);
            var (side, old, bound) = (entry.Side, entry.Old, entry.New);
            if (side < sideCount && ((readerStarts.At(side) < readerStarts.At(side + 1) && !Read(side))
                || (ladderStarts.At(side) < ladderStarts.At(side + 1) && !Climb(side, old, bound))))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Explain(int payload, long bound, Vec<Literal> reason)
    {
        var place = payload >> 2;
        ref var rung = ref rungs.Items.At(place);
        switch ((Rule)(payload & 3))
        {
            case Rule.Passed:
                reason.Add(new(rung.Side, rung.Beyond));
                break;
            case Rule.Met:
                reason.Add(new(rung.Side, rung.First));
                reason.Add(new(rung.Side ^ 1, -rung.First));
                break;
            case Rule.Chosen:
                reason.Add(rung.Literal);
                break;
            default:
                reason.Add(new(rung.Side, rung.First));
                for (var reached = rung.First; reached < bound; reached = rungs.Items.At(place++).Beyond)
                {
                    reason.Add(!rungs.Items.At(place).Literal);
                }

                break;
        }
    }

    /// <summary>
    /// The ladder of a variable's own side. A gap between declared values is a rung that is never true.
    /// </summary>
    void Collect(int variable, Vec<Rung> ladder)
    {
        ladder.Clear();
        foreach (var (value, literal) in state.Values.EqualitiesOf(variable))
        {
            ladder.Add(new(value, value + 1, literal, 2 * variable));
        }

        var declared = state.Values.DeclaredOf(variable);
        for (var i = 1; i < declared.Length; i++)
        {
            if (declared[i] - declared[i - 1] > 1)
            {
                ladder.Add(new(declared[i - 1] + 1, declared[i], Literal.False, 2 * variable));
            }
        }

        ladder.Span.Sort(static (a, b) => a.First.CompareTo(b.First));
    }

    void Add(ReadOnlySpan<Rung> ladder)
    {
        if (ladder.Length >= LeastRungs)
        {
            rungs.AddRange(ladder);
            for (var i = ladder.Length - 1; i >= 0; i--)
            {
                rungs.Add(new(1 - ladder[i].Beyond, 1 - ladder[i].First, ladder[i].Literal, ladder[i].Side ^ 1));
            }

            return;
        }

        foreach (var (first, beyond, literal, side) in ladder)
        {
            var (atLeast, atMost) = (new Literal(side, first), !new Literal(side, beyond));
            state.AddClause([!literal, atLeast]);
            state.AddClause([!literal, atMost]);
            state.AddClause([literal, !atLeast, !atMost]);
        }
    }

    void Index()
    {
        sideCount = 2 * trail.VariableCount;
        var (sides, deciders) = (new int[rungs.Count], new int[2 * rungs.Count]);
        for (var place = 0; place < rungs.Count; place++)
        {
            var literal = rungs[place].Literal;
            sides[place] = rungs[place].Side;
            (deciders[2 * place], deciders[(2 * place) + 1]) =
                literal.Variable == 0 ? (-1, -1) : (literal.Side, literal.Side ^ 1);
        }

        (ladderStarts, _) = Buckets.Group(sides, sideCount);
        (readerStarts, readers) = Buckets.Group(deciders, sideCount);
    }

    /// <summary>Follows the literals on a side to the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Read(int side)
    {
        trail.Work++;
        for (int i = readerStarts.At(side), end = readerStarts.At(side + 1); i < end; i++)
        {
            var place = readers.At(i) >> 1;
            ref var rung = ref rungs.Items.At(place);
            var holds = trail.IsTrue(rung.Literal)
                ? Infer(new(rung.Side, rung.First), place, Rule.Chosen)
                : trail.Lower.At(rung.Side) != rung.First || Settle(place);
            if (!holds)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Follows a bound to the literals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Climb(int side, long old, long bound)
    {
        var (place, end) = (ladderStarts.At(side), ladderStarts.At(side + 1));
        for (var above = end; place < above;)
        {
            var middle = (place + above) >>> 1;
            (place, above) = rungs.Items.At(middle).Beyond <= old ? (middle + 1, above) : (place, middle);
        }

        trail.Work += 2;
        for (; place < end && rungs.Items.At(place).Beyond <= bound; place++, trail.Work += place & 1)
        {
            if (!Infer(!rungs.Items.At(place).Literal, place, Rule.Passed))
            {
                return false;
            }
        }

        // If the bound has moved on, its later event sees to the rest.
        return place == end || rungs.Items.At(place).First > bound || trail.Lower.At(side) > bound || Settle(place);
    }

    /// <summary>Deals with a bound that is on a rung.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Settle(int place)
    {
        ref var rung = ref rungs.Items.At(place);
        var (side, upper) = (rung.Side, -trail.Lower.At(rung.Side ^ 1));
        if (!trail.IsFalse(rung.Literal))
        {
            return upper > rung.First || Infer(rung.Literal, place, Rule.Met);
        }

        var (reached, end) = (rung.Beyond, ladderStarts.At(side + 1));
        for (var next = place + 1; next < end && reached <= upper; next++, trail.Work += next & 1)
        {
            ref var other = ref rungs.Items.At(next);
            if (other.First != reached || !trail.IsFalse(other.Literal))
            {
                break;
            }

            reached = other.Beyond;
        }

        return Infer(new(side, reached), place, Rule.Skipped);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Infer(Literal literal, int place, Rule rule) => trail.Set(literal, Cause.Channel, (place << 2) | (int)rule);

    /// <summary>
    /// The values of a side from <paramref name="First"/> up to just short of <paramref name="Beyond"/>.
    /// </summary>
    readonly record struct Rung(long First, long Beyond, Literal Literal, int Side);
}
