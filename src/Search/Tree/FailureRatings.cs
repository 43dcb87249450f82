using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>
/// Rates both sides of each Boolean by how near deciding it comes to a failure, as failure-directed search does (Vilím, Laborie and
/// Shaw, 2015). Taking the nearer side first shortens proofs.
/// </summary>
/// <remarks>
/// They have only a say in the variable. Letting them alone pick it takes several times as long as activity does.
/// </remarks>
internal sealed class FailureRatings(Trail trail)
{
    /// <summary>Below the average of 1, so that a side that has not been tried gets its turn.</summary>
    const float FirstRating = 0.5f;

    /// <summary>A rating is the mean of about this many decisions, and the usual outcome at a depth of about this many.</summary>
    const int RatingMemory = 25, DepthMemory = 1000;

    /// <summary>A decision that moves this many bounds counts as halving the search space.</summary>
    const float EventsPerHalving = 10;

    const float LeastUsual = 0.1f;

    /// <summary>By side. Each mean leaves out <see cref="FirstRating"/>, so that the table starts as zeros.</summary>
    readonly Mean[] ratings = new Mean[2 * trail.VariableCount];
    readonly Vec<Mean> usualAtDepth = new();
    (int Side, int Level, int Events)? pending;

    /// <summary>Whether raising a Boolean's side is at least as likely to fail as raising the opposite one.</summary>
    public bool FailsSooner(int side) => ratings[side].Value <= ratings[side ^ 1].Value;

    /// <summary>The sum of a Boolean's two ratings. It is positive, and low if both sides tend to fail.</summary>
    public float OfBothSides(int side) => ratings[side].Value + ratings[side ^ 1].Value + (2 * FirstRating) + 0.01f;

    /// <summary>Notes the decision that is about to be made.</summary>
    public void Begin(int side) => pending = (side, trail.Level, trail.Count);

    /// <summary>Rates the decision noted last, if any, by the propagation that has just ended.</summary>
    public void End(bool holds)
    {
        if (pending is not var (side, level, events))
        {
            return;
        }

        while (usualAtDepth.Count <= level)
        {
            usualAtDepth.Add(default);
        }

        var outcome = holds ? 1 + (1 / (1 + ((trail.Count - events) / EventsPerHalving))) : 0;
        usualAtDepth[level].Add(outcome, DepthMemory, headStart: 0);
        ratings[side].Add((outcome / Math.Max(LeastUsual, usualAtDepth[level].Value)) - FirstRating, RatingMemory, headStart: 1);
        pending = null;
    }

    struct Mean
    {
        int count;

        public float Value { get; private set; }

        /// <summary>Takes a sample. The starting value of 0 counts as <paramref name="headStart"/> earlier ones.</summary>
        public void Add(float sample, int memory, int headStart)
        {
            count = Math.Min(count + 1, memory);
            Value += (sample - Value) / (count + headStart);
        }
    }
}
