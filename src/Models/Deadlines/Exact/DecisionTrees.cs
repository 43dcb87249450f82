namespace CpEngine.Models.Deadlines;

/// <summary>Lists of jobs that share their beginnings, in one array of bounded size. A list is named by its last node.</summary>
internal sealed class DecisionTrees
{
    public const int Empty = -1;

    /// <summary>32 MB of nodes, which one collection sweeps in a few hundredths of a second.</summary>
    public const int Capacity = 1 << 22;

    const int Dead = -1;

    Node[] nodes = new Node[256];
    int[] newPlaces = [];

    public int Count { get; private set; }

    public int Append(int list, int job)
    {
        if (Count == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * Count);
        }

        nodes[Count] = new Node(list, job);
        return Count++;
    }

    public int LastJob(int list) => nodes[list].Job;

    public int WithoutLast(int list) => nodes[list].Parent;

    /// <summary>Frees every node that is in none of <paramref name="lists"/>, and renames those.</summary>
    public void Collect(Span<int> lists)
    {
        if (newPlaces.Length < Count)
        {
            newPlaces = new int[nodes.Length];
        }

        Array.Fill(newPlaces, Dead, 0, Count);
        foreach (var list in lists)
        {
            for (var node = list; node != Empty && newPlaces[node] == Dead; node = nodes[node].Parent)
            {
                newPlaces[node] = node;
            }
        }

        // A parent always lies before its children, so it has moved by the time that they do.
        var live = 0;
        for (var node = 0; node < Count; node++)
        {
            if (newPlaces[node] != Dead)
            {
                nodes[live] = nodes[node] with { Parent = Moved(nodes[node].Parent) };
                newPlaces[node] = live++;
            }
        }

        Count = live;
        foreach (ref var list in lists)
        {
            list = Moved(list);
        }
    }

    int Moved(int node) => node == Empty ? Empty : newPlaces[node];

    readonly record struct Node(int Parent, int Job);
}
