using CpEngine.Excerpts;
using CpEngine.Portfolio;
using CpEngine.Solving;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Neighbourhoods;

/// <summary>
/// Large-neighbourhood search on a state of the whole model, for models without tasks. Each move pins most variables of
/// one family to their values in the best solution, and leaves all others open.
/// </summary>
/// <remarks>
/// An excerpt keeps whatever it does not free, so it cannot change a route if the arrival times further on would have
/// to follow. Here they do. Which family holds the real decisions is not known: the gains tell.
/// </remarks>
internal sealed class PinningSearch(Worker worker) : Strategy(worker, "pinning search")
{
    const int FirstSize = 8;

    /// <summary>A family has at least so many variables, and only so many of the largest are tried.</summary>
    const int SmallestFamily = 8, MostFamilies = 4;

    /// <summary>Most models are solved before its share comes to this, and so never pay for it.</summary>
    const long HeadStartOfOthers = 2 * Scheduler.TurnWork;

    /// <summary>More than that of a tree search which is far from its proof, and little beside any other.</summary>
    const double LastingHope = 0.06;

    MoveSelector<Kind>? selector;
    Solution? followed;

    enum Shape
    {
        /// <summary>Any variables are freed.</summary>
        Scattered,

        /// <summary>Those of a few runs in the order of creation, which often is that of time or place.</summary>
        Runs,

        /// <summary>Those that have one of a few values, such as the items of some bins.</summary>
        Values,
    }

    public override long SetupWork =>
        Search is null ? HeadStartOfOthers + SetupEstimates.Build(Worker.Structure) : 0;

    public override bool IsReady(Standing standing) =>
        Worker.Model is { Intervals.Length: 0, Variables.Length: >= SmallestFamily }
        && standing is { Best: not null, IsFinished: false } && !Worker.HasLargeStates;

    public override double Hope(Standing standing) => LastingHope * Math.Sqrt(Account.Patience);

    public override void Run(long budget)
    {
        Search ??= new(WorkerModel.Build(Worker.Model, Worker.Stop), new(), Worker.Random);
        selector ??= new(Kinds(Worker.Structure), FirstSize, Worker.Model.Variables.Length);
        var limit = Work + budget;
        while (Work < limit && !Worker.Stop.IsRaised && Worker.Standing is { IsFinished: false } standing)
        {
            var (before, (kind, size)) = (Work, selector.Next());
            var (found, wasExhausted) = Move(Search, standing, Pinned(kind, size, standing.Best!));
            var objective = Worker.Model.Objectives[standing.Stage];
            var gain = found is not null && Offer(found)
                ? (double)standing.Costs[standing.Stage] - objective.Orient(found[objective.Expression])
                : 0;
            selector.Record(wasExhausted, gain, Work - before);
        }
    }

    /// <summary>A family is the variables with the same bounds that no equation computes, or else all of those.</summary>
    static IEnumerable<Kind> Kinds(ModelStructure structure)
    {
        var rules = structure.Rules.Select(rule => rule.Constraint).ToArray();
        var free = Definitions.InOrder(structure.Model.Variables, rules)
            .Where(entry => entry.Definition is null && entry.Variable.Min < entry.Variable.Max)
            .Select(entry => entry.Variable).OrderBy(variable => variable.Index).ToArray();
        return free.GroupBy(variable => (variable.Min, variable.Max)).Select(family => family.ToArray())
            .Where(family => family.Length >= SmallestFamily && family.Length < free.Length)
            .OrderByDescending(family => family.Length).Take(MostFamilies).Append(free)
            .SelectMany(_ => Enum.GetValues<Shape>(), (family, shape) => new Kind(family, shape));
    }

    /// <summary>All of a family but so many.</summary>
    IEnumerable<VariableInfo> Pinned(Kind kind, int size, Solution best)
    {
        var (order, random) = ((VariableInfo[])[.. kind.Family], Worker.Random);
        AddWork(BriefSearch.Step / 50 + (10L * order.Length));
        if (kind.Shape == Shape.Runs)
        {
            var (length, offset) = (1 + (size / random.Next(1, 4)), random.Next(Math.Max(1, order.Length)));
            var runs = order[offset..].Concat(order[..offset]).Chunk(length).ToArray();
            random.Shuffle(runs);
            return runs.SelectMany(run => run).Skip(size);
        }

        random.Shuffle(order);
        if (kind.Shape == Shape.Values)
        {
            var groups = order.GroupBy(variable => best.Values[variable.Index]).ToArray();
            random.Shuffle(groups);
            return groups.SelectMany(group => group).Skip(size);
        }

        return order.Skip(size);
    }

    (Solution? Solution, bool WasExhausted) Move(TreeSearch search, Standing standing, IEnumerable<VariableInfo> pinned)
    {
        var best = standing.Best!;
        if (best != followed)
        {
            search.Follow((followed = best).Values);
        }

        if (!search.OpenScope())
        {
            return (null, true);
        }

        for (var stage = 0; stage <= standing.Stage; stage++)
        {
            var most = stage == standing.Stage ? standing.Costs[stage] - 1 : standing.Ceiling(stage);
            search.Require(search.Model.Costs[stage].AtMost(most));
        }

        foreach (var variable in pinned.Where(variable => !best.IsAbsent(variable)))
        {
            search.Require(variable.Variable.AtLeast(best.Values[variable.Index]));
            search.Require(variable.Variable.AtMost(best.Values[variable.Index]));
        }

        var result = BriefSearch.Run(search, standing.Stage);
        search.CloseScope();
        return result;
    }

    sealed record Kind(VariableInfo[] Family, Shape Shape);
}
