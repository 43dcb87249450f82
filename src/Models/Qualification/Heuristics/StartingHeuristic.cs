using CpEngine.Extending;

namespace CpEngine.Models.Qualification;

/// <summary>Offers the plans of the paper's two starting heuristics, once.</summary>
internal sealed class StartingHeuristic(IntervalFormulation formulation) : Heuristic
{
    IEnumerator<Plan>? steps;
    Plan? latest;
    bool isDone;

    public override string Name => "starting plans";

    public static Codec Codec => Codec.OfHeuristic<StartingHeuristic>(
        "qualification.starting-plans",
        (writer, heuristic) => writer.Part(heuristic.Source),
        reader =>
        {
            var shared = reader.Part<IntervalFormulation>();
            return () => new(shared);
        });

    IntervalFormulation Source => formulation;

    public override void Run(HeuristicContext context)
    {
        var plant = formulation.Plant;
        if (steps is null && context.Worker == 0)
        {
            Offer(context, StartingPlans.SchedulingCentric(plant));
            steps = StartingPlans.QualificationCentric(plant).GetEnumerator();
        }

        while (!isDone && steps is not null && steps.MoveNext())
        {
            latest = steps.Current;
            if (!context.KeepGoing((long)plant.Jobs * plant.Families))
            {
                return;
            }
        }

        Offer(context, latest);
        (latest, isDone) = (null, true);
        context.Retire();
    }

    void Offer(HeuristicContext context, Plan? plan)
    {
        if (plan is not null)
        {
            context.Offer(formulation.ToAssignment(plan));
        }
    }
}
