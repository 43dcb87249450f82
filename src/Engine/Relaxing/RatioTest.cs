using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>
/// Chooses the variable that enters the basis of a dual simplex. The step goes on past those that can flip to their
/// other bounds while the leaving row stays violated, and prefers a large pivot among near ties (Harris).
/// </summary>
internal sealed class RatioTest
{
    /// <summary>A reduced cost may have the wrong sign by this much.</summary>
    public const double Tolerance = 1e-9;

    readonly Vec<Breakpoint> points = new();

    /// <summary>The variables that the last step has passed, which must flip.</summary>
    public Vec<int> Passed { get; } = new();

    /// <summary>The arithmetic operations so far.</summary>
    public long Operations { get; private set; }

    public void Clear() => points.Clear();

    /// <summary>Adds a variable that can mend the row.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="cost">What a unit of its move costs.</param>
    /// <param name="rate">How much of the violation that mends; positive.</param>
    /// <param name="range">How far it can move.</param>
    public void Add(int variable, double cost, double rate, double range) =>
        points.Add(new(variable, Math.Max(0, cost) / rate, rate, rate * range));

    /// <summary>The entering variable; -1 if all together cannot mend a violation of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Choose(double violation)
    {
        Passed.Clear();
        var left = Nearest(violation);
        while (!left.IsEmpty)
        {
            var limit = double.PositiveInfinity;
            foreach (ref var point in left)
            {
                limit = Math.Min(limit, point.Step + (Tolerance / point.Rate));
            }

            var group = left[..Partition(left, limit, ref violation)];
            if (violation <= 0)
            {
                return Steadiest(group);
            }

            foreach (ref var point in group)
            {
                Passed.Add(point.Variable);
            }

            left = left[group.Length..];
        }

        return -1;
    }

    static int Steadiest(Span<Breakpoint> group)
    {
        var best = group[0];
        foreach (ref var point in group)
        {
            best = point.Rate > best.Rate ? point : best;
        }

        return best.Variable;
    }

    /// <summary>Enough of the nearest breakpoints to mend the violation, found in steps that grow eightfold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    Span<Breakpoint> Nearest(double violation)
    {
        var (taken, margin) = (0, violation * 1e-9);
        while (violation > -margin && taken < points.Count)
        {
            var least = double.PositiveInfinity;
            foreach (ref var point in points.Span[taken..])
            {
                least = point.Step < least ? point.Step : least;
            }

            taken += Partition(points.Span[taken..], (8 * least) + (100 * Tolerance), ref violation);
        }

        return points.Span[..taken];
    }

    /// <summary>
    /// Moves the points up to a step to the front, takes off what they mend, and returns their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int Partition(Span<Breakpoint> all, double step, ref double violation)
    {
        var count = 0;
        for (var i = 0; i < all.Length; i++)
        {
            if (!(all[i].Step > step))
            {
                violation -= all[i].Mends;
                (all[count], all[i]) = (all[i], all[count]);
                count++;
            }
        }

        Operations += 3 * all.Length;
        return count;
    }

    readonly record struct Breakpoint(int Variable, double Step, double Rate, double Mends);
}
