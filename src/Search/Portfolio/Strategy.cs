using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Portfolio;

/// <summary>One way of finding solutions or bounds, to which a worker gives turns.</summary>
/// <remarks>A new one needs only <see cref="Run"/>: the <see cref="Scheduler"/> finds out whether it pays.</remarks>
internal abstract class Strategy(Worker worker, string name)
{
    const double GeneralPrior = 0.1;

    long ownWork;

    /// <summary>The part of its work that is in the statistics.</summary>
    long booked;
    long solutions;

    public StrategyStatistics Statistics { get; } = new(worker.Id, name);

    /// <summary>Its tree search, once it has built one.</summary>
    public TreeSearch? Search { get; protected set; }

    /// <summary>All of its work so far.</summary>
    public long Work => ownWork + (Search?.Model.State.Trail.Work ?? 0);

    /// <inheritdoc cref="Extending.Heuristic.IsProving"/>
    public virtual bool IsProving => false;

    /// <summary>
    /// The gains that it is credited with on a fresh solution, beyond its record. A heuristic that knows the whole
    /// model has 1. A general search has less, and loses that too while its turns come to nothing.
    /// </summary>
    public virtual double Prior => GeneralPrior * Account.Patience;

    /// <summary>The work that it must put in before it can gain anything, or 0 once it has started.</summary>
    public virtual long SetupWork => 0;

    /// <summary>Whether it gets turns only while no other strategy is ready.</summary>
    public virtual bool IsLastResort => false;

    /// <summary>A count that rises whenever it improves a solution.</summary>
    public virtual long Improvements => solutions;

    /// <summary>The sum, over its bounds, of the part of the gap that each closed.</summary>
    public double GapClosed { get; private set; }

    /// <summary>Closing this part of the gap with a bound is worth as much as a better solution.</summary>
    public virtual double GapPerGain => 0.01;

    public Account Account => field ??= new(this);

    protected Worker Worker => worker;

    /// <summary>Whether a turn could be of use.</summary>
    public virtual bool IsReady(Standing standing) => true;

    /// <summary>What its chance of a proof is worth, in gains. Unlike the prior, it does not fade.</summary>
    public virtual double Hope(Standing standing) => 0;

    /// <summary>Takes a turn of about the given work.</summary>
    public abstract void Run(long budget);

    public void AddWork(long work) => ownWork += work;

    /// <summary>Lets go of the tree search, and keeps its counts.</summary>
    public void DropSearch()
    {
        if (Search is { Model.State: var state } search)
        {
            Statistics.Conflicts += search.Conflicts;
            Statistics.Decisions += search.Decisions;
            Statistics.Propagations += state.Propagations;
            (ownWork, Search) = (Work, null);
            worker.Tally.Add(state);
        }

        (Statistics.Work, booked) = (Statistics.Work + Work - booked, Work);
    }

    public bool Offer(Solution solution)
    {
        var isBetter = worker.Exchange.Offer(solution, name);
        solutions += isBetter ? 1 : 0;
        Statistics.Solutions += isBetter ? 1 : 0;
        return isBetter;
    }

    public void ReportBound(int stage, long bound)
    {
        var before = worker.Standing;
        if (worker.Exchange.ReportBound(before, stage, bound, name))
        {
            Statistics.Bounds++;
            GapClosed += before.PartOfGapClosedBy(stage, bound);
        }
    }
}
