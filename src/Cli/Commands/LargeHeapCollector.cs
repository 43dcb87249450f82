namespace CpEngine.Cli;

/// <summary>
/// Starts a background collection when a large heap has grown. Each better solution of a large model leaves large
/// arrays behind, and the runtime would let those pile up until the heap had doubled.
/// </summary>
/// <remarks>It acts on solutions only, and so never delays the first.</remarks>
internal sealed class LargeHeapCollector(IProgress<SolveProgress>? listener) : IProgress<SolveProgress>
{
    const long LargeHeap = 512 << 20;

    /// <summary>
    /// A collection costs in proportion to the heap, so it waits for growth by one part in this many.
    /// </summary>
    const int Parts = 16;

    public void Report(SolveProgress value)
    {
        listener?.Report(value);
        if (!value.IsNewSolution || GC.GetTotalMemory(forceFullCollection: false) is not (> LargeHeap and var heap))
        {
            return;
        }

        var last = GC.GetGCMemoryInfo(GCKind.Background);
        var kept = last.HeapSizeBytes - last.FragmentedBytes;
        if (heap > kept + (kept / Parts))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }
    }
}
