namespace CpEngine.Improving;

/// <summary>Disjoint sets of numbers, each known by its least.</summary>
internal sealed class Ties(int count)
{
    readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int this[int member]
    {
        get
        {
            while (parents[member] != member)
            {
                member = parents[member] = parents[parents[member]];
            }

            return member;
        }
    }

    public void Join(int one, int other)
    {
        (one, other) = (this[one], this[other]);
        parents[Math.Max(one, other)] = Math.Min(one, other);
    }
}
