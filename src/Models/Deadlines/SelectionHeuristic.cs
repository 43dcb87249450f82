using CpEngine.Extending;

namespace CpEngine.Models.Deadlines;

/// <summary>Runs the <see cref="SelectionSearch"/>. Further constraints can only lower the profit, so its bound holds under any.</summary>
/// <param name="model">The model.</param>
/// <param name="jobs">The jobs.</param>
/// <param name="runs">Whether the job at each position is chosen.</param>
/// <param name="profit">The profit of the chosen jobs.</param>
internal sealed class SelectionHeuristic(Model model, SortedJobs jobs, BoolVar[] runs, Expr profit) : Heuristic
{
    /// <summary>About a millisecond: a partial selection is one of the engine's units of work.</summary>
    const long Slice = 100_000;

    SelectionSearch? search;
    long offered = -1;

    public override bool IsProving => true;

    public override bool HeedsCeilings => true;

    public override void Run(HeuristicContext context)
    {
        var objective = context.Objectives.ElementAtOrDefault(context.ObjectiveIndex);
        if (context.Worker != 0 || (objective is not null && !(objective.IsMaximized && objective.Expression.Equals(profit))))
        {
            context.Retire();
            return;
        }

        search ??= new SelectionSearch(jobs);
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

        context.ReportBound(profit, search.Bound);
        if (search.IsFinished)
        {
            context.Retire();
        }
    }

    Assignment ToAssignment(bool[] selected)
    {
        var assignment = new Assignment(model);
        for (var j = 0; j < runs.Length; j++)
        {
            assignment.Set(runs[j], selected[j]);
        }

        return assignment;
    }
}
