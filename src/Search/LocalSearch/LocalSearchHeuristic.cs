using CpEngine.Extending;

namespace CpEngine.LocalSearch;

/// <summary>
/// Local search as the portfolio sees it. It searches the network found in the model, which may leave rules out. While that promises more
/// than the model allows, every other turn goes to a stricter network, made by <see cref="Commitments"/> to the best solution.
/// The first network leaves optional tasks out and ignores earliness. So a hopeful third one, in which all take place and none is early,
/// gets turns from the start for as long as it pays.
/// </summary>
internal sealed class LocalSearchHeuristic(NetworkSource source) : Heuristic
{
    /// <summary>The first commitments last this much work for each variable, and each later set half as long again.</summary>
    const int FirstTermPerVariable = 5_000;

    /// <summary>The portfolio's work of extracting a network, for each variable and constraint.</summary>
    const int WorkPerExtractedItem = 100;

    int stage = -1;
    ModelNetwork? found;
    NetworkTrader? relaxed, strict, hopeful;
    long turns, hopefulTurns, strictTerm;
    bool hasBound, canCommit;

    public override string Name => "local search";

    long FirstTerm => (long)FirstTermPerVariable * source.Model.Variables.Length;

    public override void Run(HeuristicContext context)
    {
        if (stage != context.ObjectiveIndex)
        {
            Begin(context);
        }

        if (hopeful is not null && (hopefulTurns++ % 2 == 0 || !found!.IsGuided))
        {
            hopeful.Run(context);
            hopeful = hopeful.IsSpent || hopeful.Work > FirstTerm + (2 * hopeful.WorkAtLastGain) ? null : hopeful;
            if (context.Best is not null)
            {
                return;
            }
        }

        if (relaxed is null || relaxed.IsSpent || (!found!.IsGuided && context.Best is not null))
        {
            context.Retire();
            return;
        }

        bool commits = canCommit && !relaxed.IsRealistic && context.Best is not null && ++turns % 2 == 0;
        if (commits && (strict is null || strict.Work > strictTerm))
        {
            Commit(context);
        }

        (commits ? strict ?? relaxed : relaxed).Run(context);

        // The bound waits until the first schedule is out.
        if (hasBound || context.IsStopping)
        {
            return;
        }

        hasBound = true;
        if (found.CostBound() is { } bound && context.Objectives[stage] is var goal)
        {
            context.ReportBound(goal.Expression, goal.Orient(bound));
        }
    }

    void Begin(HeuristicContext context)
    {
        (stage, strict, hasBound, canCommit) = (context.ObjectiveIndex, null, false, true);
        strictTerm = FirstTerm;
        relaxed = TraderFor(found = source.Relaxed(stage, context.Best), context);
        hopeful = stage == 0 && found is not null && source.Hopeful(found) is { } network
            ? new(source, network, context.Random.Next(), context.Worker) { Granted = found.OpenPresences }
            : null;
    }

    void Commit(HeuristicContext context)
    {
        strictTerm += strict is null ? 0 : strictTerm / 2;
        strict = TraderFor(source.Committed(stage, context.Best!, context.Random), context);
        canCommit = strict is not null;
        context.KeepGoing((long)WorkPerExtractedItem * (source.Model.Variables.Length + source.Model.Constraints.Length));
    }

    NetworkTrader? TraderFor(ModelNetwork? network, HeuristicContext context) =>
        network is null ? null : new(source, network, context.Random.Next(), context.Worker);
}
