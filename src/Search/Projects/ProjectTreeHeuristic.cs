using CpEngine.Extending;

namespace CpEngine.Projects;

/// <summary>Runs a <see cref="PrecedenceTree"/> on the project within a model, offers its schedules, and reports its bound.</summary>
internal sealed class ProjectTreeHeuristic(Model model, Lazy<ProjectInModel?> found) : Heuristic
{
    /// <summary>
    /// The tree visits some tens of nodes for each set of started tasks, so with more sets it loses to the learning search.
    /// </summary>
    const long MaxStartedSets = 1 << 17;

    const int NodesPerStep = 500, WorkPerNode = 30, WorkToPrepare = 500_000;

    PrecedenceTree? tree;

    public override string Name => "project tree";

    public override bool IsProving => tree is not null;

    public static IEnumerable<Func<Heuristic>> For(ModelSnapshot model)
    {
        var found = new Lazy<ProjectInModel?>(() => ProjectInModel.Find(model));
        return Array.Exists(model.Constraints, added => added.Constraint is Cumulative)
            ? [() => new ProjectTreeHeuristic(model.Model, found)]
            : [];
    }

    public override void Run(HeuristicContext context)
    {
        if (context.Worker != 0 || context.ObjectiveIndex != 0 || found.Value is not var (project, starts, origin, offset)
            || (tree is null && !project.HasAtMostStartedSets(MaxStartedSets)))
        {
            context.Retire();
            return;
        }

        var objective = context.Objectives[0].Expression;
        var limit = (int)Math.Clamp(context.Best is { } best ? best[objective] - offset : long.MaxValue, 0, SmallProject.MaxValue);
        context.KeepGoing(tree is null ? WorkToPrepare : 0);
        tree ??= new(project, limit);
        tree.Limit = Math.Min(tree.Limit, limit);
        int[]? better = null;
        do
        {
            better = tree.Search(NodesPerStep) ?? better;
        }
        while (context.KeepGoing(NodesPerStep * WorkPerNode) && !tree.IsFinished);

        if (better is not null)
        {
            var candidate = new Assignment(model);
            for (var task = 0; task < starts.Length; task++)
            {
                candidate[starts[task]] = origin + better[task];
            }

            context.Offer(candidate);
        }

        context.ReportBound(objective, tree.Bound + offset);
        if (tree.IsFinished)
        {
            context.Retire();
        }
    }
}
