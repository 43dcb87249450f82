using System.Diagnostics;
using CpEngine.Cores;
using CpEngine.Excerpts;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Neighbourhoods;
using CpEngine.Relaxing;
using CpEngine.Solving;
using CpEngine.Structure;
using CpEngine.Tree;
using CpEngine.Violations;

namespace CpEngine.Portfolio;

/// <summary>One thread of a solve. It gives turns to its strategies until the solve ends.</summary>
internal sealed class Worker
{
    /// <summary>The nanoseconds that a unit of work stands for.</summary>
    const int WorkUnit = 10;

    /// <summary>Where an engine state of the whole model is large, one in this many workers builds one.</summary>
    const int WorkersPerLargeState = 4;

    readonly SolveRun run;
    readonly Lockstep? lockstep;
    readonly WorkerMemory? memory;
    readonly Prover prover;
    readonly Agenda agenda;
    readonly Team main;

    /// <summary>The factories of the heuristics that may work ahead of the proofs.</summary>
    readonly List<Func<Heuristic>> heeding = [];

    /// <summary>The team whose turn it is. One that works ahead lasts only until the main one is back.</summary>
    Team team;
    long work;
    bool? hasLargeStates;

    public Worker(SolveRun run, int id, Lockstep? lockstep)
    {
        (this.run, Id, this.lockstep) = (run, id, lockstep);
        (Exchange, Random) = (lockstep?.ExchangeOf(id) ?? run.Exchange, new((run.Options.Seed * 1021) + id));
        memory = run.Memory is null ? null : new(run.Memory);
        Stop = memory is null ? run.Rules.Signal : run.Rules.Signal.Or(memory.Poll);
        team = main = new(Exchange, passed: 0);
        (prover, agenda) = (new(this, Style()), new(run.Ranking, Options));
    }

    public int Id { get; }

    public ModelSnapshot Model => run.Model;

    public ModelStructure Structure => Model.ReadStructure(run.Rules.Signal);

    /// <summary>Whether it builds engine states of the whole model even when it has other things to do.</summary>
    public bool AffordsWholeStates => Id % WorkersPerLargeState == 0 || !HasLargeStates;

    /// <inheritdoc cref="SetupEstimates.IsLarge"/>
    public bool HasLargeStates => hasLargeStates ??= SetupEstimates.IsLarge(Structure);

    public SolveOptions Options => run.Options;

    /// <summary>
    /// Raised when the solve is ending, and while a strategy that has outgrown the memory limit runs.
    /// </summary>
    public StopSignal Stop { get; }

    public long[]? Hint => run.Hint;

    public bool HasCompany => run.WorkerCount > 1 || Options is { Link: not null, IsAutomatic: true };

    public Exchange Exchange { get; }

    /// <summary>The standing as the strategy that is running must see it.</summary>
    public Standing Standing => team.Standing;

    /// <summary>Whether it is working on an objective while an earlier one is unproved.</summary>
    public bool IsAhead => team != main;

    public Random Random { get; }

    public Tally Tally { get; } = new();

    /// <summary>Null once it has been dropped.</summary>
    public Repairer? Repairer => main.Strategies.OfType<Repairer>().FirstOrDefault();

    /// <summary>Whether it is the first of this node.</summary>
    bool IsFirst => Id == run.FirstWorker;

    /// <summary>
    /// Null where the order of turns must repeat, the model's own heuristics go first, or a detour would be costly.
    /// </summary>
    Debuts? Debuts => run.WorkerCount > 1 && !Options.IsDeterministic && Model.Heuristics is [] && !HasLargeStates
        ? run.Debuts
        : null;

    /// <summary>Whether it begins with the tree search, while another worker finds the model's heuristics.</summary>
    bool OpensWithProver =>
        IsFirst && Hint is null && WorkLeft > 0 && Debuts is not null && prover.SetupWork <= Debuts.CheapSetup;

    long WorkLeft => (Options.WorkLimit ?? long.MaxValue) - work;

    public void Run()
    {
        using var stopping = StopSignal.Enter(run.Rules.Signal);
        Add(() => prover);
        if (Options.IsAutomatic)
        {
            if (OpensWithProver)
            {
                TakeTurn();
            }

            AddImprovers();
        }

        for (var roundEnd = Lockstep.RoundWork; KeepWithinMemory() && !Stop.IsRaised && WorkLeft > 0;)
        {
            if (lockstep is not null && (work >= roundEnd || Exchange.Standing.IsFinished))
            {
                lockstep.EndRound();
                roundEnd += Lockstep.RoundWork;
            }
            else if (agenda.Choose(Exchange.Standing, work, run.Rules.Signal.Elapsed) is { } objective)
            {
                TurnTo(objective);
                TakeTurn();
            }
            else
            {
                run.Rules.SpentLimit = agenda.SpentLimit;
                return;
            }
        }
    }

    /// <summary>
    /// Lets go of all strategies, however the run ended. Heuristics go first: that needs no memory, which may be gone.
    /// </summary>
    public void Leave()
    {
        Dismiss(team);
        Dismiss(main);
    }

    /// <summary>Completes or repairs values, at the cost of another strategy's work.</summary>
    public Solution? Repair(long[] values, Strategy payer, bool maySearch = true)
    {
        if (Stop.IsRaised || Repairer is not { } search || memory?.IsEvicted(search) == true)
        {
            return null;
        }

        Solution? repaired = null;
        using var stopping = StopSignal.Enter(run.Rules.Signal);
        RunAs(search, () => repaired = search.Repair(values, payer, maySearch));
        memory?.ChargeTo(payer);
        return repaired;
    }

    void Add(Func<Strategy> create)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var strategy = create();
        memory?.Open(
            strategy, isEssential: strategy == prover && IsFirst, GC.GetAllocatedBytesForCurrentThread() - before);
        team.Strategies.Add(strategy);
        if (!IsAhead)
        {
            Tally.Strategies.Add(strategy.Statistics);
        }
    }

    void Drop(Team from, Strategy strategy)
    {
        from.Strategies.Remove(strategy);
        memory?.Close(strategy);
        strategy.DropSearch();
        if (from != main)
        {
            Tally.AddToNamesake(strategy.Statistics);
        }
    }

    void Dismiss(Team leaving)
    {
        while (leaving.Strategies.Count > 0)
        {
            Drop(leaving, leaving.Strategies[^1]);
        }
    }

    /// <summary>Makes sure that the team is one that works on the objective.</summary>
    void TurnTo(int objective)
    {
        var isAhead = objective > main.Standing.Stage;
        if (IsAhead && !(isAhead && team.Standing.Stage == objective))
        {
            Dismiss(team);
            team = main;
        }

        if (isAhead && !IsAhead)
        {
            team = new(Exchange, passed: objective);
            Add(() => new Prover(this, Style()));
            if (Options.IsAutomatic)
            {
                Add(() => new ExcerptSearch(this));
                heeding.ForEach(AddHeuristic);
            }
        }
    }

    void AddImprovers()
    {
        Add(() => new Repairer(this));
        if (Hint is { } hint && IsFirst && Repair(hint, Repairer!) is { } repaired)
        {
            Repairer!.Offer(repaired);
        }

        memory?.ChargeTo(null);
        Add(() => new ExcerptSearch(this));
        if (Id % 2 == 0 && Model.Objectives.Length > 0)
        {
            Add(() => new CoreSearch(this, Style()));
        }

        if (Id == 0)
        {
            Add(() => new RelaxedSearch(this, Style()));
        }

        Add(() => new ViolationSearch(this, prover));
        Add(() => new PinningSearch(this));
        Array.ForEach(run.Heuristics, AddHeuristic);
    }

    void AddHeuristic(Func<Heuristic> create)
    {
        // A user's heuristic is not unwound from inside the model, and its last offer counts even after the stop.
        var unwinding = Model.Heuristics.Contains(create) ? null : run.Rules.Signal;
        using var stopping = StopSignal.Enter(unwinding);
        Add(() => new HeuristicTurns(this, create(), unwinding));
        if (!IsAhead && main.Strategies[^1] is HeuristicTurns { HeedsCeilings: true })
        {
            heeding.Add(create);
        }
    }

    void TakeTurn()
    {
        var (scheduler, standing) = (team.Scheduler, Standing);
        if (standing.IsFinished)
        {
            return;
        }

        if (IsAhead && !team.Strategies.Exists(strategy => strategy.IsReady(standing)))
        {
            // The memory limit has left nothing to work ahead with.
            agenda.Postpone(standing.Stage);
            return;
        }

        var strategy = scheduler.Choose(standing, Debuts);
        var (began, workBefore) = (Stopwatch.GetTimestamp(), strategy.Work);
        try
        {
            RunAs(strategy, () => strategy.Run(Math.Min(agenda.Shorten(Scheduler.TurnWork), WorkLeft)));
        }
        finally
        {
            strategy.Statistics.Time += Stopwatch.GetElapsedTime(began);
            Debuts?.End(strategy);
        }

        memory?.EndTurn(strategy);

        // Free-running workers go by the clock, which is the truer measure. Repeatable ones must go by the count.
        var done = Math.Max(strategy.Work - workBefore, Scheduler.TurnWork / 100);
        work += done;
        var cost = HasCompany && !Options.IsDeterministic
            ? (long)Stopwatch.GetElapsedTime(began).TotalNanoseconds / WorkUnit
            : done;
        scheduler.Charge(strategy, cost, Standing);
    }

    /// <summary>Runs a step on a strategy's account. An eviction, or a proof, ends only the step.</summary>
    void RunAs(Strategy strategy, Action step)
    {
        memory?.ChargeTo(strategy);
        try
        {
            step();
        }
        catch (SolveStoppedException) when (memory?.IsEvicted(strategy) == true || Exchange.Standing.IsFinished)
        {
            // It gets no further turn.
        }

        memory?.ChargeTo(null);
    }

    /// <returns>False if the prover does not fit, which ends this worker, and the solve if it is the first.</returns>
    bool KeepWithinMemory()
    {
        if (memory is null || Stop.IsRaised)
        {
            return true;
        }

        memory.ShedClausesIfTight(prover);
        foreach (var from in (Team[])[team, main])
        {
            from.Strategies.FindAll(strategy => strategy != prover && memory.IsEvicted(strategy))
                .ForEach(evicted => Drop(from, evicted));
        }

        if (!memory.IsEvicted(prover))
        {
            return true;
        }

        prover.DropSearch();
        var fits = memory.Readmit(prover);
        if (!fits && IsFirst)
        {
            run.Rules.Stop(StopReason.MemoryLimit);
        }

        return fits;
    }

    /// <summary>Even workers aim at the proof. Odd ones restart less, and at times follow the best solution. Later ones vary.</summary>
    SearchStyle Style()
    {
        var style = SearchStyle.For(Options);
        return style with
        {
            FirstRestart = style.FirstRestart * (1 + (Id % 2)),
            Decay = style.Decay - (0.01 * (Id / 2 % 6)),
            GuidedPeriod = HasCompany && Id % 2 == 0 ? 0 : 3 - (Id / 2 % 3),
        };
    }
}
