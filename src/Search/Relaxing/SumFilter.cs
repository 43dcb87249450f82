using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Propagates and explains a <see cref="Combination"/> like any sum. All inferences are made here.</summary>
/// <remarks>
/// With the duals for multipliers that gives the bound on the cost and filters by reduced costs. It is a propagator
/// only to be asked for reasons: it watches nothing, and is called when all others are done.
/// </remarks>
internal sealed class SumFilter : Propagator
{
    // The sums behind the inferences on the trail, what those rest on, and the inferences by their notes.
    readonly Vec<Sum> sums = new();
    readonly Vec<Premise> premises = new();
    readonly Vec<Target> targets = new();
    readonly Vec<Literal> reason = new();
    readonly Trail trail;
    readonly int cause;

    public SumFilter(Setup setup)
    {
        (trail, cause) = (setup.State.Trail, Cause.OfPropagator(setup.State.Propagators.Slots.Count, ReasonKind.Lazy));
        setup.Add(this);
    }

    public override string Name => "Relaxation";

    public override void Attach(Watcher watcher)
    {
    }

    public override bool Propagate(PropagationContext context) => true;

    /// <summary>Draws the consequences of a valid inequality. On false, the trail holds the failure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Filter(Combination row, LinearProgram program)
    {
        var (slack, bounds) = (row.Bound, program.Bounds.Now);
        foreach (var column in row.Columns)
        {
            slack =
                checked(slack - Math.BigMul(row[column], row[column] > 0 ? bounds[column].Min : bounds[column].Max));
        }

        trail.Work += row.Columns.Length;
        if (slack < 0)
        {
            Record(row, program);
            Blame(sums.Count - 1, -slack - 1, except: -1);
            return trail.Set(Literal.False, Cause.Stored, trail.Store(reason.Span));
        }

        var isRecorded = trail.Level == 0;
        foreach (var column in row.Columns)
        {
            var (weight, (min, max)) = (Math.Abs(row[column]), bounds[column]);

            // Below the root, a higher cost would tell the search nothing new.
            if (Math.BigMul(weight, max - min) <= slack || (column == program.Goal && trail.Level > 0))
            {
                continue;
            }

            var room = (long)(slack / weight);
            var literal = row[column] > 0
                ? program.Columns[column].AtMost(min + room)
                : program.Columns[column].AtLeast(max - room);
            if (trail.IsTrue(literal) || trail.IsFalse(literal))
            {
                continue;
            }

            isRecorded = isRecorded || Record(row, program);
            trail.Set(literal, cause, targets.Count);
            if (trail.Level > 0)
            {
                var excess = Math.BigMul(weight, room + 1) - slack - 1;
                targets.Add(
                    new(sums.Count - 1, column, literal.Bound, program.Columns[column].IsTruth ? 0 : weight, excess));
            }
        }

        return true;
    }

    /// <summary>Forgets the sums of the levels above one.</summary>
    public void Backtrack(int level)
    {
        while (sums.Count > 0 && sums[sums.Count - 1].Level > level)
        {
            var last = sums.Pop();
            (premises.Count, targets.Count) = (last.FirstPremise, last.FirstTarget);
        }
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var target = targets[note];
        Blame(target.Sum, target.Excess + Math.BigMul(target.Weight, target.Bound - literal.Bound), target.Column);
        foreach (var premise in reason.Span)
        {
            context.Add(premise);
        }
    }

    /// <summary>Notes the bounds that have raised the sum since the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Record(Combination row, LinearProgram program)
    {
        var first = premises.Count;
        foreach (var index in row.Columns)
        {
            var (weight, now, root) = (row[index], program.Bounds.Now[index], program.Bounds.AtRoot[index]);
            if (weight != 0 && (weight > 0 ? now.Min - root.Min : root.Max - now.Max) is > 0 and var rise)
            {
                var column = program.Columns[index];
                var literal = weight > 0 ? column.AtLeast(now.Min) : column.AtMost(now.Max);
                premises.Add(new(index, literal, Math.Abs(weight), rise));
            }
        }

        sums.Add(new(trail.Level, first, premises.Count, targets.Count, IsSorted: false));
        trail.Work += row.Columns.Length / 2;
        return true;
    }

    /// <summary>
    /// Finds a reason in which the sum is lower by at most an excess. That is spent on dropping the premises that
    /// add least, and what is left on weakening the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Blame(int index, Int128 excess, int except)
    {
        ref var sum = ref sums[index];
        var all = premises.Span[sum.FirstPremise..sum.EndOfPremises];
        if (!sum.IsSorted)
        {
            all.Sort();
            (sum, trail.Work) = (sum with { IsSorted = true }, trail.Work + (4 * all.Length));
        }

        reason.Clear();
        foreach (var (column, literal, weight, rise) in all)
        {
            var given = column == except ? 0
                : Math.BigMul(weight, rise) <= excess ? rise
                : weight > excess ? 0
                : (long)(excess / weight);
            excess -= Math.BigMul(weight, given);
            if (column != except && given < rise)
            {
                reason.Add(new(literal.Side, literal.Bound - given));
            }
        }

        trail.Work += all.Length;
    }

    readonly record struct Sum(int Level, int FirstPremise, int EndOfPremises, int FirstTarget, bool IsSorted);

    /// <summary>A column's bound, which lies some way above that at the root.</summary>
    readonly record struct Premise(int Column, Literal Literal, long Weight, long Rise) : IComparable<Premise>
    {
        public int CompareTo(Premise other) => ((double)Weight * Rise).CompareTo((double)other.Weight * other.Rise);
    }

    /// <summary>An inference, by how much its opposite would overshoot, and what each unit less of it adds.</summary>
    readonly record struct Target(int Sum, int Column, long Bound, long Weight, Int128 Excess);
}
