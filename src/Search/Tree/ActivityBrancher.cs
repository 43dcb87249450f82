using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>
/// Branches on the literal most involved in recent conflicts (Moskewicz et al., 2001), on the side that the guide prefers or on the one
/// that fails sooner.
/// </summary>
/// <remarks>
/// The candidates are the Booleans, and those bounds of the other branching variables that conflicts have met. In a
/// search for a proof, the most active orders are also compared by their <see cref="OrderImpacts"/>.
/// </remarks>
internal sealed class ActivityBrancher
{
    /// <summary>
    /// No more bounds become candidates after this many and some for each variable, which caps the memory.
    /// </summary>
    const int MaxBounds = 1 << 17, MaxBoundsPerVariable = 64;

    /// <summary>This many of the most active candidates are compared by their impact.</summary>
    const int ShortlistLength = 16;

    /// <summary>
    /// Each counts as more active by this part of a conflict, so that impact ranks those that none has met.
    /// </summary>
    const double LeastActivity = 0.01;

    const double RescaleAbove = 1e100;
    const int NoCandidate = -1;
    const int ByBound = -2;

    readonly EngineState state;
    readonly Trail trail;
    readonly Guide guide;
    readonly double decay;
    readonly ScoreHeap heap = new();
    readonly OrderImpacts orders;
    readonly Vec<Literal> candidates = new();
    readonly Vec<int> shortlist = new();
    readonly Dictionary<Literal, int> bounds = [];

    /// <summary>By variable: its candidate if it is a Boolean, or one of the two constants.</summary>
    readonly int[] candidateOf;

    /// <summary>The decided candidates that were taken off the heap, each with the level at which that happened.</summary>
    readonly Vec<(int Candidate, int Level)> setAside = new();

    /// <summary>The bounds that were taken off the heap because they belong to the other kind of phase.</summary>
    readonly Vec<int> outOfPhase = new();

    double increment = 1;
    FailureRatings? ratings;

    public ActivityBrancher(WorkerModel model, SearchStyle style, Guide guide, Random random)
    {
        (state, trail, this.guide, decay) = (model.State, model.State.Trail, guide, style.Decay);
        (candidateOf, orders) = (new int[trail.VariableCount], new(state));
        var isSettled = BranchingVariables.SettledByOrder(model);
        for (var variable = 0; variable < candidateOf.Length; variable++)
        {
            var (min, max) = (trail.Lower[2 * variable], -trail.Lower[(2 * variable) + 1]);
            candidateOf[variable] = min == max || (style.Enumerates && variable > model.State.ModelVariables) ? NoCandidate
                : max - min == 1 ? Add(new(2 * variable, max), random.NextDouble() * 1e-9)
                : isSettled[variable] ? NoCandidate
                : ByBound;
        }
    }

    /// <summary>Whether a Boolean is decided the way that fails sooner, which serves a proof, and not the guide's way.</summary>
    public bool FailsFirst { get; set; }

    /// <summary>
    /// Whether the bounds that it branches on are those of differences, in place of those of the variables.
    /// </summary>
    public bool IsOnDifferences
    {
        get;
        set
        {
            field = value;
            while (outOfPhase.Count > 0)
            {
                heap.Insert(outOfPhase.Pop());
            }
        }
    }

    bool HasRoomForBounds => bounds.Count < MaxBounds + ((long)MaxBoundsPerVariable * candidateOf.Length);

    /// <summary>
    /// Makes all Booleans eligible. Until then only those met in conflicts are, which leaves the first descent to a greedy rule.
    /// </summary>
    public void Activate()
    {
        for (var candidate = 0; candidate < candidates.Count; candidate++)
        {
            heap.Insert(candidate);
        }
    }

    public Literal? Decide()
    {
        while (!heap.IsEmpty)
        {
            var literal = candidates[heap.Top];
            if (!IsOpen(literal))
            {
                setAside.Add((heap.Pop(), trail.Level));
            }
            else if (KindOf(literal.Variable) == ByBound && !IsInPhase(literal))
            {
                outOfPhase.Add(heap.Pop());
            }
            else
            {
                return SideOf(FailsFirst && orders.IsOrder(literal) ? BestOrder() : literal);
            }

            trail.Work += 4;
        }

        return null;
    }

    public void Propagated(bool holds) => ratings?.End(holds);

    public void Backtrack(int level)
    {
        while (setAside.Count > 0 && setAside[setAside.Count - 1].Level > level)
        {
            heap.Insert(setAside.Pop().Candidate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reward(ConflictAnalyzer analyzer)
    {
        foreach (var index in analyzer.Involved.Span)
        {
            var candidate = KindOf(trail.Events.At(index).Side >> 1);
            if ((candidate == ByBound ? CandidateOf(analyzer.NeededOf(index)) : candidate) is >= 0 and var found)
            {
                heap.SetScore(found, heap.ScoreOf(found) + increment);
                heap.Insert(found);
            }
        }

        if ((increment /= decay) > RescaleAbove)
        {
            heap.Scale(1 / RescaleAbove);
            increment /= RescaleAbove;
        }
    }

    /// <summary>Of the most active orders, the one whose activity and impact together are highest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    Literal BestOrder()
    {
        var (best, highest) = (heap.Top, 0.0);
        shortlist.Clear();
        while (!heap.IsEmpty && shortlist.Count < ShortlistLength)
        {
            var candidate = heap.Pop();
            var literal = candidates[candidate];
            trail.Work += 4;
            if (!IsOpen(literal))
            {
                setAside.Add((candidate, trail.Level));
                continue;
            }

            shortlist.Add(candidate);
            var score = !orders.IsOrder(literal) ? 0
                : (heap.ScoreOf(candidate) + (LeastActivity * increment)) * orders.ImpactOf(literal)
                    / (ratings?.OfBothSides(literal.Side) ?? 1);
            (best, highest) = score > highest ? (candidate, score) : (best, highest);
        }

        foreach (var candidate in shortlist.Span)
        {
            heap.Insert(candidate);
        }

        return candidates[best];
    }

    bool IsOpen(Literal literal) =>
        !trail.IsTrue(literal) && !trail.IsFalse(literal) && !trail.IsAbsent(literal.Variable);

    int KindOf(int variable) => variable < candidateOf.Length ? candidateOf[variable] : ByBound;

    bool IsInPhase(Literal bound) =>
        IsOnDifferences ? state.IsDifference(bound.Variable) : bound.Variable < candidateOf.Length;

    Literal SideOf(Literal literal)
    {
        if (!FailsFirst || KindOf(literal.Variable) == ByBound)
        {
            return guide.Prefers(literal) == true ? literal : !literal;
        }

        ratings ??= new(trail);
        literal = ratings.FailsSooner(literal.Side) ? literal : !literal;
        ratings.Begin(literal.Side);
        return literal;
    }

    int CandidateOf(Literal literal)
    {
        literal = (literal.Side & 1) == 0 ? literal : !literal;
        return !IsInPhase(literal) ? NoCandidate
            : bounds.TryGetValue(literal, out var candidate) ? candidate
            : HasRoomForBounds ? bounds[literal] = Add(literal, 0)
            : NoCandidate;
    }

    int Add(Literal literal, double score)
    {
        candidates.Add(literal);
        heap.AddItem(score);
        return candidates.Count - 1;
    }
}
