using CpEngine.Kernel;
using CpEngine.Solving;
using CpEngine.Tree;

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

    /// <summary>Whether a part was kept because the trial without it might never have ended.</summary>
    bool hasGivenUp;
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
            bounds = Shrink(new Suspects<ConflictMember>(
                declared.All,
                kept => core with { BoundsOf = declared.Keeping(kept.ToHashSet()) },
                (setup, bound, on) => setup.AddClause(!on, DeclaredBounds.LiteralOf(setup, bound))));
        });

        reason = hasGivenUp && reason == StopReason.Completed ? StopReason.WorkLimit : reason;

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

        for (var size = Math.Max(1, suspects.Undecided.Length / 2); size > 0; size /= 2)
        {
            var blocks = reason == StopReason.Completed ? Enumerable.Reverse(suspects.Undecided).Chunk(size) : [];
            foreach (var block in blocks.TakeWhile(_ => reason == StopReason.Completed))
            {
                Try(() =>
                {
                    var rest = suspects.ModelWithout(block);
                    var trial = Solve(rest, trialWork, isTrial: true);
                    if (size == 1 && trial.StopReason == StopReason.WorkLimit)
                    {
                        trial = MayBeEndless(rest) ? trial : Solve(rest, workLimit: null, isTrial: true);
                        hasGivenUp |= trial.StopReason == StopReason.WorkLimit;
                    }

                    suspects.Release(trial.Status == SolveStatus.Infeasible ? block : []);
                    reason = trial.StopReason == StopReason.WorkLimit ? reason : trial.StopReason;
                });
            }
        }

        return suspects.Kept;
    }

    /// <summary>Whether a rule that is only checked reads a time that nothing bounds, and so may try each.</summary>
    bool MayBeEndless(ModelSnapshot part)
    {
        var setup = WorkerModel.Build(part, stop, isBrief: true).Setup;
        return setup.OnlyChecked.Count > 0 && setup.State.Propagate()
            && setup.OnlyChecked.SelectMany(NodeWalk.Variables)
                .Any(info => setup.Max(info.Variable) - setup.Min(info.Variable) > Limits.MaxTime / 4);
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
