namespace CpEngine.Models.Qualification;

/// <summary>
/// Picks the qualifications that are nearest to being saved, which gives local search a slope where the count of losses is flat.
/// </summary>
internal sealed class KeptQualifications(Plant plant)
{
    // One entry for each qualified pair, machine by machine.
    readonly long[] shortfalls = new long[plant.Qualifications];
    readonly long[] positive = new long[plant.Qualifications];
    readonly int[] families = new int[plant.Families];
    long makespan;
    long greatestChosen;

    /// <summary>The qualifications that no idle time can save, as of the last <see cref="Choose"/>.</summary>
    public int Losses { get; private set; }

    /// <summary>Chooses <paramref name="count"/> qualifications, and returns the total time by which they fall short.</summary>
    public long Choose(MachineLine[] lines, int count)
    {
        makespan = Makespan(lines);
        int pair = 0, losses = 0;
        for (int machine = 0; machine < lines.Length; machine++)
        {
            foreach (int family in plant.FamiliesOn[machine])
            {
                long shortfall = shortfalls[pair++] = lines[machine].Shortfall(family, makespan);
                if (shortfall > 0)
                {
                    positive[losses++] = shortfall;
                }
            }
        }

        Losses = losses;
        greatestChosen = 0;
        int lacking = count - (pair - losses);
        if (lacking <= 0)
        {
            return 0;
        }

        positive.AsSpan(0, losses).Sort();
        greatestChosen = positive[lacking - 1];
        long total = 0;
        foreach (long shortfall in positive.AsSpan(0, lacking))
        {
            total += shortfall;
        }

        return total;
    }

    /// <summary>The flow that idling for the chosen qualifications adds.</summary>
    public long IdleFlow(MachineLine[] lines)
    {
        long flow = 0;
        int pair = 0;
        for (int machine = 0; machine < lines.Length; machine++)
        {
            int count = 0;
            foreach (int family in plant.FamiliesOn[machine])
            {
                if (shortfalls[pair++] <= greatestChosen)
                {
                    families[count++] = family;
                }
            }

            flow += lines[machine].IdleToKeep(families.AsSpan(0, count), makespan, []);
        }

        return flow;
    }

    public int LossesWithoutIdling(MachineLine[] lines)
    {
        long end = Makespan(lines);
        int losses = 0;
        for (int machine = 0; machine < lines.Length; machine++)
        {
            foreach (int family in plant.FamiliesOn[machine])
            {
                losses += lines[machine].Expiry(family) < end ? 1 : 0;
            }
        }

        return losses;
    }

    static long Makespan(MachineLine[] lines)
    {
        long end = 0;
        foreach (var line in lines)
        {
            end = Math.Max(end, line.End);
        }

        return end;
    }
}
