using CpEngine.Extending;

namespace CpEngine.Models.Charging;

/// <summary>Runs a <see cref="CapacitySearch"/> in turns with the engine's exact search, and trades schedules and the bound with it.</summary>
internal sealed class CapacityHeuristic(CapacityEncoding encoding) : Heuristic
{
    CapacitySearch? search;
    IEnumerator<long>? steps;
    Solution? seen;
    long[]? shared;

    public override string Name => "capacity search";

    public override void Run(HeuristicContext context)
    {
        if (context.Objectives.Count == 0 || !context.Objectives[context.ObjectiveIndex].Expression.Equals(encoding.Tardiness))
        {
            context.Retire();
            return;
        }

        search ??= new(encoding.Jobs, new Random(context.Random.Next()));
        steps ??= search.Steps().GetEnumerator();
        if (context.Best is { } best && best != seen)
        {
            search.Consider(encoding.Read(seen = best));
            shared = search.Best;
        }

        bool hasMore;
        do
        {
            hasMore = steps.MoveNext();
        }
        while (hasMore && context.Continue(steps.Current) && (shared is not null || search.Best is null));

        context.ReportBound(encoding.Tardiness, encoding.FixedTardiness + search.Bound);
        if (search.Best != shared)
        {
            var candidate = new Assignment(encoding.Model);
            encoding.Write([.. shared = search.Best!], candidate);
            context.Offer(candidate);
        }

        if (!hasMore)
        {
            context.Retire();
        }
    }
}
