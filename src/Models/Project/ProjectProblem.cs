using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>An activity of a <see cref="ProjectProblem"/>.</summary>
/// <param name="Duration">How long it takes.</param>
/// <param name="Demands">How much of each resource it holds while it runs.</param>
/// <param name="Successors">The activities, by index from 0, that start only after this one ends.</param>
public sealed record ProjectActivity(long Duration, ImmutableArray<long> Demands, ImmutableArray<int> Successors);

/// <summary>A resource-constrained project: activities with precedences share renewable resources of fixed capacity.</summary>
/// <remarks>A source and a sink are not required. A demand above its capacity is not an error: it makes the project infeasible.</remarks>
/// <example><code>new ProjectProblem([new(3, Demands: [2], Successors: [1]), new(4, [1], [])], capacities: [2])</code></example>
public sealed class ProjectProblem : SchedulingProblem
{
    readonly NameList names;

    /// <summary>Creates a project.</summary>
    /// <param name="activities">The activities.</param>
    /// <param name="capacities">The capacity of each resource.</param>
    /// <param name="activityNames">A name for each activity.</param>
    /// <exception cref="InvalidProblemException">
    /// A number is negative, an activity lacks a demand or has an unknown successor, or the precedences form a cycle.
    /// </exception>
    public ProjectProblem(IEnumerable<ProjectActivity> activities, IEnumerable<long> capacities, IEnumerable<string>? activityNames = null)
    {
        Activities = Require.List(activities, nameof(activities));
        Capacities = Require.List(capacities, nameof(capacities));
        names = NameList.OfJobs(activityNames, Activities.Length);
        for (var resource = 0; resource < Capacities.Length; resource++)
        {
            Require.Amount(Capacities[resource], $"Resource {resource + 1}", "capacity", index: null);
        }

        var total = 0L;
        for (var i = 0; i < Activities.Length; i++)
        {
            Check(i);
            Require.Accumulate(ref total, Activities[i].Duration);
        }

        var successors = ImmutableArray.CreateRange(Activities, activity => activity.Successors);
        Predecessors = PrecedenceOrder.Reverse(successors);
        TopologicalOrder = PrecedenceOrder.Sort(Predecessors, successors, ActivityName);
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.Project;

    /// <inheritdoc/>
    public override int TaskCount => Activities.Length;

    /// <summary>The activities.</summary>
    public ImmutableArray<ProjectActivity> Activities { get; }

    /// <summary>The capacity of each resource.</summary>
    public ImmutableArray<long> Capacities { get; }

    /// <summary>For each activity, those that must end before it starts.</summary>
    public ImmutableArray<ImmutableArray<int>> Predecessors { get; }

    /// <summary>All activities, each after its predecessors.</summary>
    internal ImmutableArray<int> TopologicalOrder { get; }

    /// <summary>The name of the activity at an index, or else its number counted from 1.</summary>
    public string ActivityName(int activity) => names[activity];

    void Check(int index)
    {
        var (duration, demands, successors) = Activities[index];
        var owner = $"Activity '{ActivityName(index)}'";
        Require.Amount(duration, owner, "duration", index);
        if (demands.IsDefault || successors.IsDefault || demands.Length != Capacities.Length)
        {
            throw new InvalidProblemException($"{owner} needs {Capacities.Length} demands and a list of successors.", index);
        }

        foreach (var demand in demands)
        {
            Require.Amount(demand, owner, "demand", index);
        }

        foreach (var successor in successors)
        {
            if ((uint)successor >= (uint)TaskCount)
            {
                throw new InvalidProblemException($"{owner} has successor {successor}, but indices run from 0 to {TaskCount - 1}.", index);
            }
        }
    }
}
