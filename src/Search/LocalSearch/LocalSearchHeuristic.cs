using CpEngine.Extending;

namespace CpEngine.LocalSearch;

/// <summary>
/// Runs a <see cref="NetworkSearch"/> on the network found in a model, and trades solutions with the other searches. The model may have
/// rules that the network lacks: then the engine repairs or rejects an offer, and the search goes on offering whatever beats the best
/// solution that the model has.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="networkFor">The network for an objective, given a solution in which the earlier ones are optimal.</param>
internal sealed class LocalSearchHeuristic(ModelSnapshot model, Func<int, Solution?, ModelNetwork?> networkFor) : Heuristic
{
    /// <summary>The searches' units of work in one of the portfolio's.</summary>
    const int WorkRatio = 2;

    /// <summary>Checking an offer costs about this much work for each variable, so at least as much is spent between offers.</summary>
    const int WorkPerOfferedVariable = 100;

    int stage = -1;
    ModelNetwork? found;
    NetworkSearch? search;
    Timetable? incumbent;
    Solution? seen;
    Score offered;
    long workSinceOffer, patience;
    bool hasBound;

    public override string Name => "local search";

    public override void Run(HeuristicContext context)
    {
        if (stage != context.ObjectiveIndex) Begin(context);
        if (found is null || search is null || (!found.IsGuided && context.Best is not null))
        {
            context.Retire();
            return;
        }

        if (context.Best is { } best && best != seen) Follow(best, evenIfWorse: false);
        for (bool goesOn = true; goesOn;)
        {
            long work = search.Step();
            workSinceOffer += work;
            goesOn = context.Continue(work / WorkRatio) && (offered != Score.Worst || !HasNews);
        }

        if (HasNews && (offered == Score.Worst || workSinceOffer >= patience)) Offer(context);
        if (!hasBound && !context.IsStopping) ReportBound(context);
    }

    bool HasNews => search!.Best.Score.Overrun == 0 && search.Best.Score.Beats(offered);

    void Begin(HeuristicContext context)
    {
        (stage, seen, offered) = (context.ObjectiveIndex, null, Score.Worst);
        found = networkFor(stage, context.Best);
        if (found is null) return;
        search = new(found.Network, context.Random.Next(), context.Worker);
        incumbent = new(found.Network.TaskCount);
        hasBound = false;
    }

    void Follow(Solution best, bool evenIfWorse)
    {
        found!.Translator.Read(seen = best, found.Network, incumbent!);
        offered = incumbent!.Score = found.Network.Evaluate(incumbent);
        if (evenIfWorse || offered.Beats(search!.Best.Score)) search!.Adopt(incumbent);
    }

    void Offer(HeuristicContext context)
    {
        var (network, translator) = (found!.Network, found.Translator);
        long[] values = translator.Complete(network, search!.Best);
        if (translator.HasOtherVariables && Checker.Accept(model, values) is null) values = translator.TaskValues(network, search.Best);

        offered = search.Best.Score;
        bool hasImproved = context.Offer(new(model.Model, values));
        if (context.Best is { } best) Follow(best, evenIfWorse: true);

        // Offers that lead nowhere cost a repair each, so they become rarer.
        long least = (long)WorkPerOfferedVariable * model.Variables.Length;
        (patience, workSinceOffer) = (hasImproved ? least : Math.Clamp(2 * patience, least, 64 * least), 0);
    }

    void ReportBound(HeuristicContext context)
    {
        hasBound = true;
        if (found!.CostBound() is { } bound && context.Objectives[stage] is var goal) context.ReportBound(goal.Expression, goal.Orient(bound));
    }
}
