using System.Runtime.ExceptionServices;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.LocalSearch;
using CpEngine.Portfolio;

namespace CpEngine.Solving;

/// <summary>One solve: starts the workers, relays their news, and puts the result together.</summary>
internal sealed class SolveRun
{
    /// <summary>Whether this thread is a worker. A solve that starts on it is then a part of the outer one.</summary>
    [ThreadStatic]
    static bool isWorking;

    // These exist beforehand, since a worker may end because nothing more can be allocated.
    static readonly Action<Worker> RunWorker = worker => worker.Run(), ReleaseWorker = worker => worker.Leave();
    static readonly Action<Lockstep?> LeaveLockstep = lockstep => lockstep?.Leave();

    readonly long[]? start;
    readonly Lazy<Func<Heuristic>[]> heuristics;
    ExceptionDispatchInfo? error;

    public SolveRun(Model model, SolveOptions options, CancellationToken cancellation)
        : this(options.Prepare(model), options, cancellation)
    {
    }

    public SolveRun(ModelSnapshot model, SolveOptions options, CancellationToken cancellation)
    {
        (Model, Options) = (model, options);
        start = options.Start?.ToValues(Model.Variables.Length);
        Memory = options.MemoryLimit is { } bytes ? new(bytes) : null;
        Rules = new(options, Model.Objectives, cancellation);
        Ranking = new(Model.Objectives, options.Objectives);
        Exchange = new(Ranking, Announce);
        heuristics = new(() =>
        [
            .. Model.Heuristics,
            .. StructureHeuristics.For(Model, options.UsesImprover, Rules.Signal),
            .. Projects.ProjectTreeHeuristic.For(Model.ReadStructure(Rules.Signal)),
            .. Sublimation.SublimationHeuristic.For(Model.ReadStructure(Rules.Signal)),
        ]);
    }

    public ModelSnapshot Model { get; }

    public SolveOptions Options { get; }

    public StopRules Rules { get; }

    public MemoryBudget? Memory { get; }

    public Ranking Ranking { get; }

    public Exchange Exchange { get; }

    public Debuts Debuts { get; } = new();

    /// <summary>Whether it is a step of a larger call, and so stays out of the metrics.</summary>
    public bool IsInner { get; set; } = isWorking;

    public int WorkerCount => Options.IsAutomatic ? Options.Workers : 1;

    /// <summary>The number of the first worker. It is not 0 where other nodes have workers too.</summary>
    public int FirstWorker => Options.Link?.FirstWorker ?? 0;

    /// <summary>Whether heuristics take part. They rely on the declared bounds of the variables.</summary>
    public bool UsesHeuristics => Options.IsAutomatic && Model.BoundsOf is null;

    public Func<Heuristic>[] Heuristics => UsesHeuristics ? heuristics.Value : [];

    /// <summary>The start's values, where they are not a solution as they stand.</summary>
    public long[]? Hint { get; private set; }

    public SolveResult Run()
    {
        using var notStopping = StopSignal.Enter(null);
        Violation[] violations = [];
        Guard(() => violations = TakeStart());
        Guard(() => Options.Link?.Attach(this));
        var isInLockstep = Options is { IsDeterministic: true, Link: null } && WorkerCount > 1;
        using var lockstep = isInLockstep ? new Lockstep(this) : null;
        var workers = Enumerable.Range(FirstWorker, WorkerCount).Select(id => new Worker(this, id, lockstep)).ToArray();
        if (!Rules.Signal.IsRaised)
        {
            var threads = Array.ConvertAll(workers[1..], worker => Start(worker, lockstep));
            Work(workers[0], lockstep);
            Array.ForEach(threads, thread => thread?.Join());
        }

        Options.Link?.Detach(this);
        error?.Throw();
        var result = Exchange.Standing.ToResult(Rules.Reason, Tally.Of(workers, Rules), violations);
        if (!IsInner)
        {
            SolveMetrics.Record(result);
        }

        return result;
    }

    /// <summary>
    /// Runs a step that may call a user's code. An exception stops all workers. It is kept for the caller, unless it
    /// says that memory ran out, which is a way to stop.
    /// </summary>
    public void Guard(Action step) => Guard(step, static step => step());

    void Guard<T>(T subject, Action<T> step)
    {
        try
        {
            step(subject);
        }
        catch (Exception exception) when (exception is SolveStoppedException or OutOfMemoryException)
        {
            // If the signal is raised, the rules know why. Otherwise memory is short.
            Rules.Stop(StopReason.MemoryLimit);
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref error, ExceptionDispatchInfo.Capture(exception), null);
            Rules.Signal.Raise();
        }
    }

    /// <returns>Null if there is no memory for the thread.</returns>
    Thread? Start(Worker worker, Lockstep? lockstep)
    {
        try
        {
            var thread = new Thread(() => Work(worker, lockstep)) { IsBackground = true, Name = "CpEngine worker" };
            thread.Start();
            return thread;
        }
        catch (OutOfMemoryException)
        {
            Rules.Stop(StopReason.MemoryLimit);
            lockstep?.Leave();
            return null;
        }
    }

    void Work(Worker worker, Lockstep? lockstep)
    {
        (var wasWorking, isWorking) = (isWorking, true);
        Guard(worker, RunWorker);
        Guard(worker, ReleaseWorker);
        Guard(lockstep, LeaveLockstep);
        isWorking = wasWorking;
    }

    Violation[] TakeStart()
    {
        if (start is null)
        {
            return [];
        }

        if (Checker.Accept(Model, [.. start]) is { } solution)
        {
            Exchange.Offer(solution, "start");
            return [];
        }

        Hint = start;
        return [.. Checker.Violations(Model, start).Where(violation => !violation.IsMissing)];
    }

    void Announce(Standing standing, bool isSolution, string source)
    {
        using var notStopping = StopSignal.Enter(null);
        Rules.Judge(standing, isSolution);
        if (!standing.IsInfeasible)
        {
            Options.Progress?.Report(new()
            {
                Elapsed = Rules.Signal.Elapsed,
                Best = standing.Answer,
                IsNewSolution = isSolution,
                Objectives = standing.Results().AsReadOnly(),
                Source = source,
            });
        }
    }
}
