using System.Diagnostics;
using CpEngine.Extending;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Cores;

/// <summary>A part of a cost: its weight for each unit by which the variable is above 0, its least value.</summary>
internal sealed class Term(IntView excess, long weight)
{
    public IntView Excess { get; set; } = excess;

    public long Weight { get; set; } = weight;

    /// <summary>Whether it is the sum of a core that is not assumed yet.</summary>
    public bool IsWaiting { get; set; }
}

/// <summary>
/// A cost, rewritten as a bound plus terms that are never negative. Each core moves weight from its terms to a new
/// variable for their sum, which cannot be 0, and so to the bound (OLL: Andres and others, 2012; for integer terms,
/// Gange, Berg, Demirović and Stuckey, 2020).
/// </summary>
/// <remarks>Whatever changes it must be done at the root.</remarks>
internal sealed class Reformulation
{
    /// <summary>The engine's tables are fixed once it runs, so the variables for sums are made in advance.</summary>
    const int SumsPerTerm = 16, FewestSums = 256, MostSums = 1 << 14;

    readonly Setup setup;
    readonly IntView cost;
    readonly Queue<IntView> spares;
    readonly LateSums sums;
    readonly LateSums total;
    Int128 bound;
    bool hasChanged = true;

    /// <summary>Adds its variables and propagators to a state that is being set up.</summary>
    public Reformulation(Setup setup, IntView cost, Cost parts)
    {
        (this.setup, this.cost, bound) = (setup, cost, parts.Constant);
        var views = parts.Terms.ConvertAll(term => (View: setup.View(term.Atom), term.Weight));
        setup.Translator.Drain();
        foreach (var same in views.GroupBy(term => term.View.Variable))
        {
            var weight = Int128.Zero;
            foreach (var term in same)
            {
                bound += Math.BigMul(term.Weight, term.View.Offset);
                weight += (term.View.Side & 1) == 0 ? term.Weight : -term.Weight;
            }

            IsUsable &= same.Key == 0 || (same.Key != cost.Variable && Int128.Abs(weight) <= Limits.MaxValue);
            if (weight != 0 && same.Key != 0 && IsUsable)
            {
                Terms.Add(new(new((2 * same.Key) + (weight < 0 ? 1 : 0), 0), (long)Int128.Abs(weight)));
            }
        }

        var count = Math.Clamp(SumsPerTerm * Terms.Count, FewestSums, MostSums);
        spares = new(Enumerable.Range(0, count).Select(_ => setup.NewVariable(0, Limits.MaxValue)));
        IntView[] watched = [.. Terms.Select(term => term.Excess), .. spares];
        setup.Add(sums = new(watched, Priority.Normal));
        setup.Add(total = new([.. watched, cost], Priority.Low));
    }

    /// <summary>False if its numbers do not fit. It then infers nothing.</summary>
    public bool IsUsable { get; private set; } = true;

    /// <summary>The terms that have weight and can still be above 0.</summary>
    public List<Term> Terms { get; } = [];

    public bool HasRoom => spares.Count > 0;

    /// <summary>Takes in the bounds of the root, and tells the search what follows for the cost.</summary>
    public void Settle(TreeSearch search)
    {
        Debug.Assert(setup.State.Trail.Level == 0, "The current bounds hold for good.");
        var widest = Int128.Zero;
        foreach (var term in Terms.TakeWhile(_ => IsUsable))
        {
            var least = setup.Min(term.Excess);
            (bound, term.Excess) = (bound + Math.BigMul(term.Weight, least), term.Excess - least);
            widest += Math.BigMul(term.Weight, setup.Max(term.Excess));
            IsUsable = widest <= Limits.MaxValue && Int128.Abs(bound) >> 2 <= Limits.MaxValue * (Int128)Limits.MaxValue;
        }

        setup.State.Trail.Work += Terms.Count;
        Terms.RemoveAll(term => term.Weight == 0 || setup.IsFixed(term.Excess));
        IsUsable &= Int128.Abs(bound) <= Limits.MaxValue;
        if (IsUsable && hasChanged)
        {
            total.Clear();
            total.Add([.. Terms.Select(term => (term.Excess, term.Weight)), (-cost + (long)bound, 1)]);
            hasChanged = false;
            search.Import([cost.AtLeast((long)bound)], glue: 1);
        }
    }

    /// <summary>Moves the least weight of some terms to their sum, which is known to reach a value.</summary>
    public Term Relax(TreeSearch search, List<Term> core, long least)
    {
        var sum = new Term(spares.Dequeue(), core.Min(term => term.Weight)) { IsWaiting = true };
        search.Observer?.Defined(setup.State, sum.Excess, [.. core.Select(term => term.Excess)]);
        sums.Add([.. core.Select(term => (term.Excess, 1L)), (-sum.Excess, 1)]);
        search.Import([sum.Excess.AtMost(core.Sum(term => setup.Max(term.Excess)))], glue: 1);
        search.Import([sum.Excess.AtLeast(least)], glue: 1);
        core.ForEach(term => term.Weight -= sum.Weight);
        Terms.Add(sum);
        hasChanged = true;
        return sum;
    }
}
