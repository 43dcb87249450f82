using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>The <see cref="Scheduler"/>'s books on one strategy: what it has gained, earned and spent.</summary>
internal sealed class Account(Strategy strategy)
{
    const double TurnsToHalvePatience = 10;

    /// <summary>Its turns that gained something, each counted less as it ages.</summary>
    double recentGains;
    long fruitlessTurns;

    /// <summary>The effort that it has earned less what it has spent. Only a set-up can be saved for.</summary>
    double balance;
    long setupWork;

    // The strategy's counts after its last turn.
    long improvements;
    double gapClosed;

    public Strategy Strategy => strategy;

    /// <summary>1 after a gain, and falling with each fruitless turn since.</summary>
    public double Patience => 1 / (1 + (fruitlessTurns / TurnsToHalvePatience));

    public double Promise { get; private set; }

    /// <summary>Its <see cref="Strategy.IsProving"/> before the turn.</summary>
    public bool IsProving { get; private set; }

    public double Share { get; set; }

    /// <summary>The effort that must be shared out before it can afford a turn.</summary>
    public double Wait => Share > 0 ? Math.Max(0, setupWork - balance) / Share : double.PositiveInfinity;

    /// <summary>Reads the strategy before a turn.</summary>
    public void Appraise(Standing standing, double freshness)
    {
        Promise = recentGains + (freshness * strategy.Prior) + strategy.Hope(standing);
        (IsProving, setupWork) = (strategy.IsProving, strategy.SetupWork);
    }

    /// <summary>Takes its share of some effort.</summary>
    public void Earn(double effort) => balance = Math.Min(setupWork, balance + (Share * effort));

    /// <summary>Books its own turn, which gains at most 1 however many small steps it takes.</summary>
    public void Book(long cost)
    {
        var rise = (strategy.GapClosed - gapClosed) / strategy.GapPerGain;
        var gain = Math.Min(1, strategy.Improvements - improvements + rise);
        (improvements, gapClosed) = (strategy.Improvements, strategy.GapClosed);
        recentGains += gain;
        fruitlessTurns = gain > 0 ? 0 : fruitlessTurns + 1;
        balance -= cost;
    }

    public void Fade(double kept) => recentGains *= kept;
}
