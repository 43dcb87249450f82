using CpEngine.Excerpts;
using CpEngine.Portfolio;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Neighbourhoods;

/// <summary>
/// Large-neighbourhood search on a state of the whole model, for models without tasks. Each move pins most of the
/// <see cref="Decisions"/> to their values in the best solution, and leaves all other variables open.
/// </summary>
/// <remarks>
/// An excerpt keeps whatever it does not free, so it cannot change a route if the arrival times further on would have
/// to follow. Here they do.
/// </remarks>
internal sealed class PinningSearch(Worker worker) : Strategy(worker, "pinning search")
{
    const int FirstSize = 8;

    /// <summary>Most models are solved before its share comes to this, and so never pay for it.</summary>
    const long HeadStartOfOthers = 10 * Scheduler.TurnWork;

    const double TrialWork = 10 * Scheduler.TurnWork, TrialHope = 0.4;

    /// <summary>More than that of a tree search which is far from its proof, and little beside any other.</summary>
    const double LastingHope = 0.06;

    /// <summary>The work of a move that its state does not count, for each decision.</summary>
    const long WorkPerDecision = 20;

    MoveSelector<Shape>? selector;
    VariableInfo[] decisions = [];
    Solution? followed;
    long setupWork;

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
        Worker.Model is { Intervals.Length: 0, Variables.Length: > FirstSize }
        && standing is { Best: not null, IsFinished: false } && !Worker.HasLargeStates;

    public override double Hope(Standing standing)
    {
        var age = (Work - setupWork) / (TrialWork + setupWork);
        return Math.Max(TrialHope / (1 + (age * age)), LastingHope * Math.Sqrt(Account.Patience));
    }

    public override void Run(long budget)
    {
        var limit = Work + budget;
        while (Work < limit && !Worker.Stop.IsRaised && Worker.Standing is { IsFinished: false } standing)
        {
            if (Search is null || selector is null)
            {
                Search = new(WorkerModel.Build(Worker.Model, Worker.Stop), new(), Worker.Random);
                decisions = Decisions.Of(Worker.Structure, Search, standing);
                (selector, setupWork) = (new(Enum.GetValues<Shape>(), FirstSize, decisions.Length), Work);
            }
            else
            {
                Move(Search, selector, standing);
            }
        }
    }

    void Move(TreeSearch search, MoveSelector<Shape> moves, Standing standing)
    {
        var (work, conflicts, best, (shape, size)) = (Work, search.Conflicts, standing.Best!, moves.Next());
        AddWork(WorkPerDecision * (FirstSize + decisions.Length));
        if (best != followed)
        {
            search.Follow((followed = best).Values);
        }

        if (!search.OpenScope())
        {
            return;
        }

        Decisions.Pin(search, Shuffled(shape, size, best).Skip(size), best);
        BriefSearch.RequireBetter(search, standing);
        var (found, wasExhausted) = BriefSearch.Run(search, standing.Stage);
        search.CloseScope();
        var objective = Worker.Model.Objectives[standing.Stage];
        var gain = found is not null && Offer(found)
            ? (double)standing.Costs[standing.Stage] - objective.Orient(found[objective.Expression])
            : 0;
        moves.Record(wasExhausted, gain, Work - work);
        if (wasExhausted && found is null && search.Conflicts <= conflicts + 1)
        {
            moves.Widen();
        }
    }

    /// <summary>The decisions, with those first that a move is to free.</summary>
    IEnumerable<VariableInfo> Shuffled(Shape shape, int size, Solution best)
    {
        var (random, offset) = (Worker.Random, Worker.Random.Next(decisions.Length));
        VariableInfo[] turned = [.. decisions[offset..], .. decisions[..offset]];
        VariableInfo[][] groups = shape == Shape.Values
            ? [.. turned.GroupBy(variable => best.Values[variable.Index]).Select(group => group.ToArray())]
            : [.. turned.Chunk(shape == Shape.Runs ? 1 + (size / random.Next(1, 4)) : 1)];
        random.Shuffle(groups);
        Array.ForEach(groups, random.Shuffle);
        return groups.SelectMany(group => group);
    }
}
