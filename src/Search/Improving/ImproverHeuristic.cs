using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// The improver as the portfolio sees it: it offers its plans, and takes over better solutions from elsewhere.
/// </summary>
internal sealed class ImproverHeuristic(
    ModelSnapshot model, Lazy<(TaskSystem System, PlanTranslator Translator)?> read, double confidence) : Heuristic
{
    /// <summary>
    /// Checking an offer costs about this much for each rule and variable, so more is spent between offers.
    /// </summary>
    const int WorkPerOfferedItem = 40;

    /// <summary>Offers that lead nowhere cost a repair each, so they become rarer, by up to this factor.</summary>
    const int MostBackOff = 64;

    /// <summary>
    /// Times the cube of the number of modes, the work after which a small system has shown all that it has.
    /// </summary>
    const double WorkPerCubedMode = 100;

    /// <summary>The portfolio's units of work in one of the improver's, which is about one task timed.</summary>
    const int WorkRatio = 3;

    /// <summary>
    /// Its confidence while it builds, and the work after which that is halved if it has no valid plan.
    /// </summary>
    const double Lead = 100, Patience = 3e7;

    /// <summary>Its gains are rarer than the small ones of the engine, but on some shapes far larger.</summary>
    const double HomeAdvantage = 5;

    Improver? improver;
    Goal? goal;
    Solution? seen;
    Merit offered;
    int stage = -1;
    long work, nextOffer, backOff;
    double enough;

    public override string Name => "improver";

    /// <summary>
    /// It leads until it has built its plans. If none of them is valid, it slowly gives way to the tree search.
    /// </summary>
    internal override double Confidence => improver is not { IsBuilt: true } ? Lead
        : improver.Best.Merit.Excess > 0 ? 1 / (1 + (work / Patience))
        : improver.IsAtHome ? HomeAdvantage * confidence
        : confidence;

    /// <summary>The system is read by the first worker that gives the improver a turn.</summary>
    public static IEnumerable<Func<Heuristic>> For(ModelStructure structure, double confidence)
    {
        var read = new Lazy<(TaskSystem, PlanTranslator)?>(() => SystemReader.Read(structure));
        return structure.Model.Intervals.Length > 1 || structure.Resources.Count > 0
            ? [() => new ImproverHeuristic(structure.Model, read, confidence)]
            : [];
    }

    public override void Run(HeuristicContext context)
    {
        if (read.Value is not var (system, translator) || (stage == context.ObjectiveIndex && work > enough))
        {
            context.Retire();
            return;
        }

        if (stage != context.ObjectiveIndex)
        {
            BeginStage(system, context);
        }

        // A gain in this objective often brings one in an earlier objective, which no later offer may give back.
        for (var earlier = 0; earlier < stage; earlier++)
        {
            seen = goal!.Tighten(earlier, model.Objectives[earlier].Orient(context.CeilingOf(earlier))) ? null : seen;
        }

        Follow(system, translator, context.Best);
        for (var goesOn = true; goesOn;)
        {
            var step = improver!.Step();
            work += step;
            goesOn = context.KeepGoing(WorkRatio * step) && !(context.Best is null && HasNews && work >= nextOffer)
                && work <= enough;
        }

        improver!.Collect();
        if (HasNews && (work >= nextOffer || work > enough))
        {
            Offer(translator, context);
        }
    }

    bool HasNews => improver!.Best.Merit is { Excess: 0 } merit && merit.Beats(offered);

    void BeginStage(TaskSystem system, HeuristicContext context)
    {
        (stage, seen, offered, work, nextOffer, backOff) = (context.ObjectiveIndex, null, Merit.Worst, 0, 0, 1);
        goal = new(system, stage, earlier => model.Objectives[earlier].Orient(context.CeilingOf(earlier)));
        improver = new(system, goal, context.Random.Next());
        improver.Guide(context.Hint);
        enough =
            WorkPerCubedMode * PortableMath.Pow(system.Tasks.Sum(task => task.Modes.Length) + system.Choices.Length, 3);
    }

    /// <summary>Takes over a solution that is better than its own best plan.</summary>
    void Follow(TaskSystem system, PlanTranslator translator, Solution? best)
    {
        if (best is null || best == seen || goal!.Account < 0)
        {
            return;
        }

        seen = best;
        var cost = model.Objectives[stage].Orient(best[model.Objectives[stage].Expression]);
        offered = new(0, cost);
        if (offered.Beats(improver!.Best.Merit))
        {
            var plan = new Plan(system);
            translator.Read(best, system, plan);
            work += improver.Adopt(plan);
        }
    }

    void Offer(PlanTranslator translator, HeuristicContext context)
    {
        var values = translator.AllValues(improver!.Best.Plan);
        if (backOff > 1 && backOff % 4 != 0)
        {
            // The last offer failed, perhaps by a value that is no task's. The engine may find a better one.
            values = translator.TaskValues(improver.Best.Plan);
        }

        offered = improver.Best.Merit;
        var (before, hasGained) = (context.Best, context.Offer(new(model.Model, values)));
        backOff = hasGained || before != context.Best ? 1 : Math.Min(2 * backOff, MostBackOff);
        nextOffer = work + (backOff * WorkPerOfferedItem * (model.Variables.Length + model.Constraints.Length));
    }
}
