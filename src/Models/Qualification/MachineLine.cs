namespace CpEngine.Models.Qualification;

/// <summary>
/// One machine's sequence of families, and its timing.
/// Idle time only widens the gaps between jobs, so a sequence meets its thresholds if and only if it does so without any.
/// The slack of those gaps then limits how long each job can be delayed to save a qualification. These are difference constraints:
/// one forward pass finds the greatest delays, one backward pass the least, and saving one family never stops another being saved.
/// </summary>
internal sealed class MachineLine
{
    const int None = -1;
    const long Unlimited = long.MaxValue / 4;

    readonly Plant plant;

    // By position.
    int[] families = [];
    long[] starts = [];
    long[] slackBefore = [];
    long[] slackAfter = [];

    // By family.
    readonly int[] last;
    readonly long[] greatestDelay;
    readonly long[] scratch;
    bool knowsDelays;

    public MachineLine(Plant plant)
    {
        this.plant = plant;
        last = new int[plant.Families];
        greatestDelay = new long[plant.Families];
        scratch = new long[plant.Families];
    }

    public MachineLine(Plant plant, ReadOnlySpan<int> sequence)
        : this(plant) => Set(sequence, [], []);

    public int Count { get; private set; }

    public ReadOnlySpan<int> Sequence => families.AsSpan(0, Count);

    /// <summary>When the machine ends without idle time.</summary>
    public long End { get; private set; }

    /// <summary>The sum of the ends without idle time.</summary>
    public long Flow { get; private set; }

    /// <summary>The total time by which jobs start after their qualification has lapsed.</summary>
    public long Overrun { get; private set; }

    /// <summary>Makes the sequence the three parts, joined, and times it.</summary>
    public void Set(ReadOnlySpan<int> head, ReadOnlySpan<int> middle, ReadOnlySpan<int> tail)
    {
        Count = head.Length + middle.Length + tail.Length;
        if (Count > families.Length)
        {
            int capacity = Math.Max(Count, 2 * families.Length);
            (families, starts, slackBefore, slackAfter) = (new int[capacity], new long[capacity], new long[capacity], new long[capacity]);
        }

        head.CopyTo(families);
        middle.CopyTo(families.AsSpan(head.Length));
        tail.CopyTo(families.AsSpan(head.Length + middle.Length));
        knowsDelays = false;
        last.AsSpan().Fill(None);

        long now = 0, flow = 0, overrun = 0;
        int previous = Plant.NoFamily;
        for (int position = 0; position < Count; position++)
        {
            int family = families[position];
            now += plant.SetupBetween(previous, family);
            long slack = Expiry(family) - now;
            overrun += Math.Max(0, -slack);
            slackBefore[position] = Math.Max(0, slack);
            slackAfter[position] = Unlimited;
            if (last[family] != None)
            {
                slackAfter[last[family]] = slackBefore[position];
            }

            starts[position] = now;
            last[family] = position;
            now += plant.Lengths[family];
            flow += now;
            previous = family;
        }

        (End, Flow, Overrun) = (now, flow, overrun);
    }

    public long EarliestStart(int position) => starts[position];

    /// <summary>When a family's qualification lapses without idle time.</summary>
    public long Expiry(int family) => plant.Thresholds[family] + (last[family] == None ? 0 : starts[last[family]]);

    /// <summary>By how much a family's qualification misses the makespan under the best idle times; 0 if it can be saved.</summary>
    public long Shortfall(int family, long makespan) => Math.Max(0, makespan - Expiry(family) - PossibleDelay(family, makespan));

    /// <summary>The least added flow that brings the given families as near to being saved as they can come.</summary>
    /// <param name="kept">The families to save.</param>
    /// <param name="makespan">The end of the whole schedule.</param>
    /// <param name="delays">Zeroes that receive each job's delay, or nothing.</param>
    public long IdleToKeep(ReadOnlySpan<int> kept, long makespan, Span<long> delays)
    {
        // What each family's next job, or the makespan, requires of the jobs since its previous one.
        var required = scratch;
        FindGreatestDelays();
        required.AsSpan().Clear();
        foreach (int family in kept)
        {
            required[family] = Math.Min(makespan - Expiry(family), PossibleDelay(family, makespan));
        }

        long total = 0;
        for (int position = Count - 1; position >= 0; position--)
        {
            long delay = 0;
            foreach (long requirement in required)
            {
                delay = Math.Max(delay, requirement);
            }

            if (delay == 0)
            {
                break;
            }

            required[families[position]] = delay - slackBefore[position];
            total += delay;
            if (!delays.IsEmpty)
            {
                delays[position] = delay;
            }
        }

        return total;
    }

    long PossibleDelay(int family, long makespan)
    {
        FindGreatestDelays();
        return last[family] == None ? 0 : Math.Min(greatestDelay[family], makespan - End);
    }

    void FindGreatestDelays()
    {
        if (knowsDelays)
        {
            return;
        }

        // What each family's next job allows to the jobs up to it.
        var allowed = scratch;
        allowed.AsSpan().Fill(Unlimited);
        for (int position = Count - 1; position >= 0; position--)
        {
            allowed[families[position]] = slackBefore[position];
        }

        for (int position = 0; position < Count; position++)
        {
            long delay = Unlimited;
            foreach (long allowance in allowed)
            {
                delay = Math.Min(delay, allowance);
            }

            allowed[families[position]] = delay + slackAfter[position];
            greatestDelay[families[position]] = delay;
        }

        knowsDelays = true;
    }
}
