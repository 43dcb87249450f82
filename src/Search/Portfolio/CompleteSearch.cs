using CpEngine.Extending;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Portfolio;

/// <summary>
/// A tree search on a state of the whole model. It looks for a solution better than the best until there is none, so
/// what its root says of the cost is a bound.
/// </summary>
internal abstract class CompleteSearch(Worker worker, string name) : Strategy(worker, name)
{
    readonly ObjectiveProbe probe = new();

    /// <summary>
    /// The costs that the search last took as the ones to beat. Each new solution brings a new array.
    /// </summary>
    long[]? followed;

    /// <summary>Its claim to effort is its <see cref="Strategy.Hope"/>.</summary>
    public override double Prior => 0;

    /// <summary>The position of the objective that it works on.</summary>
    protected int Stage { get; private set; } = -1;

    /// <summary>Lets go of its state. Each objective needs a new one, since a proof uses one up.</summary>
    protected void Begin(int stage)
    {
        DropSearch();
        Stage = stage;
    }

    /// <summary>Takes a new state, and puts a search on it.</summary>
    protected TreeSearch Adopt(WorkerModel model, SearchStyle style, Standing standing)
    {
        model.KeepEarlierCosts(standing, Stage);
        followed = null;
        return Search = new(model, style with { Stage = Stage }, Worker.Random);
    }

    /// <summary>Searches for a turn, offers what it finds, and reports its bound.</summary>
    protected void Explore(TreeSearch search, long budget)
    {
        var limit = search.Model.State.Trail.Work + budget;
        var outcome = Outcome.Paused;
        do
        {
            if (!TakeNews(search, outcome == Outcome.Restarted))
            {
                return;
            }

            outcome = Advance(search, limit);
            if (outcome == Outcome.Solution)
            {
                Take(search);
            }
        }
        while (outcome is Outcome.Solution or Outcome.Restarted);

        ReportBound(Stage, outcome == Outcome.Exhausted ? long.MaxValue : search.Model.RootBound(Stage));
    }

    /// <inheritdoc cref="TreeSearch.Run"/>
    protected virtual Outcome Advance(TreeSearch search, long workLimit) => search.Run(workLimit);

    /// <summary>Offers the solution that the search has just found.</summary>
    protected virtual void Take(TreeSearch search)
    {
        var before = Worker.Standing;
        if (Offer(search.Solution!))
        {
            var isFirst = before.Best is null || before.Costs.Length == 0;
            probe.NoteGain(isFirst ? 0 : before.Costs[Stage] - Worker.Standing.Costs[Stage]);
        }

        if (!Worker.Options.Learning || Worker.Standing.Costs == followed)
        {
            search.SkipSolution();
        }
    }

    /// <summary>Makes the search beat the best solution, and then steers it.</summary>
    /// <returns>False if the stage is over.</returns>
    protected virtual bool TakeNews(TreeSearch search, bool hasRestarted)
    {
        var standing = Worker.Standing;
        if (standing.IsFinished || standing.Stage != Stage || Worker.Stop.IsRaised)
        {
            return false;
        }

        var isNew = standing.Best is not null && standing.Costs != followed;
        if (isNew)
        {
            followed = standing.Costs;
            search.Follow(standing.Best!.Values);

            // Without learning only the last bound is kept. A solution above a ceiling is then refused and skipped.
            for (var earlier = 0; earlier < Stage && Worker.IsAhead; earlier++)
            {
                search.Require(search.Model.Costs[earlier].AtMost(standing.Ceiling(earlier)));
            }

            search.Require(search.Model.Costs[Stage].AtMost(standing.Costs[Stage] - 1));
        }

        if (isNew || hasRestarted)
        {
            Steer(search, standing, isNew);
        }

        return true;
    }

    /// <summary>Sets the course for the next run, after a restart or a new best solution.</summary>
    protected virtual void Steer(TreeSearch search, Standing standing, bool isNew)
    {
    }

    /// <summary>Trades bounds with the other strategies, and chooses the cost that the next run aims at.</summary>
    protected void Aim(TreeSearch search, Standing standing, bool isNew)
    {
        var (cost, own) = (search.Model.Costs[Stage], search.Model.RootBound(Stage));
        var bound = Math.Max(standing.Bounds[Stage], own);
        ReportBound(Stage, own);
        search.Require(cost.AtLeast(bound));
        search.Probe = standing.Best is null ? Literal.True : probe.Next(cost, bound, standing.Costs[Stage], isNew);
    }
}
