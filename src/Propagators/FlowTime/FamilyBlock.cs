namespace CpEngine.Propagators;

/// <summary>Identical jobs that run back to back after one setup. Blocks are ordered by mean processing time.</summary>
internal readonly record struct FamilyBlock(int Family, long Length, long Setup, long Count)
{
    /// <summary>The time the block takes, with its setup.</summary>
    public long Span => Setup + (Length * Count);

    /// <summary>Compares <c>Length + Setup / Count</c> exactly. Both blocks must hold a job.</summary>
    public static int CompareMeans(FamilyBlock a, FamilyBlock b) => Math.BigMul(a.Span, b.Count).CompareTo(Math.BigMul(b.Span, a.Count));
}
