using CpEngine.Extending;
using CpEngine.Structure;
using CpEngine.Tree;

namespace CpEngine.Relaxing;

/// <summary>
/// How long before a finish each time must lie, by the longest paths of the precedences that surely bind.
/// </summary>
internal sealed class Tails
{
    /// <summary>Each label is a true path, so the search may stop after this many steps for each variable.</summary>
    const int StepsPerVariable = 50;

    const long Unknown = long.MinValue;

    /// <summary>By side: the finish is at least this much above the side's negative.</summary>
    readonly long[] distances;
    readonly Queue<int> pending = new();
    readonly bool[] isPending;

    /// <summary>
    /// By the end and the presence of an option: the end of its task, which is the same if the option is present.
    /// </summary>
    readonly Dictionary<(IntView, Literal), IntView> taskEnds = [];

    public Tails(WorkerModel model, IntView finish)
    {
        var (setup, graph) = (model.Setup, model.State.Precedences);
        (distances, isPending) =
            (new long[2 * model.State.Trail.VariableCount], new bool[2 * model.State.Trail.VariableCount]);
        Array.Fill(distances, Unknown);
        var byEnd = model.Model.Intervals.Select(task => (IntervalView)task).Where(task => setup.IsTrue(task.Presence))
            .ToLookup(task => task.End.Side ^ 1);
        Raise(finish.Side ^ 1, finish.Offset);
        for (var steps = (long)StepsPerVariable * distances.Length; steps > 0 && pending.TryDequeue(out var side);)
        {
            var (first, end) = graph.From(side);
            foreach (var (offset, target, guard) in graph.Edges[first..end])
            {
                if (setup.IsTrue(Literal.OfBoolean(guard)) && setup.IsTrue(model.State.Trail.PresenceOf(target >> 1)))
                {
                    Raise(target, (Int128)distances[side] + offset);
                }
            }

            foreach (var task in byEnd[side])
            {
                var afterEnd = (Int128)distances[side] - task.End.Offset;
                Raise(task.Start.Side ^ 1, afterEnd + setup.Min(task.Length) + task.Start.Offset);
            }

            (isPending[side], steps) = (false, steps - 1 - (end - first));
            model.State.Trail.Work += 5 + (end - first);
        }

        foreach (var choice in ModelStructure.Of(setup).Choices)
        {
            Array.ForEach(choice.Options, option => taskEnds[(option.End, option.Presence)] = choice.Task.End);
        }
    }

    /// <summary>The least time from the end of a task that is present to the finish; null if none is known.</summary>
    public long? After(IntView end, Literal presence) =>
        Direct(end) ?? (taskEnds.TryGetValue((end, presence), out var whole) ? Direct(whole) : null);

    long? Direct(IntView end) => distances[end.Side ^ 1] is not Unknown and var distance ? distance - end.Offset : null;

    void Raise(int side, Int128 distance)
    {
        if (side > 1 && distance > distances[side] && Int128.Abs(distance) <= Limits.MaxValue)
        {
            distances[side] = (long)distance;
            if (!isPending[side])
            {
                isPending[side] = true;
                pending.Enqueue(side);
            }
        }
    }
}
