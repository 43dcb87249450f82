using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>
/// Resource-constrained project scheduling: an interval for each activity, its precedences, and a cumulative for each resource.
/// </summary>
public sealed class ProjectModel : SchedulingModel
{
    readonly ProjectProblem problem;

    /// <summary>Builds the model.</summary>
    /// <param name="problem">The activities and resources.</param>
    /// <param name="objectives">Only <c>makespan</c>, the default.</param>
    /// <exception cref="ArgumentException">An objective is unknown.</exception>
    public ProjectModel(ProjectProblem problem, IEnumerable<string>? objectives = null)
        : base(problem)
    {
        this.problem = problem;
        var tasks = new IntervalVar[problem.TaskCount];
        for (var task = 0; task < tasks.Length; task++)
        {
            tasks[task] = Model.NewInterval(problem.ActivityName(task), problem.Activities[task].Duration);
        }

        List<Expr> lastEnds = [];
        for (var task = 0; task < tasks.Length; task++)
        {
            foreach (var successor in problem.Activities[task].Successors)
            {
                Model.Add(tasks[task].End <= tasks[successor].Start);
            }

            if (problem.Activities[task].Successors.IsEmpty)
            {
                lastEnds.Add(tasks[task].End);
            }
        }

        Activities = [.. tasks];
        Resources = [.. Enumerable.Range(0, problem.Capacities.Length).Select(AddResource)];
        Optimize(objectives, ObjectiveDefinition.Makespan(problem, lastEnds));
    }

    /// <summary>The interval of each activity.</summary>
    public ImmutableArray<IntervalVar> Activities { get; }

    internal override ScheduledTask Describe(int task) => new(Activities[task].Name, null, null);

    internal override void CheckRules(ScheduleChecker check)
    {
        for (var task = 0; task < problem.TaskCount; task++)
        {
            check.Lasts(task, problem.Activities[task].Duration);
            foreach (var successor in problem.Activities[task].Successors)
            {
                check.Precedes(task, successor);
            }
        }
    }

    private protected override Placement[] Read(Solution solution) => Placement.Of(Activities, solution);

    private protected override void Write(Placement[] placements, Assignment start) => Placement.Place(Activities, placements, start);

    ResourceProfile AddResource(int resource)
    {
        var (name, capacity) = ($"R{resource + 1}", problem.Capacities[resource]);
        long[] demands = [.. problem.Activities.Select(activity => activity.Demands[resource])];
        List<(IntervalVar, IntVar)> users = [];
        foreach (var (activity, demand) in Activities.Zip(demands).Where(use => use.Second > 0 && use.First.Length.LowerBound > 0))
        {
            if (demand > capacity)
            {
                // Stated apart from the resource, so that the reason for "infeasible" names the activity.
                Model.Add(BoolVar.False, $"activity '{activity}' needs {demand} of {name}, whose capacity is {capacity}");
            }
            else
            {
                users.Add((activity, demand));
            }
        }

        Model.AddCumulative(users, capacity, $"the capacity {capacity} of {name}");
        return new(name, [new(0, capacity)], [.. demands]);
    }
}
