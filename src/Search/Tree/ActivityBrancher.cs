using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>
/// Branches on the literal most involved in recent conflicts (Moskewicz et al., 2001), on the side that the guide prefers or on the one
/// that fails sooner.
/// </summary>
/// <remarks>The candidates are the Booleans, and those bounds of the other branching variables that conflicts have met.</remarks>
internal sealed class ActivityBrancher
{
    /// <summary>No more bounds become candidates after this many, which caps the memory on wide domains.</summary>
    const int MaxBounds = 1 << 20;

    const double RescaleAbove = 1e100;
    const int NoCandidate = -1;
    const int ByBound = -2;

    readonly Trail trail;
    readonly Guide guide;
    readonly double decay;
    readonly ScoreHeap heap = new();
    readonly Vec<Literal> candidates = new();
    readonly Dictionary<Literal, int> bounds = [];

    /// <summary>By variable: its candidate if it is a Boolean, or one of the two constants.</summary>
    readonly int[] candidateOf;

    /// <summary>The decided candidates that were taken off the heap, each with the level at which that happened.</summary>
    readonly Vec<(int Candidate, int Level)> setAside = new();

    double increment = 1;
    FailureRatings? ratings;

    public ActivityBrancher(WorkerModel model, SearchStyle style, Guide guide, Random random)
    {
        (trail, this.guide, decay) = (model.State.Trail, guide, style.Decay);
        candidateOf = new int[trail.VariableCount];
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
            if (!trail.IsTrue(literal) && !trail.IsFalse(literal) && !trail.IsAbsent(literal.Variable))
            {
                return SideOf(literal);
            }

            setAside.Add((heap.Pop(), trail.Level));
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
            var candidate = candidateOf.At(trail.Events.At(index).Side >> 1);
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

    Literal SideOf(Literal literal)
    {
        if (!FailsFirst || candidateOf[literal.Variable] == ByBound)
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
        return bounds.TryGetValue(literal, out var candidate) ? candidate
            : bounds.Count < MaxBounds ? bounds[literal] = Add(literal, 0)
            : NoCandidate;
    }

    int Add(Literal literal, double score)
    {
        candidates.Add(literal);
        heap.AddItem(score);
        return candidates.Count - 1;
    }
}
