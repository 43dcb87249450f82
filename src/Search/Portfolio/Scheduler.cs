using CpEngine.Kernel;
using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>Shares one worker's effort between proving and improving, and gives the improving to whoever has been paying off.</summary>
/// <remarks>
/// While better solutions keep coming, most effort goes to improving. The longer there has been none, compared with how long they came
/// for, the more goes to the proof. Even workers lean towards the proof, odd ones towards improving.
/// </remarks>
internal sealed class Scheduler
{
    /// <summary>Counts as effort that was paying off before the start, so that heuristics get a fair first try.</summary>
    static readonly double HeadStart = Tune.Get("HEAD", 5e6);

    /// <summary>Each turn keeps this much of an improver's record, so that old successes fade.</summary>
    const double Memory = 0.98;

    /// <summary>Neither proving nor improving ever gets less than this share.</summary>
    const double LeastShare = 0.03;

    /// <summary>Past this many intervals, an engine state costs seconds to build and rarely repays that while heuristics are gaining.</summary>
    const int LargeModel = 2000;

    /// <summary>In a large model no engine state is built until the heuristics have gained nothing for this much work an interval.</summary>
    const double DroughtPerInterval = 10_000;

    readonly List<Strategy> strategies;
    readonly Record[] records;
    readonly double patience;
    readonly bool isLarge;
    readonly double droughtBeforeEngine;
    double effort;
    double effortAtLastGain;

    /// <summary>Positive when the proof is owed a turn.</summary>
    double proofCredit;
    double proofShare;
    int current;
    Solution? best;

    /// <summary>The first strategy is the prover, and the second, if any, the neighbourhood search.</summary>
    public Scheduler(List<Strategy> strategies, int worker, int workers, ModelSnapshot model)
    {
        (this.strategies, records) = (strategies, new Record[strategies.Count]);
        isLarge = model.Intervals.Length > LargeModel;
        droughtBeforeEngine = isLarge ? DroughtPerInterval * model.Intervals.Length : 0;
        var size = Math.Max(1, Math.Pow(model.Intervals.Length / 200.0, 2));
        patience = size * (workers == 1 ? 1 : worker % 2 == 0 ? Tune.Get("PAT0", 0.4) : Tune.Get("PAT1", 2));
    }

    public Strategy Next(Standing standing)
    {
        var improver = -1;
        for (var i = strategies.Count - 1; i > 0; i--)
        {
            if (strategies[i].IsReady(standing) && (improver < 0 || Urgency(i) > Urgency(improver) || (records[i].Turns == 0 && i > 1)))
            {
                improver = i;
            }
        }

        if (improver > 1 && records[1].Turns == 0 && effort - effortAtLastGain < droughtBeforeEngine)
        {
            proofShare = 0;
            return strategies[current = improver];
        }

        var drought = (effort - effortAtLastGain) / (patience * (effortAtLastGain + HeadStart));
        var hasHeuristics = improver > 0 && strategies.Count > 2;
        proofShare = standing.Best is null || !hasHeuristics
            ? 0.5 + (0.45 * Math.Min(1, drought))
            : Math.Clamp(drought * drought / (1 + (drought * drought)), isLarge ? 0 : LeastShare, 1 - LeastShare);
        var isFirstTry = improver > 1 && (records[improver].Turns == 0 || (standing.Best is null && effort < HeadStart * patience));
        current = improver < 0 || (proofCredit > 0 && !isFirstTry) || Tune.Get("PROVE", 0) == 1 ? 0 : improver;
        return strategies[current];
    }

    public void Charge(long cost, Standing standing)
    {
        effort += cost;
        proofCredit += cost * (current == 0 ? proofShare - 1 : proofShare);
        proofCredit = Math.Max(proofCredit, -effort / 2);
        if (standing.Best != best)
        {
            (best, effortAtLastGain) = (standing.Best, effort);
        }

        if (current == 0)
        {
            return;
        }

        foreach (ref var other in records.AsSpan())
        {
            (other.Cost, other.Gain) = (other.Cost * Memory, other.Gain * Memory);
        }

        ref var record = ref records[current];
        var results = strategies[current].Statistics.Solutions + strategies[current].Statistics.Bounds;
        (record.Cost, record.Gain) = (record.Cost + cost, record.Gain + (results > record.Results ? 1 : 0));
        (record.Results, record.Turns) = (results, record.Turns + 1);
    }

    /// <summary>Recent gains for recent cost, so that effort ends up in proportion to gains. Heuristics that know the structure start ahead.</summary>
    double Urgency(int strategy)
    {
        var prior = strategy > 1 ? 1 : strategies.Count == 2 ? 1 : 0.15;
        return strategy == 1 && strategies.Count > 2 && effort - effortAtLastGain < Math.Max(HeadStart, droughtBeforeEngine) && records[1].Turns == 0
            ? 0
            : (prior + records[strategy].Gain) / (1 + records[strategy].Cost);
    }

    struct Record
    {
        public double Cost;
        public double Gain;
        public long Results;
        public long Turns;
    }
}
