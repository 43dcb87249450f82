using System.Diagnostics;
using CpEngine.Excerpts;
using CpEngine.Kernel;
using CpEngine.Neighbourhoods;
using CpEngine.Solving;
using CpEngine.Tree;

namespace CpEngine.Portfolio;

/// <summary>One thread of a solve. It gives turns to its strategies until the solve ends.</summary>
internal sealed class Worker(SolveRun run, int id, Lockstep? lockstep)
{
    /// <summary>The work of one turn: a few milliseconds, so that news travels fast and switching costs little.</summary>
    const long TurnWork = 500_000;

    /// <summary>The nanoseconds that a unit of work stands for.</summary>
    const int WorkUnit = 10;

    readonly List<Strategy> strategies = [];
    long work;

    public int Id => id;

    public ModelSnapshot Model => run.Model;

    public SolveOptions Options => run.Options;

    public StopSignal Stop => run.Rules.Signal;

    public long[]? Hint => run.Hint;

    public bool HasCompany => run.WorkerCount > 1;

    public Exchange Exchange { get; } = lockstep?.ExchangeOf(id) ?? run.Exchange;

    public Random Random { get; } = new((run.Options.Seed * 1021) + id);

    public Tally Tally { get; } = new();

    public IReadOnlyList<Strategy> Strategies => strategies;

    public NeighbourhoodSearch Neighbourhoods => field ??= new(this);

    public void Run()
    {
        try
        {
            TakeTurns();
        }
        finally
        {
            lockstep?.Leave();
        }
    }

    void TakeTurns()
    {
        var prover = new Prover(this, Style());
        strategies.Add(prover);
        var scheduler = Options.IsAutomatic ? AddImprovers(prover) : null;
        for (var roundEnd = Lockstep.RoundWork; !Stop.IsRaised && work < (Options.WorkLimit ?? long.MaxValue);)
        {
            if (lockstep is not null && (work >= roundEnd || Exchange.Standing.IsFinished))
            {
                lockstep.EndRound();
                roundEnd += Lockstep.RoundWork;
            }
            else
            {
                TakeTurn(scheduler);
                KeepWithinMemory();
            }
        }
    }

    Scheduler AddImprovers(Prover prover)
    {
        strategies.Add(Neighbourhoods);
        if (Hint is { } hint && id == 0 && Neighbourhoods.Repair(hint, Neighbourhoods) is { } repaired)
        {
            Neighbourhoods.Offer(repaired);
        }

        List<Strategy> heuristics = [.. run.Heuristics.Select(create => new HeuristicTurns(this, create()))];
        var excerpts = new ExcerptSearch(this);
        strategies.AddRange([excerpts, .. heuristics]);
        return new(prover, Neighbourhoods, excerpts, heuristics, new(id, run.WorkerCount), Model.Intervals.Length);
    }

    void TakeTurn(Scheduler? scheduler)
    {
        var strategy = scheduler?.Next(Exchange.Standing) ?? strategies[0];
        var (began, workBefore) = (Stopwatch.GetTimestamp(), strategy.Work);
        try
        {
            strategy.Run(Math.Min(TurnWork, (Options.WorkLimit ?? long.MaxValue) - work));
        }
        finally
        {
            strategy.Statistics.Time += Stopwatch.GetElapsedTime(began);
        }

        // Free-running workers go by the clock, which is the truer measure. Repeatable ones must go by the count.
        var done = Math.Max(strategy.Work - workBefore, TurnWork / 100);
        work += done;
        var cost = HasCompany && lockstep is null ? (long)Stopwatch.GetElapsedTime(began).TotalNanoseconds / WorkUnit : done;
        scheduler?.Charge(cost, Exchange.Standing);
    }

    void KeepWithinMemory()
    {
        if (Options.MemoryLimit / run.WorkerCount is not { } allowance || Bytes() <= allowance)
        {
            return;
        }

        strategies[0].Search?.ShedClauses();
        if (Bytes() > allowance)
        {
            run.Rules.Stop(StopReason.MemoryLimit);
        }

        long Bytes() => strategies.Sum(strategy => strategy.Search?.Model.State.Bytes ?? 0);
    }

    /// <summary>Even workers aim at the proof. Odd ones restart less, and at times follow the best solution. Later ones vary.</summary>
    SearchStyle Style()
    {
        var style = SearchStyle.For(Options);
        return style with
        {
            FirstRestart = style.FirstRestart * (1 + (id % 2)),
            Decay = style.Decay - (0.01 * (id / 2 % 6)),
            GuidedPeriod = HasCompany && id % 2 == 0 ? 0 : 3 - (id / 2 % 3),
        };
    }
}
