using CpEngine.Extending;

namespace CpEngine.Models.Batching;

/// <summary>
/// Searches sequences of batches for the objective in hand, within the ceilings of the earlier ones. Every worker
/// anneals, and the first also runs the exact search if the problem is small enough. Its bound ignores further
/// constraints, so it holds under any.
/// </summary>
internal sealed class BatchHeuristic(BatchingFormulation formulation) : Heuristic
{
    /// <summary>Jobs placed by the annealing between two looks at the clock. Each is one of the engine's units of work.</summary>
    const long AnnealingSlice = 20_000;

    /// <summary>States of the exact search in the same time, several times over: it gets most of the first worker's turns.</summary>
    const long TreeSlice = 600;

    /// <summary>The engine's units of work for one state.</summary>
    const long StateWork = 100;

    Stage? stage;
    Solution? followed;

    public override bool IsProving => stage is not { Tree: null };

    public override bool HeedsCeilings => true;

    public static Codec Codec => Codec.OfHeuristic<BatchHeuristic>(
        "batching.search",
        (writer, heuristic) => writer.Part(heuristic.Source),
        reader =>
        {
            var shared = reader.Part<BatchingFormulation>();
            return () => new(shared);
        });

    BatchingFormulation Source => formulation;

    public override void Run(HeuristicContext context)
    {
        if (stage?.Index != context.ObjectiveIndex || stage.Limits != LimitsIn(context))
        {
            (stage, followed) = (Begin(context), null);
        }

        if (stage is null || Advance(stage, context))
        {
            stage = null;
            context.Retire();
        }
    }

    Stage? Begin(HeuristicContext context)
    {
        var objective = context.Objectives.ElementAtOrDefault(context.ObjectiveIndex);
        if ((objective is null ? BatchingGoal.Makespan : formulation.GoalOf(objective)) is not { } goal)
        {
            return null;
        }

        var limits = LimitsIn(context);
        var countsTardiness = goal == BatchingGoal.Tardiness || limits.Tardiness != BatchingCost.NoLimit;
        var jobs = BatchingJobs.WithoutRiders(formulation.Problem, countsTardiness);
        if (objective is not null)
        {
            context.ReportBound(objective.Expression, CategoryBound.Of(jobs, goal));
        }

        var annealing = new BatchAnnealing(jobs, goal, limits, [.. UrgentFirst.Sequence(jobs)], context.Random.Next());
        return new Stage(context.ObjectiveIndex, objective?.Expression, BatchingJobs.All(formulation.Problem, false), annealing)
        {
            Limits = limits,
            Tree = context.Worker == 0 && jobs.Count <= JobSet.Capacity ? new BatchTreeSearch(jobs, goal, limits) : null,
        };
    }

    BatchingCost LimitsIn(HeuristicContext context)
    {
        var limits = BatchingCost.Unlimited;
        foreach (var (index, earlier) in context.Objectives.Take(context.ObjectiveIndex).Index())
        {
            limits = formulation.GoalOf(earlier) is { } goal ? limits.With(goal, context.CeilingOf(index)) : limits;
        }

        return limits;
    }

    /// <returns>Whether nothing is left to find.</returns>
    bool Advance(Stage current, HeuristicContext context)
    {
        for (var work = 0L; work == 0 || context.KeepGoing(work);)
        {
            Follow(current, context);
            current.Annealing.Run(AnnealingSlice);
            work = AnnealingSlice;
            if (current.Tree is { } tree)
            {
                var before = tree.Work;
                tree.Beat(current.Annealing.BestValue);
                tree.Run(TreeSlice);
                work += StateWork * (tree.Work - before);
                if (tree.IsFinished)
                {
                    break;
                }
            }
        }

        return Report(current, context);
    }

    /// <summary>Takes over a better solution from elsewhere.</summary>
    void Follow(Stage current, HeuristicContext context)
    {
        if (context.Best is { } best && best != followed)
        {
            followed = best;
            if (current.Objective is { } objective && best[objective] < current.Annealing.BestValue)
            {
                current.Annealing.MoveTo(LeftShift.BatchesOf(formulation.Problem, formulation.StartsIn(best)));
            }
        }
    }

    bool Report(Stage current, HeuristicContext context)
    {
        if (current.Tree?.Best is { } found && found != current.TakenFromTree)
        {
            current.TakenFromTree = found;
            current.Annealing.MoveTo([.. found]);
        }

        if (current.Annealing.BestValue < current.Offered)
        {
            current.Offered = current.Annealing.BestValue;
            var assignment = new Assignment(formulation.Model);
            formulation.Assign(LeftShift.StartsOf(current.AllJobs, current.Annealing.Best), assignment);
            context.Offer(assignment);
        }

        if (current.Tree is not { } tree)
        {
            return false;
        }

        if (current.Objective is { } objective)
        {
            context.ReportBound(objective, tree.Bound);
        }

        current.Tree = tree.IsFinished ? null : tree;
        return tree.Bound >= current.Annealing.BestValue;
    }

    /// <summary>The searches for one objective.</summary>
    sealed record Stage(int Index, Expr? Objective, BatchingJobs AllJobs, BatchAnnealing Annealing)
    {
        public BatchingCost Limits { get; init; }

        public BatchTreeSearch? Tree { get; set; }

        public List<Batch>? TakenFromTree { get; set; }

        public long Offered { get; set; } = BatchingCost.NoLimit;
    }
}
