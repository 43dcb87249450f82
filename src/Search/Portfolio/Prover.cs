using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Portfolio;

/// <summary>The plain tree search, which every worker has. It trades short clauses with those of the others.</summary>
internal sealed class Prover(Worker worker, SearchStyle style) : CompleteSearch(worker, "tree search")
{
    /// <summary>Clauses of at most this glue, or this length, go to the other workers.</summary>
    const int SharedGlue = 4;

    const int SharedLength = 8;

    readonly List<SharedClause> inbox = [];
    readonly Alternation alternation = new();
    Brancher? suggested;
    RootProbing? probing;
    long cursor;
    int restartsSinceSolution;

    public override long SetupWork =>
        Search is null && Worker.Options.IsAutomatic ? SetupEstimates.Build(Worker.Structure) : 0;

    public override bool IsLastResort => Search is null && !Worker.AffordsWholeStates;

    /// <summary>The weight of the forecast. Even workers lean towards the proof, odd ones towards improving.</summary>
    double Lean => !Worker.HasCompany ? 2 : Worker.Id % 2 == 0 ? 8 : 0.6;

    /// <summary>Clauses learnt ahead of the proofs rest on ceilings that another worker may not have.</summary>
    bool SharesClauses => Worker.HasCompany && !Worker.IsAhead;

    public override double Hope(Standing standing) =>
        ProofForecast.FromClauses(Search, standing) is { } forecast ? Lean * forecast
        : ProofForecast.FromSize(Worker.Model) * (standing.Best is null ? 1 : Account.Patience);

    public override void Run(long budget) => Explore(Prepare(), budget);

    protected override void Take(TreeSearch search)
    {
        alternation.NoteSolution();
        base.Take(search);
    }

    protected override bool TakeNews(TreeSearch search, bool hasRestarted)
    {
        if (hasRestarted && SharesClauses)
        {
            Worker.Exchange.Collect(ref cursor, inbox);
        }

        // The standing is read after the clauses, which may rest on its solution.
        if (!base.TakeNews(search, hasRestarted))
        {
            return false;
        }

        foreach (var clause in inbox)
        {
            if (clause.Worker != Worker.Id && clause.Stage == Stage)
            {
                search.Import(clause.Literals, clause.Glue);
            }
        }

        inbox.Clear();
        if (hasRestarted && Worker.Options.IsAutomatic)
        {
            alternation.NoteRestart(hasSolution: Worker.Standing.Best is not null);
            probing!.RunIfDue(search);
        }

        search.Suggested = alternation.IsOn ? suggested : null;
        return true;
    }

    protected override void Steer(TreeSearch search, Standing standing, bool isNew)
    {
        if (Worker.Options.IsAutomatic && standing.Bounds.Length > 0)
        {
            Aim(search, standing, isNew);
            restartsSinceSolution = isNew ? 0 : restartsSinceSolution + 1;
            search.FailsFirst = standing.Best is not null
                && (style.GuidedPeriod == 0 || restartsSinceSolution % style.GuidedPeriod != 0);
        }
    }

    TreeSearch Prepare()
    {
        var standing = Worker.Standing;
        if (Search is not null && (standing.Stage == Stage || standing.IsFinished))
        {
            return Search;
        }

        Begin(standing.IsFinished ? 0 : standing.Stage);
        var model = WorkerModel.Build(
            Worker.Model,
            Worker.Stop,
            Worker.Options.Search,
            extend: setup => suggested = Worker.Options.Suggestion?.CreateBrancher(setup));
        Worker.Options.Link?.NoteState(model.State);
        var search = Adopt(model, style, standing);
        (search.OnLearnt, probing) = (SharesClauses ? Share : null, new());
        if (Worker.Hint is { } hint && standing.Best is null)
        {
            search.Follow(hint, keepsTimes: true);
        }

        return search;
    }

    void Share(ReadOnlySpan<Literal> clause, int glue)
    {
        if (glue <= SharedGlue || clause.Length <= SharedLength)
        {
            Worker.Exchange.Share(new(Worker.Id, Stage, glue, [.. clause]));
        }
    }
}
