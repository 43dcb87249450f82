using CpEngine.Extending;

namespace CpEngine.LocalSearch;

/// <summary>
/// Runs a <see cref="NetworkSearch"/> on one network found in a model, and trades solutions with the other searches. Where the model has
/// rules that the network lacks, the engine repairs or rejects an offer, and the search goes on offering whatever beats the model's best.
/// </summary>
internal sealed class NetworkTrader(NetworkSource source, ModelNetwork found, int seed, int variant)
{
    /// <summary>The searches' units of work in one of the portfolio's.</summary>
    const int WorkRatio = 2;

    /// <summary>The overhead of a step, which is most of its cost in a tiny network.</summary>
    const int WorkPerStep = 50;

    /// <summary>The portfolio reads the clock at each report, so steps are reported in batches of this much work.</summary>
    const int WorkPerReport = 10_000;

    /// <summary>Times the cube of the number of modes, the work after which a small network has shown all that it has.</summary>
    const double WorkPerCubedMode = 300;

    /// <summary>Checking an offer costs about this much work for each variable, so at least as much is spent between offers.</summary>
    const int WorkPerOfferedVariable = 100;

    /// <summary>Offers that lead nowhere cost a repair each, so they become rarer, by up to this factor.</summary>
    const int MostBackOff = 64;

    /// <summary>In a model of more variables and constraints, one repair would take a good part of a second.</summary>
    const int MostRepairedItems = 5_000;

    readonly ModelSnapshot model = source.Model;
    readonly NetworkSearch search = new(found.Network, seed, variant, source.Stop);
    readonly Timetable incumbent = new(found.Network.TaskCount);
    Solution? seen;
    Score offered = Score.Worst;
    long nextOffer, backOff = 1;

    public ModelNetwork Found => found;

    /// <summary>The work of the search so far.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the latest offer gave the model a solution as good as the timetable, or there has been none.</summary>
    public bool IsRealistic { get; private set; } = true;

    /// <summary>Whether so many offers in a row have come to nothing that the network must miss what matters.</summary>
    public bool IsAstray => backOff == MostBackOff && !found.IsWhole;

    /// <summary>
    /// Whether its offers are worth the engine's repair, once the model has a solution from elsewhere.
    /// </summary>
    public bool CanRepair => found.IsWhole || model.Variables.Length + model.Constraints.Length <= MostRepairedItems;

    /// <summary>Whether it has no search left, or further turns would only delay the proof of a small model.</summary>
    public bool IsSpent =>
        search.IsDone || Work > WorkPerCubedMode * PortableMath.Pow(Math.Max(1, found.Network.Modes.Length), 3);

    bool HasNews => search.Best.Score.Overrun == 0 && search.Best.Score.Beats(offered);

    public void Run(HeuristicContext context)
    {
        if (context.Best is { } best && best != seen)
        {
            Follow(best, evenIfWorse: false);
        }

        // The first timetable of all is offered at once.
        for (bool goesOn = true; goesOn;)
        {
            long before = Work;
            do
            {
                Work += search.Step() + WorkPerStep;
            }
            while (Work - before < WorkPerReport && offered != Score.Worst);
            goesOn = context.KeepGoing((Work - before) / WorkRatio) && !(offered == Score.Worst && HasNews) && !IsSpent;
        }

        if (HasNews && (Work >= nextOffer || IsSpent))
        {
            Offer(context);
        }
    }

    void Follow(Solution best, bool evenIfWorse)
    {
        seen = best;
        found.Translator.Read(best, found.Network, incumbent);
        offered = incumbent.Score = found.Network.Evaluate(incumbent);
        if (evenIfWorse || offered.Beats(search.Best.Score))
        {
            search.Adopt(incumbent);
        }
    }

    void Offer(HeuristicContext context)
    {
        var (network, translator) = (found.Network, found.Translator);
        long[] values = translator.Complete(network, search.Best);
        bool mayRepair = CanRepair || context.Best is null;
        bool isBroken = (translator.HasOtherVariables || !mayRepair) && Checker.Accept(model, values) is null;
        values = isBroken ? translator.TaskValues(network, search.Best) : values;
        var promised = offered = search.Best.Score;
        bool hasGained = (mayRepair || !isBroken) && context.Offer(new(model.Model, values));
        backOff = hasGained ? 1 : isBroken && !mayRepair ? MostBackOff : Math.Min(2 * backOff, MostBackOff);
        nextOffer = Work + (backOff * WorkPerOfferedVariable * model.Variables.Length);
        if (context.Best is { } best)
        {
            Follow(best, evenIfWorse: true);
        }

        IsRealistic = context.Best is not null && !promised.Beats(offered);
    }
}
