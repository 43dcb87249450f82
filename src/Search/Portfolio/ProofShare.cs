using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>
/// Says what share of a worker's effort the tree search deserves: more as a proof looks nearer, and as better solutions dry up.
/// </summary>
/// <remarks>
/// Short clauses and a small gap are what foretell a proof. On shops and projects, a search whose clauses have a glue of 8 ends in about
/// a second, and one at 20 not in minutes. Even workers lean towards the proof, odd ones towards improving.
/// </remarks>
internal sealed class ProofShare(int worker, int workers)
{
    /// <summary>The glue and the gap at which proving and improving are about equally good bets.</summary>
    const double EvenGlue = 13;

    const double EvenGap = 0.07;

    /// <summary>
    /// A wide gap counts against the proof only up to this multiple of that, since sums have wide gaps until the very end.
    /// </summary>
    const double WidestGap = 3;

    /// <summary>Neither side ever gets less than this share.</summary>
    const double LeastShare = 0.02;

    readonly double lean = workers == 1 ? 2 : worker % 2 == 0 ? 8 : 0.6;

    /// <param name="standing">How far the solve has come.</param>
    /// <param name="glue">The mean glue of the tree search's clauses, once it has learnt enough of them.</param>
    /// <param name="drought">The effort since the last better solution, over the effort until then.</param>
    /// <param name="hasHeuristics">Whether there is a better improver than the neighbourhood search, which the tree search rivals.</param>
    public double Of(Standing standing, double? glue, double drought, bool hasHeuristics)
    {
        if (standing.Best is null || standing.IsFinished)
        {
            return 1 - (0.5 / (1 + drought));
        }

        var (cost, bound) = ((double)standing.Costs[standing.Stage], (double)standing.Bounds[standing.Stage]);
        var width = Math.Clamp((cost - bound) / Math.Max(1, Math.Abs(cost)) / EvenGap, 1, WidestGap);
        var ease = EvenGlue / Math.Max(1, glue ?? EvenGlue);
        var hope = ease * ease * ease * ease / (width * width);
        var odds = lean * (0.5 + drought) * (hasHeuristics ? hope : Math.Max(hope, 0.25));
        return Math.Clamp(odds / (1 + odds), LeastShare, 1 - LeastShare);
    }
}
