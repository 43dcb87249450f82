namespace CpEngine.Models.Qualification;

/// <summary>A schedule that meets every threshold: the families that each machine runs, in order, and when they start.</summary>
internal sealed record Plan(int[][] Sequences, long[][] Starts, long Flow, int Losses)
{
    /// <summary>Times the given sequences, or returns null if they miss a threshold.</summary>
    /// <param name="plant">The problem.</param>
    /// <param name="sequences">The families on each machine, in order.</param>
    /// <param name="savesQualifications">Whether to add the least idle time that saves every qualification that idling can save.</param>
    public static Plan? Of(Plant plant, int[][] sequences, bool savesQualifications)
    {
        var lines = sequences.Select(sequence => new MachineLine(plant, sequence)).ToArray();
        if (lines.Any(line => line.Overrun > 0))
        {
            return null;
        }

        long makespan = lines.Select(line => line.End).DefaultIfEmpty().Max();
        var starts = new long[plant.Machines][];
        long flow = 0;
        int losses = 0;
        for (int machine = 0; machine < plant.Machines; machine++)
        {
            var line = lines[machine];
            int[] qualified = plant.FamiliesOn[machine];
            int[] kept = [.. qualified.Where(f => savesQualifications ? line.Shortfall(f, makespan) == 0 : line.Expiry(f) >= makespan)];
            starts[machine] = new long[line.Count];
            flow += line.Flow + line.IdleToKeep(kept, makespan, starts[machine]);
            for (int position = 0; position < line.Count; position++)
            {
                starts[machine][position] += line.EarliestStart(position);
            }

            losses += qualified.Length - kept.Length;
        }

        return new Plan(sequences, starts, flow, losses);
    }

    /// <summary>Compares lexicographically. Any plan beats none.</summary>
    public bool Beats(Plan? other, bool lossesFirst) => other is null || (lossesFirst
        ? (Losses, Flow).CompareTo((other.Losses, other.Flow)) < 0
        : (Flow, Losses).CompareTo((other.Flow, other.Losses)) < 0);
}
