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
    bool isMinimal = true;

    public Conflict? Find()
    {
        var first = Solve(whole, workLimit: null);
        if (first.Status != SolveStatus.Infeasible)
        {
            return null;
        }

        trialWork = LeastTrialWork + (TrialWorkFactor * first.Statistics.Work);
        AddedConstraint[] definitions = [.. whole.Constraints.Where(added => added.IsDefinition)];
        var constraints = Shrink([.. whole.Constraints.Where(added => !added.IsDefinition)], With);
        var (core, declared) = (With(constraints), new DeclaredBounds(whole, constraints.Select(added => added.Constraint)));
        var bounds = Shrink(declared.All, kept => core with { BoundsOf = declared.Keeping(kept.ToHashSet()) });
        var members = constraints.Select(added => new ConflictMember(added.Description) { Constraint = added.Constraint });
        return new([.. members, .. bounds], isMinimal);

        ModelSnapshot With(List<AddedConstraint> kept) => whole with { Constraints = [.. definitions, .. kept] };
    }

    List<T> Shrink<T>(List<T> kept, Func<List<T>, ModelSnapshot> modelWith)
    {
        for (var block = Math.Max(1, kept.Count / 2); block > 0; block /= 2)
        {
            for (var end = kept.Count; end > 0; end -= block)
            {
                if (stop.IsRaised)
                {
                    isMinimal = false;
                    return kept;
                }

                List<T> rest = [.. kept[..Math.Max(0, end - block)], .. kept[end..]];
                var status = Solve(modelWith(rest), block == 1 ? null : trialWork).Status;
                kept = status == SolveStatus.Infeasible ? rest : kept;
                isMinimal &= block > 1 || status != SolveStatus.Unknown;
            }
        }

        return kept;
    }

    SolveResult Solve(ModelSnapshot part, long? workLimit)
    {
        var left = options.TimeLimit - stop.Elapsed;
        var trial = new SolveOptions
        {
            Workers = options.Workers,
            Seed = options.Seed,
            WorkLimit = workLimit,
            TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left,
        };
        return new SolveRun(part, trial, cancellation).Run();
    }
}
