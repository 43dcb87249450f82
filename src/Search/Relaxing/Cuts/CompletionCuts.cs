using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>
/// Tasks that share a resource cannot all run early. Their centre of energy lies no earlier than if they filled the
/// resource from their first release on. On a machine these are Queyranne's inequalities.
/// </summary>
/// <param name="uses">The tasks. Those that are present count, at their least lengths and demands.</param>
/// <param name="capacity">The greatest capacity.</param>
/// <param name="rows">Takes the cuts.</param>
/// <param name="trail">Takes the work.</param>
internal sealed class CompletionCuts(ResourceUse[] uses, long capacity, RowWriter rows, Trail trail) : ISeparator
{
    /// <summary>On a large resource, only this many releases are tried as the first time.</summary>
    const int MaxReleases = 32;

    const int CutsPerRound = 3, Stretches = 6;

    /// <summary>The energy of a cut times the capacity stays below this, so that nothing overflows.</summary>
    const double MaxEnergy = 1L << 48;

    public void Separate(LinearProgram program, List<Row> cuts)
    {
        Job[] jobs =
        [
            .. from use in uses
               let length = rows.Min(use.Length)
               let energy = (double)length * rows.Min(use.Demand)
               where rows.IsTrue(use.Presence) && energy > 0
               let middle = (program.ValueOf(use.Start) ?? rows.Max(use.Start)) + (length / 2.0)
               orderby middle
               select new Job(use, rows.Min(use.Start), energy, middle),
        ];
        long[] releases = [.. jobs.Select(job => job.Release).Distinct().Order()];
        var sets = releases.Where((_, r) => r % (1 + (releases.Length / MaxReleases)) == 0)
            .Select(release => Deepest(jobs, release)).Where(set => set.Count > 0).ToList();
        foreach (var (_, release, count) in sets.OrderByDescending(set => set.Depth).Take(CutsPerRound))
        {
            Write(jobs.Take(count).Where(job => job.Release >= release), release);
        }

        // The optimum lies where a whole chain of nested sets is tight, so one from each stretch of sizes goes in.
        var first = sets.OrderByDescending(set => set.Depth).Select(set => set.Release).FirstOrDefault();
        for (var part = 0; part < Stretches && sets.Count > 0; part++)
        {
            var (_, _, count) =
                Deepest(jobs[..(jobs.Length * (part + 1) / Stretches)], first, jobs.Length * part / Stretches);
            Write(jobs.Take(count).Where(job => job.Release >= first), first);
        }

        trail.Work += 30 * uses.Length;
    }

    /// <summary>The most broken set for a release consists of the first jobs by their middles.</summary>
    (double Depth, long Release, int Count) Deepest(Job[] jobs, long release, int skipped = 0)
    {
        var (energy, moment, squares, best) = (0.0, 0.0, 0.0, (Depth: 0.01, Release: release, Count: 0));
        for (var i = 0; i < jobs.Length && (energy + jobs[i].Energy) * capacity < MaxEnergy; i++)
        {
            if (jobs[i].Release >= release)
            {
                energy += jobs[i].Energy;
                moment += jobs[i].Energy * (jobs[i].Middle - release);
                squares += jobs[i].Energy * jobs[i].Energy;
                var depth = ((energy * energy / (2 * capacity)) - moment) / Math.Sqrt(squares);
                best = depth > best.Depth && i >= skipped ? (depth, release, i + 1) : best;
            }
        }

        trail.Work += 2 * jobs.Length;
        return best;
    }

    /// <summary>Σ energy × (start − release + length / 2) ≥ (Σ energy)² / (2 × capacity).</summary>
    void Write(IEnumerable<Job> jobs, long release)
    {
        var (total, lengths) = (Int128.Zero, Int128.Zero);
        foreach (var job in jobs)
        {
            rows.Add(job.Use.Start - release, 2 * capacity * (long)job.Energy);
            (total, lengths) =
                (total + (long)job.Energy, lengths + Math.BigMul((long)job.Energy, rows.Min(job.Use.Length)));
        }

        rows.AtLeast((total * total) - (capacity * lengths));
    }

    readonly record struct Job(ResourceUse Use, long Release, double Energy, double Middle);
}
