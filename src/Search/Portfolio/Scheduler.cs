using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>Divides one worker's effort among its strategies, in proportion to their promise.</summary>
/// <remarks>
/// <para>
/// A strategy's promise is the sum of what it has gained lately, its <see cref="Strategy.Prior"/> for as long as the
/// best solution is fresh, and its <see cref="Strategy.Hope"/> of a proof.
/// </para>
/// <para>
/// Turns follow as in fair queueing. All strategies earn effort at the rate of their shares, and each pays for its own
/// turns. The next goes to whoever is first out of debt, and has saved its <see cref="Strategy.SetupWork"/> if it has
/// not started yet. So a costly start is put off while something cheaper pays, whatever the size of the model.
/// </para>
/// </remarks>
/// <param name="strategies">The worker's strategies, which it may drop between turns.</param>
internal sealed class Scheduler(List<Strategy> strategies)
{
    /// <summary>A turn's work: a few milliseconds, so that news travels fast and switching costs little.</summary>
    public const long TurnWork = 500_000;

    /// <summary>No promise counts as less than this part of their sum, so that each can show its worth.</summary>
    const double LeastShare = 0.01;

    /// <summary>A gain lasts this many times √turns turns: briefly at first, longer as gains become rare.</summary>
    const double Memory = 2.5;

    /// <summary>The share of heuristics that say they are proving. The rest is in case the proof never comes.</summary>
    const double ProvingShare = 0.8;

    /// <summary>Until they have had this much, about a second, they get all. Most such proofs end sooner.</summary>
    const double ProvingHeadStart = 1e8;

    readonly List<Account> ready = [];
    (Solution? Best, int Stage) toBeat;
    double provingEffort;

    /// <summary>The clock by which gains and solutions age. It stands still while a proving heuristic runs.</summary>
    double turns = 1;
    double turnsAtBest = 1;

    /// <summary>1 when the best solution is new, and 1/2 when it has stood for as long as it took to find.</summary>
    double Freshness => turnsAtBest / turns;

    /// <summary>Says whose turn it is. The next in line stands in for one whose debut is under way elsewhere.</summary>
    public Strategy Choose(Standing standing, Debuts? debuts = null)
    {
        Appraise(standing);
        Apportion();
        var next = ready.MinBy(account => account.Wait)!;
        var wait = next.Wait;
        ready.ForEach(account => account.Earn(wait));
        if (debuts?.TryBegin(next.Strategy) != false)
        {
            return next.Strategy;
        }

        ready.RemoveAll(account => account.Share == 0 || account.Strategy.SetupWork > Debuts.CheapSetup);
        ready.Sort((first, second) => first.Wait.CompareTo(second.Wait));
        return (ready.Find(account => debuts.TryBegin(account.Strategy)) ?? next).Strategy;
    }

    /// <summary>Books the turn that a strategy has just had.</summary>
    public void Charge(Strategy strategy, long cost, Standing standing)
    {
        if (strategy.Account.IsProving)
        {
            provingEffort += cost;
        }
        else
        {
            Age(by: Math.Min(1, (double)cost / TurnWork));
        }

        strategy.Account.Book(cost);
        if ((standing.Best, standing.Stage) != toBeat)
        {
            (toBeat, turnsAtBest) = ((standing.Best, standing.Stage), turns);
        }
    }

    /// <summary>Finds the strategies that are ready, and the promise of each.</summary>
    void Appraise(Standing standing)
    {
        ready.Clear();
        foreach (var strategy in strategies.Where(strategy => strategy.IsReady(standing)))
        {
            strategy.Account.Appraise(standing, Freshness);
            ready.Add(strategy.Account);
        }

        if (ready.Exists(account => !account.Strategy.IsLastResort))
        {
            ready.RemoveAll(account => account.Strategy.IsLastResort);
        }
    }

    /// <summary>Sets aside the share of proving heuristics, and divides the rest by promise.</summary>
    void Apportion()
    {
        var others = ready.FindAll(account => !account.IsProving);
        var proving = ready.Count - others.Count;
        var reserved = proving == 0 ? 0 : provingEffort < ProvingHeadStart ? 1 : ProvingShare;
        var least = LeastShare * others.Sum(account => account.Promise);
        var total = others.Sum(account => Math.Max(least, account.Promise));
        foreach (var account in ready)
        {
            account.Share = account.IsProving
                ? reserved / proving
                : (1 - reserved) * Math.Max(least, account.Promise) / total;
        }
    }

    void Age(double by)
    {
        turns += by;
        var kept = 1 - (by / (Memory * Math.Sqrt(turns)));
        strategies.ForEach(strategy => strategy.Account.Fade(kept));
    }
}
