using CpEngine.Portfolio;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Neighbourhoods;

/// <summary>Turns a heuristic's offer, or a user's start, into a solution. It takes no turns of its own.</summary>
/// <remarks>Its engine state has no bound on the cost at the root, so it can complete values of any quality.</remarks>
internal sealed class Repairer(Worker worker) : Strategy(worker, "neighbourhood search")
{
    /// <summary>An attempt gets this much extra work for each variable, since all have to be fixed.</summary>
    const long WorkPerVariable = 10_000;

    public override bool IsReady(Standing standing) => false;

    public override void Run(long budget) => throw new InvalidOperationException("A repair is only run on request.");

    /// <summary>
    /// Completes partial values, keeping all that are given. Failing that, it searches briefly near them for a better
    /// solution than the best, if it may.
    /// </summary>
    public Solution? Repair(long[] values, Strategy payer, bool maySearch)
    {
        var before = Work;
        Search ??= new(WorkerModel.Build(Worker.Model, Worker.Stop), new() { IsGreedy = true }, Worker.Random);
        var search = Search;
        search.Follow(values, keepsTimes: true);
        var solution = Attempt(search, () => Pin(search, values))
            ?? (maySearch ? Attempt(search, () => BriefSearch.RequireBetter(search, Worker.Standing)) : null);
        var spent = Work - before;
        AddWork(-spent);
        payer.AddWork(spent);
        return solution;
    }

    void Pin(TreeSearch search, long[] values) => BriefSearch.Pin(
        search, Worker.Model.Variables.Where(variable => values[variable.Index] != Assignment.Unset), values);

    /// <summary>Searches briefly within a scope that <paramref name="restrict"/> fills.</summary>
    Solution? Attempt(TreeSearch search, Action restrict)
    {
        if (!search.OpenScope())
        {
            AddWork(BriefSearch.Step);
            return null;
        }

        restrict();
        var (solution, _) = BriefSearch.Run(search, stage: null, WorkPerVariable * Worker.Model.Variables.Length);
        search.CloseScope();
        return solution;
    }
}
