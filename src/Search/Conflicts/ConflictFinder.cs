using CpEngine.Kernel;
using CpEngine.Solving;

namespace CpEngine.Conflicts;

/// <summary>
/// Shrinks an infeasible model by leaving out ever smaller blocks of constraints, then of bounds, while it stays infeasible.
/// </summary>
/// <remarks>What is kept is always proved infeasible, so it is a valid answer whenever time runs out.</remarks>
internal sealed class ConflictFinder(Model model, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>A trial without a whole block is given up after this much work beyond a few times that of the first proof.</summary>
    const long LeastTrialWork = 5_000_000;

    const int TrialWorkFactor = 4;

    readonly ModelSnapshot whole = options.Prepare(model) with { Objectives = [], Heuristics = [] };
    readonly StopSignal stop = new(options.TimeLimit, cancellation);
    long trialWork;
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
        var constraints = Shrink([.. whole.Constraints.Where(added => !added.IsDefinition)], With);
        List<ConflictMember>? bounds = null;
        Try(() =>
        {
            var (core, declared) = (With(constraints), Declared());
            bounds = Shrink(declared.All, kept => core with { BoundsOf = declared.Keeping(kept.ToHashSet()) });
        });

        // A search that was cut short may leave most of a huge model, which is put into words only if someone asks.
        return new(null, new(() => [.. constraints.Select(Member), .. bounds ?? Declared().All], reason), reason);

        ModelSnapshot With(List<AddedConstraint> kept) => whole with { Constraints = [.. definitions, .. kept] };

        DeclaredBounds Declared() => new(whole, constraints.Select(added => added.Constraint));

        static ConflictMember Member(AddedConstraint added) => new(added.Description) { Constraint = added.Constraint };
    }

    List<T> Shrink<T>(List<T> kept, Func<List<T>, ModelSnapshot> modelWith)
    {
        for (var block = Math.Max(1, kept.Count / 2); block > 0; block /= 2)
        {
            for (var end = kept.Count; end > 0 && reason == StopReason.Completed; end -= block)
            {
                Try(() =>
                {
                    List<T> rest = [.. kept[..Math.Max(0, end - block)], .. kept[end..]];
                    var trial = Solve(modelWith(rest), block == 1 ? null : trialWork, isTrial: true);
                    kept = trial.Status == SolveStatus.Infeasible ? rest : kept;
                    reason = trial.StopReason == StopReason.WorkLimit ? reason : trial.StopReason;
                });
            }
        }

        return kept;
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
