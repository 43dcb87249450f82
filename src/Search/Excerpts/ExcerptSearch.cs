using CpEngine.Extending;
using CpEngine.Neighbourhoods;
using CpEngine.Portfolio;
using CpEngine.Propagators;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Excerpts;

/// <summary>
/// Large-neighbourhood search. Each move cuts a small model from a good solution, searches it on an engine state of its
/// own, and pastes the result back, so that it costs in proportion to what it frees.
/// </summary>
/// <remarks>
/// Where a move cannot lower the cost, it draws its tasks forward instead. Moves then follow each other through time, which carries the
/// room gained to where it counts.
/// </remarks>
internal sealed class ExcerptSearch(Worker worker) : Strategy(worker, "excerpt search")
{
    const int FirstSize = 10;
    const int LargestSize = 1000;

    /// <summary>The work of setting up an engine state, which that does not count: a fixed part, and one for each precedence.</summary>
    const int WorkPerMove = 8_000, WorkPerPrecedence = 10;

    /// <summary>After each such number of fruitless moves, one draws tasks forward even though it could lower the cost.</summary>
    const int ForwardPeriod = 3;

    /// <summary>The work of indexing the model and of the first trade, for each variable.</summary>
    const int IndexWork = 250;

    /// <summary>With more variables, its tools take as much memory as a large engine state.</summary>
    const int MostVariablesForAll = 700_000;

    Tools? tools;
    int fruitless;
    long gains;

    /// <summary>Its first turn only indexes the model.</summary>
    public override long SetupWork => tools is null ? IndexWork * Worker.Model.Variables.LongLength : 0;

    public override bool IsLastResort =>
        tools is null && Worker.Model.Variables.Length > MostVariablesForAll && !Worker.AffordsWholeStates;

    /// <summary>Gains count at once, though they are offered later.</summary>
    public override long Improvements => gains;

    public override bool IsReady(Standing standing) =>
        standing.Best is not null && Worker.Model is { Variables.Length: > 0, BoundsOf: null };

    public override void Run(long budget)
    {
        var limit = Work + budget;
        if (tools is null)
        {
            tools = new(Worker, this);
            return;
        }

        while (Work < limit && !Worker.Stop.IsRaised && Worker.Standing is { IsFinished: false } standing)
        {
            if (tools.Draft.Trade(standing) is { } solution)
            {
                tools.Chooser.Follow(solution);
            }

            var (before, (kind, size)) = (Work, tools.Selector.Next());
            tools.Chooser.Choose(kind, size, tools.Objectives[standing.Stage]);
            var (gain, wasExhausted) = Move(tools, standing.Stage);
            AddWork(tools.Excerpt.Work);
            tools.Excerpt.Work = 0;
            tools.Selector.Record(wasExhausted, gain, Work - before);
            (fruitless, gains) = gain > 0 ? (0, gains + 1) : (fruitless + 1, gains);
        }
    }

    (long Gain, bool WasExhausted) Move(Tools tools, int stage)
    {
        AddWork(WorkPerMove);
        var objectives = tools.Objectives[..(stage + 1)];
        Array.ForEach(objectives, objective => Array.ForEach(objective.Totals, tools.Selection.AddAlone));
        if (!tools.Cutter.Cut(tools.Draft.Values, tools.Chooser.Window))
        {
            tools.Chooser.Jump();
            return (0, false);
        }

        var costs = objectives.Select(objective => objective.In(tools.Excerpt)).OfType<Expr>().ToList();
        var origin = tools.Cutter.Origin();
        if (costs.Count <= stage)
        {
            tools.Chooser.Jump();
            return (0, false);
        }

        if ((costs[stage].LowerBound >= origin[costs[stage]] || fruitless % ForwardPeriod == ForwardPeriod - 1)
            && Expr.Sum(tools.Excerpt.Intervals.Select(task => task.EndOr(0))) is { Facts: { Owner: not null, MayOverflow: false } } ends)
        {
            costs.Add(ends);
        }

        // Tolerances are spent on gains, and not on drawing tasks forward.
        var room = costs.Count == stage + 1 ? tools.Draft.Room : new long[costs.Count];
        var (found, wasExhausted) = Improve(tools.Cutter.ToModel(costs), origin, room);
        if (found is null)
        {
            tools.Chooser.Jump();
            return (0, wasExhausted);
        }

        long[] falls = [.. costs.Take(stage + 1).Select(cost => origin[cost] - found[cost])];
        tools.Cutter.Paste(found);
        tools.Draft.NoteMove(falls);
        return (falls[stage], wasExhausted);
    }

    /// <summary>
    /// Looks for a solution that is better in the last objective, and worse in no other than its room.
    /// </summary>
    (Solution? Solution, bool WasExhausted) Improve(ModelSnapshot model, Solution origin, long[] room)
    {
        var (built, last) = (WorkerModel.Build(model, Worker.Stop, isBrief: true), model.Objectives.Length - 1);
        var search = Search = new(built, new() { IsGreedy = true }, Worker.Random);
        search.Follow(origin.Values);
        for (var i = 0; i <= last; i++)
        {
            var most = origin[model.Objectives[i].Expression] + (i == last ? -1 : room[i]);
            search.Require(search.Model.Costs[i].AtMost(most));
        }

        var result = BriefSearch.Run(search, last);
        AddWork(WorkPerPrecedence * search.Model.State.Precedences.Count);
        DropSearch();
        return result;
    }

    /// <summary>What has the size of the whole model, and so is made only at the first turn.</summary>
    sealed class Tools
    {
        public Tools(Worker worker, Strategy owner)
        {
            var model = worker.Model;
            var structure = model.ReadStructure(worker.Stop);
            (Excerpt, Selection, Draft) = (new(model, Arithmetic.Instance), new(structure), new(model, owner));
            worker.Stop.ThrowIfRaised();
            (Chooser, Cutter) = (new(structure, Selection, worker.Random), new(structure, Selection, Excerpt));
            worker.Stop.ThrowIfRaised();
            Objectives = Array.ConvertAll(model.Objectives, objective => new CostTerms(objective));
            Selector = new(Chooser.Kinds, FirstSize, LargestSize);
        }

        public Excerpt Excerpt { get; }

        public Selection Selection { get; }

        public Draft Draft { get; }

        public WindowChooser Chooser { get; }

        public ExcerptCutter Cutter { get; }

        public CostTerms[] Objectives { get; }

        public MoveSelector<WindowKind> Selector { get; }
    }
}
