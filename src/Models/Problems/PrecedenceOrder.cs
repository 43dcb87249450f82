using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace CpEngine.Models;

/// <summary>Orders tasks so that each comes after its predecessors (Kahn's algorithm), or lists a cycle that prevents it.</summary>
internal static class PrecedenceOrder
{
    /// <summary>A longer cycle is cut short, to keep the message readable.</summary>
    const int MaxListed = 50;

    /// <summary>Turns lists of predecessors into lists of successors, or the reverse.</summary>
    public static ImmutableArray<ImmutableArray<int>> Reverse(ImmutableArray<ImmutableArray<int>> links)
    {
        var reversed = new List<int>?[links.Length];
        for (var from = 0; from < links.Length; from++)
        {
            foreach (var to in links[from])
            {
                (reversed[to] ??= []).Add(from);
            }
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(Array.ConvertAll(reversed, list => ImmutableArray.Create(list?.ToArray())));
    }

    public static ImmutableArray<int> Sort(
        ImmutableArray<ImmutableArray<int>> predecessors,
        ImmutableArray<ImmutableArray<int>> successors,
        Func<int, string> nameOf,
        string noun = "precedences",
        string? list = null)
    {
        var (waitingFor, order) = (new int[predecessors.Length], new List<int>());
        for (var task = 0; task < waitingFor.Length; task++)
        {
            if ((waitingFor[task] = predecessors[task].Length) == 0)
            {
                order.Add(task);
            }
        }

        for (var next = 0; next < order.Count; next++)
        {
            foreach (var successor in successors[order[next]])
            {
                if (--waitingFor[successor] == 0)
                {
                    order.Add(successor);
                }
            }
        }

        return order.Count == waitingFor.Length
            ? [.. order]
            : throw Describe(FindCycle(predecessors, waitingFor), nameOf, noun, list);
    }

    /// <summary>Every task still waiting has a predecessor still waiting, so a walk backwards among them must close a cycle.</summary>
    static List<int> FindCycle(ImmutableArray<ImmutableArray<int>> predecessors, int[] waitingFor)
    {
        var walk = new List<int>();
        var visited = new bool[waitingFor.Length];
        var task = Array.FindIndex(waitingFor, count => count > 0);
        for (; !visited[task]; task = predecessors[task].First(before => waitingFor[before] > 0))
        {
            visited[task] = true;
            walk.Add(task);
        }

        var cycle = walk[walk.IndexOf(task)..];
        cycle.Reverse(1, cycle.Count - 1);
        return cycle;
    }

    static InvalidProblemException Describe(List<int> cycle, Func<int, string> nameOf, string noun, string? list)
    {
        var listed = string.Join(" -> ", cycle.Take(MaxListed).Select(nameOf));
        var rest = cycle.Count > MaxListed ? $" -> ({cycle.Count - MaxListed} more)" : "";
        return new($"The {noun} form a cycle: {listed}{rest} -> {nameOf(cycle[0])}.", cycle[0], list);
    }
}
