namespace CpEngine.Improving;

/// <summary>
/// A resource that tasks of one family can share: in batches, or else as a state, with no limit on room.
/// </summary>
/// <param name="Families">By member.</param>
/// <param name="Sizes">By member.</param>
/// <param name="Room">What the sizes may add up to.</param>
/// <param name="Changeovers">The least time from one family to any later one; null for none.</param>
internal sealed record Oven(int[] Families, long[] Sizes, long Room, long[,]? Changeovers)
{
    public long Changeover(int from, int to) => Changeovers?[from, to] ?? 0;
}
