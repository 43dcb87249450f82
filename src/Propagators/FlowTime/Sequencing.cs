namespace CpEngine.Propagators;

/// <summary>
/// The least flow time of jobs with family setups on one machine, whose first job needs no setup.
/// Each family forms one block, and all blocks but the first are in order of mean processing time.
/// Nattaf and Malapert, "Filtering rules for flow time minimization in a Parallel Machine Scheduling Problem", 2020.
/// </summary>
internal static class Sequencing
{
    /// <summary>Sorts the blocks, none of them empty, and returns their least flow time. O(F log F).</summary>
    public static long LeastFlow(Span<FamilyBlock> blocks)
    {
        blocks.Sort(FamilyBlock.CompareMeans);
        return LeastFlowOfSorted(blocks);
    }

    /// <summary>The least flow time of blocks that are in order of mean processing time already. O(F).</summary>
    /// <param name="blocks">The jobs.</param>
    /// <param name="after">
    /// The family that has just run, if any. Only its block can then go first without a setup.
    /// </param>
    public static long LeastFlowOfSorted(ReadOnlySpan<FamilyBlock> blocks, int? after = null)
    {
        long jobs = 0;
        foreach (var block in blocks)
        {
            jobs += block.Count;
        }

        // The flow of the plain order with every setup paid, and the best change from moving one block to the front.
        long flow = 0, bestChange = 0, start = 0, jobsBefore = 0;
        foreach (var block in blocks)
        {
            flow += (block.Count * (start + block.Setup)) + (block.Length * (block.Count * (block.Count + 1) / 2));
            long delayToEarlier = jobsBefore * block.Length * block.Count;
            long saved = (block.Count * start) + (block.Setup * (jobs - jobsBefore));
            var mayLead = after is null || after == block.Family;
            bestChange = mayLead ? Math.Min(bestChange, delayToEarlier - saved) : bestChange;
            start += block.Span;
            jobsBefore += block.Count;
        }

        return flow + bestChange;
    }
}
