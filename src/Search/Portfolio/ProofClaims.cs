using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>
/// Sets aside most of a worker's effort for a heuristic that is on its way to a proof. Such a one shows no gains until it is done,
/// so the <see cref="Scheduler"/> would starve it.
/// </summary>
internal sealed class ProofClaims
{
    /// <summary>Its share in the long run. The rest keeps the other searches alive, in case the proof never comes.</summary>
    const double Share = 0.8;

    /// <summary>
    /// Effort that it gets before any other search, about a second: most such proofs are over before an engine state is needed.
    /// </summary>
    const double HeadStart = 1e8;

    double credit = HeadStart * (1 - Share);
    Strategy? claimant;
    bool isItsTurn;

    /// <summary>The heuristic whose turn it is, or null if the scheduler decides.</summary>
    public Strategy? Next(List<Strategy> strategies, Standing standing)
    {
        claimant = null;
        foreach (var strategy in strategies)
        {
            claimant ??= strategy.IsProving && strategy.IsReady(standing) ? strategy : null;
        }

        isItsTurn = claimant is not null && credit >= 0;
        return isItsTurn ? claimant : null;
    }

    public void Charge(long cost) => credit += claimant is null ? 0 : cost * (isItsTurn ? Share - 1 : Share);
}
