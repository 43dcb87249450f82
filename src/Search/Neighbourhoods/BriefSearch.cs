using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Neighbourhoods;

/// <summary>The short tree search of one move.</summary>
internal static class BriefSearch
{
    /// <summary>It checks its count of conflicts after this much work.</summary>
    public const int Step = 50_000;

    /// <summary>It gives up after this many conflicts.</summary>
    const int MostConflicts = 100;

    /// <summary>Or after this much work, and any extra that the caller grants.</summary>
    const long MostWork = 2_000_000;

    /// <summary>Given a stage, it goes on after a solution, and bisects on that cost.</summary>
    public static (Solution? Solution, bool WasExhausted) Run(TreeSearch search, int? stage, long extraWork = 0)
    {
        var state = search.Model.State;
        var (workLimit, conflictLimit) = (state.Trail.Work + MostWork + extraWork, search.Conflicts + MostConflicts);
        var (outcome, found) = (Outcome.Paused, (Solution?)null);
        while (outcome != Outcome.Exhausted && search.Conflicts < conflictLimit && state.Trail.Work < workLimit && !state.Stop.IsRaised)
        {
            outcome = search.Run(state.Trail.Work + Step);
            found = outcome == Outcome.Solution ? search.Solution : found;
            if (found is not null && stage is null)
            {
                break;
            }

            if (found is not null && outcome is (Outcome.Solution or Outcome.Restarted))
            {
                Bisect(search, stage!.Value, found);
            }
        }

        return (found, outcome == Outcome.Exhausted);
    }

    /// <summary>Gives variables their values, until the search's scope is closed.</summary>
    public static void Pin(TreeSearch search, IEnumerable<VariableInfo> variables, long[] values)
    {
        foreach (var variable in variables)
        {
            search.Require(variable.Variable.AtLeast(values[variable.Index]));
            search.Require(variable.Variable.AtMost(values[variable.Index]));
        }
    }

    /// <summary>Requires the cost in hand to beat the best, if any, and earlier ones to keep their ceilings.</summary>
    public static void RequireBetter(TreeSearch search, Standing standing)
    {
        for (var stage = 0; standing is { Best: not null, IsFinished: false } && stage <= standing.Stage; stage++)
        {
            var most = stage == standing.Stage ? standing.Costs[stage] - 1 : standing.Ceiling(stage);
            search.Require(search.Model.Costs[stage].AtMost(most));
        }
    }

    static void Bisect(TreeSearch search, int stage, Solution found)
    {
        var (objective, cost) = (search.Model.Model.Objectives[stage], search.Model.Costs[stage]);
        var value = objective.Orient(found[objective.Expression]);
        search.Require(cost.AtMost(value - 1));
        search.Probe = cost.AtMost(value - 1 - ((value - search.Model.Setup.Min(cost)) / 2));
    }
}
