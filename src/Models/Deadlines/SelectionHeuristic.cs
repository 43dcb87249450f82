using CpEngine.Extending;

namespace CpEngine.Models.Deadlines;

/// <summary>Runs the <see cref="SelectionSearch"/>. Further constraints can only lower the profit, so its bound holds under any.</summary>
/// <param name="model">The model.</param>
/// <param name="rule">The jobs, whether each is chosen, and their profit.</param>
internal sealed class SelectionHeuristic(Model model, OnTimeProfit rule) : Heuristic
{
    /// <summary>About a millisecond: a partial selection is one of the engine's units of work.</summary>
    const long Slice = 100_000;

    SelectionSearch? search;
    long offered = -1;

    public override bool IsProving => true;

    public override bool HeedsCeilings => true;

    public static Codec Codec => Codec.OfHeuristic<SelectionHeuristic>(
        "deadlines.selection",
        (writer, heuristic) => writer.Part(heuristic.Source),
        reader =>
        {
            var (owner, shared) = (reader.Model, reader.Part<OnTimeProfit>());
            return () => new(owner, shared);
        });

    OnTimeProfit Source => rule;

    public override void Run(HeuristicContext context)
    {
        var objective = context.Objectives.ElementAtOrDefault(context.ObjectiveIndex);
        if (context.Worker != 0
            || (objective is not null && !(objective.IsMaximized && objective.Expression.Equals(rule.Profit))))
        {
            context.Retire();
            return;
        }

        search ??= new SelectionSearch(rule.Jobs);
        do
        {
            search.Run(Slice);
        }
        while (!search.IsFinished && context.KeepGoing(Slice));

        if (search.BestProfit > offered)
        {
            offered = search.BestProfit;
            context.Offer(ToAssignment(search.Best));
        }

        context.ReportBound(rule.Profit, search.Bound);
        if (search.IsFinished)
        {
            context.Retire();
        }
    }

    Assignment ToAssignment(bool[] selected)
    {
        var assignment = new Assignment(model);
        for (var j = 0; j < rule.Runs.Count; j++)
        {
            assignment.Set(rule.Runs[j], selected[j]);
        }

        return assignment;
    }
}
