using CpEngine.Extending;

namespace CpEngine.Models.Charging;

/// <summary>
/// Runs a <see cref="CapacitySearch"/> in turns with the engine's exact search, and trades schedules and the bound with it.
/// </summary>
internal sealed class CapacityHeuristic(CapacityEncoding encoding) : Heuristic
{
    /// <summary>On up to this many jobs the exact search has a fair chance, and is not kept waiting.</summary>
    const int FewJobs = 20;

    CapacitySearch? search;
    IEnumerator<long>? steps;
    Solution? seen;
    long[]? shared;
    bool wasRefused;

    public override string Name => "capacity search";

    /// <summary>
    /// It closes the gap from both sides, but a cooling shows its gain only at the end. Rules of the user's can spoil that.
    /// </summary>
    public override bool IsProving => encoding.Jobs.Count > FewJobs && !wasRefused && search is not { IsGrowing: false };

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
        while (hasMore && context.KeepGoing(steps.Current) && (shared is not null || search.Best is null));

        context.ReportBound(encoding.Tardiness, encoding.FixedTardiness + search.Bound);
        if (search.Best != shared)
        {
            var candidate = new Assignment(encoding.Model);
            encoding.Write([.. shared = search.Best!], candidate);
            wasRefused |= !context.Offer(candidate) && !context.IsStopping
                && !(context.Best?[encoding.Tardiness] <= encoding.FixedTardiness + search.BestTardiness);
        }

        if (!hasMore)
        {
            context.Retire();
        }
    }
}
