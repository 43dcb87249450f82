namespace CpEngine.Models.Batching;

/// <summary>
/// Turns any sequence of batches into a schedule with no idle time. Each job joins the first batch of its category in which it fits
/// after its predecessors. If there is none it stretches the last, or opens a new batch at the end if its predecessors are beyond that.
/// </summary>
/// <remarks>A job of length 0 needs no batch: it happens when its last predecessor ends.</remarks>
internal sealed class BatchDecoder(BatchingJobs jobs)
{
    const int None = -1;

    readonly int[] batchOf = new int[jobs.Count];
    readonly long[] endInBatch = new long[jobs.Count];
    readonly int[] firstOfCategory = new int[jobs.CategoryCount];
    readonly int[] lastOfCategory = new int[jobs.CategoryCount];
    Slot[] slots = new Slot[16];
    int slotCount;

    public BatchingCost Cost { get; private set; }

    /// <summary>The total time by which deadlines are missed. The schedule is valid when this is 0.</summary>
    public double Overrun { get; private set; }

    public void Decode(ReadOnlySpan<Batch> sequence)
    {
        Array.Fill(firstOfCategory, None);
        slotCount = 0;
        foreach (var batch in sequence)
        {
            Open(batch);
        }

        for (var j = 0; j < jobs.Count; j++)
        {
            Place(j);
        }

        Evaluate();
    }

    public long End(int job) => batchOf[job] == None ? 0 : slots[batchOf[job]].Start + endInBatch[job];

    /// <summary>Writes the batches that hold a job, each with the length that it really has.</summary>
    public void CopyBatchesTo(List<Batch> sequence)
    {
        sequence.Clear();
        foreach (var slot in slots.AsSpan(0, slotCount))
        {
            if (slot.Used == 0)
            {
                continue;
            }

            if (sequence.Count > 0 && sequence[^1].Category == slot.Category)
            {
                sequence[^1] = new Batch(slot.Category, sequence[^1].Length + slot.Used);
            }
            else
            {
                sequence.Add(new Batch(slot.Category, slot.Used));
            }
        }
    }

    int Open(Batch batch)
    {
        if (slotCount == slots.Length)
        {
            Array.Resize(ref slots, 2 * slotCount);
        }

        slots[slotCount] = new Slot { Category = batch.Category, Limit = batch.Length, Next = None };
        if (firstOfCategory[batch.Category] == None)
        {
            firstOfCategory[batch.Category] = slotCount;
        }
        else
        {
            slots[lastOfCategory[batch.Category]].Next = slotCount;
        }

        lastOfCategory[batch.Category] = slotCount;
        return slotCount++;
    }

    void Place(int job)
    {
        var (ready, offset) = (None, 0L);
        foreach (var predecessor in jobs.Predecessors[job])
        {
            if (batchOf[predecessor] > ready || (batchOf[predecessor] == ready && endInBatch[predecessor] > offset))
            {
                (ready, offset) = (batchOf[predecessor], endInBatch[predecessor]);
            }
        }

        var (category, duration) = (jobs.Categories[job], jobs.Durations[job]);
        if (duration == 0)
        {
            (batchOf[job], endInBatch[job]) = (ready, offset);
            return;
        }

        var slot = firstOfCategory[category];
        while (slot != None && (slot < ready || (slots[slot].Next != None && duration + (slot == ready ? offset : 0) > slots[slot].Limit)))
        {
            slot = slots[slot].Next;
        }

        slot = slot == None ? Open(new Batch(category, Batch.Unlimited)) : slot;
        (batchOf[job], endInBatch[job]) = (slot, duration + (slot == ready ? offset : 0));
        slots[slot].Used = Math.Max(slots[slot].Used, endInBatch[job]);
    }

    void Evaluate()
    {
        var (time, batches, category) = (0L, 0, None);
        foreach (ref var slot in slots.AsSpan(0, slotCount))
        {
            slot.Start = time;
            time += slot.Used;
            if (slot.Used > 0 && slot.Category != category)
            {
                (batches, category) = (batches + 1, slot.Category);
            }
        }

        var (tardiness, overrun) = (0L, 0.0);
        foreach (var job in jobs.Timed)
        {
            var end = End(job);
            tardiness += jobs.Tardiness(job, end);
            overrun += Math.Max(0, end - jobs.Deadlines[job]);
        }

        (Cost, Overrun) = (new BatchingCost(time, tardiness, batches), overrun);
    }

    struct Slot
    {
        public int Category;

        /// <summary>The next slot of the same category.</summary>
        public int Next;
        public long Limit;
        public long Used;
        public long Start;
    }
}
