using CpEngine.Extending;

namespace CpEngine.Models.Qualification;

/// <summary>
/// Runs <see cref="LeastFlowSearch"/> on the first worker, and reports what it proves. It knows nothing of side constraints,
/// but those only remove plans, so its bounds hold with them too.
/// </summary>
internal sealed class LeastFlowHeuristic(IntervalFormulation formulation) : Heuristic
{
    LeastFlowSearch? search;
    bool isProving;

    public override string Name => "counts first";

    public override bool IsProving => isProving;

    public static Codec Codec => Codec.OfHeuristic<LeastFlowHeuristic>(
        "qualification.counts-first",
        (writer, heuristic) => writer.Part(heuristic.Source),
        reader =>
        {
            var shared = reader.Part<IntervalFormulation>();
            CodecReading.Expect(LoadTable.Suits(shared.Plant), "The problem is too large for it.");
            return () => new(shared);
        });

    IntervalFormulation Source => formulation;

    public override void Run(HeuristicContext context)
    {
        var lossesFirst = formulation.PutsLossesFirst(context.Objectives);
        isProving = context.Worker == 0 && !lossesFirst;

        // With losses first it can only find a first plan, show that there is none, or bound the flow once the losses are settled.
        if (context.Worker > 0 || (context.Best is not null && context.ObjectiveIndex == 0 && lossesFirst))
        {
            context.Retire();
            return;
        }

        search ??= new LeastFlowSearch(formulation.Plant);
        search.Consider(context.Best?[formulation.Flow] ?? long.MaxValue);
        do
        {
            search.Run(WorkBudget.Slice);
        }
        while (!search.IsFinished && context.KeepGoing(WorkBudget.SliceInEngineUnits));

        if (search.Best is { } plan)
        {
            context.Offer(formulation.ToAssignment(plan));
        }

        if (context.Objectives.ElementAtOrDefault(context.ObjectiveIndex) is { IsMaximized: false, Expression: var objective })
        {
            Report(context, objective, search);
        }

        if (search.IsFinished)
        {
            context.Retire();
        }
    }

    void Report(HeuristicContext context, Expr objective, LeastFlowSearch result)
    {
        if (result is { IsFinished: true, Best: null })
        {
            context.ReportBound(objective, objective.UpperBound + 1);
        }
        else if (objective.Equals(formulation.Flow) || objective.Equals(formulation.LossesFirst))
        {
            context.ReportBound(objective, result.FlowBound);
        }
        else if (objective.Equals(formulation.FlowFirst))
        {
            context.ReportBound(objective, (formulation.FlowWeight * result.FlowBound) + result.LossBound);
        }
        else if (objective.Equals(formulation.Losses) && IsFlowSettledAt(context, result.FlowBound))
        {
            context.ReportBound(objective, result.LossBound);
        }
    }

    bool IsFlowSettledAt(HeuristicContext context, long flow) =>
        context.Objectives.Take(context.ObjectiveIndex).Any(earlier => earlier.Expression.Equals(formulation.Flow))
        && context.Best?[formulation.Flow] == flow;
}
