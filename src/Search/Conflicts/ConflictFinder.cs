using CpEngine.Kernel;
using CpEngine.Solving;

namespace CpEngine.Conflicts;

/// <summary>Leaves out constraints of an infeasible model, and then bounds, while it stays infeasible.</summary>
/// <remarks>What is kept is always proved infeasible, so it is a valid answer whenever time runs out.</remarks>
internal sealed class ConflictFinder(Model model, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>A trial is given up after this much work, and a few times that of the first proof.</summary>
    const long LeastTrialWork = 5_000_000;

    const int TrialWorkFactor = 4;

    readonly ModelSnapshot whole = options.Prepare(model) with { Objectives = [], Heuristics = [] };
    readonly StopSignal stop = new(options.TimeLimit, cancellation);
    long trialWork;

    /// <summary>Whether even the trial without a single part is given up, since it might never end.</summary>
    bool limitsLastTrials;
    StopReason reason = StopReason.Completed;

    public Diagnosis Find()
    {
        using var notStopping = StopSignal.Enter(null);
        var first = Solve(whole, workLimit: null, isTrial: false);
        if (first.Status != SolveStatus.Infeasible)
        {
            return new(first.Best, null, first.Best is null ? first.StopReason : StopReason.Completed);
        }

        trialWork = LeastTrialWork + (TrialWorkFactor * first.Statistics.Work);
        AddedConstraint[] definitions = [.. whole.Constraints.Where(added => added.IsDefinition)];
        var constraints = Shrink(new Suspects<AddedConstraint>(
            [.. whole.Constraints.Where(added => !added.IsDefinition)],
            With,
            (setup, added, on) => setup.Translator.Enqueue(added.Constraint, on)));
        List<ConflictMember>? bounds = null;
        Try(() =>
        {
            var (core, declared) = (With(constraints), Declared());
            limitsLastTrials = declared.MayBeEndless;
            bounds = Shrink(new Suspects<ConflictMember>(
                declared.All,
                kept => core with { BoundsOf = declared.Keeping(kept.ToHashSet()) },
                (setup, bound, on) => setup.AddClause(!on, DeclaredBounds.LiteralOf(setup, bound))));
        });

        // A search that was cut short may leave most of a huge model, which is put into words only if someone asks.
        return new(null, new(() => [.. constraints.Select(Member), .. bounds ?? Declared().All], reason), reason);

        ModelSnapshot With(List<AddedConstraint> kept) => whole with { Constraints = [.. definitions, .. kept] };

        DeclaredBounds Declared() => new(whole, constraints.Select(added => added.Constraint));

        static ConflictMember Member(AddedConstraint added) => new(added.Description) { Constraint = added.Constraint };
    }

    /// <summary>
    /// Cores do most of the work. What they leave undecided needs the whole automatic search, which tries leaving out
    /// ever smaller blocks. It does all under a memory limit, since only a solve keeps to one.
    /// </summary>
    List<T> Shrink<T>(Suspects<T> suspects)
    {
        if (options.MemoryLimit is null && suspects.Undecided.Length > 0)
        {
            Try(() => suspects.ShrinkByCores(stop, trialWork, options.Seed));
        }

        var hasGivenUp = false;
        for (var size = Math.Max(1, suspects.Undecided.Length / 2); size > 0; size /= 2)
        {
            var blocks = reason == StopReason.Completed ? Enumerable.Reverse(suspects.Undecided).Chunk(size) : [];
            foreach (var block in blocks.TakeWhile(_ => reason == StopReason.Completed))
            {
                Try(() =>
                {
                    long? workLimit = size == 1 && !limitsLastTrials ? null : trialWork;
                    var trial = Solve(suspects.ModelWithout(block), workLimit, isTrial: true);
                    hasGivenUp |= size == 1 && limitsLastTrials && trial.Status == SolveStatus.Unknown;
                    suspects.Release(trial.Status == SolveStatus.Infeasible ? block : []);
                    reason = trial.StopReason == StopReason.WorkLimit ? reason : trial.StopReason;
                });
            }
        }

        reason = hasGivenUp && reason == StopReason.Completed ? StopReason.WorkLimit : reason;
        return suspects.Kept;
    }

    /// <summary>Takes a step unless the search has ended, and notes the reason if it ends meanwhile.</summary>
    void Try(Action step)
    {
        try
        {
            using var stopping = StopSignal.Enter(stop);
            if (reason == StopReason.Completed)
            {
                step();
            }
        }
        catch (SolveStoppedException)
        {
            reason = stop.IsCancelled ? StopReason.Cancelled : StopReason.TimeLimit;
        }
        catch (OutOfMemoryException)
        {
            reason = StopReason.MemoryLimit;
        }
    }

    SolveResult Solve(ModelSnapshot part, long? workLimit, bool isTrial)
    {
        var left = options.TimeLimit - stop.Elapsed;
        var limits = new SolveOptions
        {
            Workers = options.Workers,
            Seed = options.Seed,
            WorkLimit = workLimit,
            TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left,
            MemoryLimit = options.MemoryLimit,
        };
        var run = new SolveRun(part, limits, cancellation);
        run.IsInner |= isTrial;
        return run.Run();
    }
}
