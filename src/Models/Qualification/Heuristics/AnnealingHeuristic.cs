using CpEngine.Extending;

namespace CpEngine.Models.Qualification;

/// <summary>Runs <see cref="Annealing"/> in turns, and trades plans with the rest of the search.</summary>
internal sealed class AnnealingHeuristic(IntervalFormulation formulation) : Heuristic
{
    readonly WorkBudget budget = new();
    Annealing? annealing;
    Solution? seen;
    Plan? offered;

    public override string Name => "annealing";

    public override bool HeedsCeilings => true;

    public static Codec Codec => Codec.OfHeuristic<AnnealingHeuristic>(
        "qualification.annealing",
        (writer, heuristic) => writer.Part(heuristic.Source),
        reader =>
        {
            var shared = reader.Part<IntervalFormulation>();
            return () => new(shared);
        });

    IntervalFormulation Source => formulation;

    public override void Run(HeuristicContext context)
    {
        var lossesFirst = formulation.PutsLossesFirst(context.Objectives);
        annealing ??= new Annealing(formulation.Plant, lossesFirst, context.Random.Next());
        if (context.Best is { } best && best != seen)
        {
            annealing.Consider(formulation.ToPlan(seen = best, lossesFirst));
        }

        do
        {
            budget.Grant(WorkBudget.Slice);
            annealing.Run(budget);
        }
        while (context.KeepGoing(WorkBudget.SliceInEngineUnits));

        if (annealing.Best is { } plan && !ReferenceEquals(plan, offered))
        {
            context.Offer(formulation.ToAssignment(offered = plan));
        }
    }
}
