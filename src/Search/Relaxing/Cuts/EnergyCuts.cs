using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>
/// The tasks that start from some time on, and end some way before a finish, have no more energy than their resource
/// has in between. The finish is a makespan, or the constant 0 for plain deadlines.
/// </summary>
/// <param name="uses">The tasks.</param>
/// <param name="capacity">The capacity, which is never negative.</param>
/// <param name="finish">The finish.</param>
/// <param name="tails">
/// By task: how long before the finish it ends at least, if known; null to use its deadline.
/// </param>
/// <param name="rows">Takes the cuts.</param>
/// <param name="trail">Takes the work.</param>
internal sealed class EnergyCuts(
    ResourceUse[] uses, IntView capacity, IntView finish, long?[]? tails, RowWriter rows, Trail trail) : ISeparator
{
    /// <summary>On a large resource, only this many releases are tried as the first time.</summary>
    const int MaxReleases = 32;

    const int CutsPerRound = 3;

    public void Separate(LinearProgram program, List<Row> cuts)
    {
        var tasks = Enumerable.Range(0, uses.Length)
            .Where(i => !rows.IsFalse(uses[i].Presence) && (tails is null || tails[i] is not null))
            .Select(i => new Job(
                uses[i], rows.Min(uses[i].Start), tails?[i] ?? -rows.Max(uses[i].End), EnergyAt(program, uses[i])))
            .OrderByDescending(job => job.Tail).ToArray();
        long[] releases = [.. tasks.Select(job => job.Release).Distinct().Order()];
        var (end, level) = (program.ValueOf(finish) ?? rows.Max(finish), rows.Max(capacity));
        var height = tails is null ? program.ValueOf(capacity) ?? level : level;
        var windows = new List<(double Excess, long Release, long Tail)>();
        for (var r = 0; r < releases.Length; r += 1 + (releases.Length / MaxReleases))
        {
            var (energy, worst) = (0.0, (Excess: 1e-3, Release: releases[r], Tail: long.MinValue));
            foreach (var job in tasks)
            {
                energy += job.Release >= releases[r] ? job.Energy : 0;
                var excess = energy - (height * (end - Idle(releases[r], job.Tail)));
                worst = excess > worst.Excess ? (excess, releases[r], job.Tail) : worst;
            }

            windows.AddRange(worst.Tail == long.MinValue ? [] : [worst]);
            trail.Work += tasks.Length;
        }

        trail.Work += 30 * uses.Length;
        foreach (var (_, release, tail) in windows.OrderByDescending(window => window.Excess).Take(CutsPerRound))
        {
            Write(tasks.Where(job => job.Release >= release && job.Tail >= tail), Idle(release, tail));
        }
    }

    /// <summary>
    /// The time before the finish that lies outside a window. With no task in it, that must still hold.
    /// </summary>
    long Idle(long release, long tail) => Math.Min(release + tail, rows.Min(finish));

    /// <summary>A product is at least its tangent plane at the least factors (McCormick).</summary>
    double EnergyAt(LinearProgram program, ResourceUse use)
    {
        double length = rows.Min(use.Length), demand = rows.Min(use.Demand);
        return !rows.IsTrue(use.Presence) ? length * demand * (program.ValueOf(use.Presence) ?? 0)
            : (demand * (program.ValueOf(use.Length) ?? length))
                + (length * ((program.ValueOf(use.Demand) ?? demand) - demand));
    }

    void Write(IEnumerable<Job> jobs, long idle)
    {
        foreach (var use in jobs.Select(job => job.Use))
        {
            var (length, demand) = (rows.Min(use.Length), rows.Min(use.Demand));
            if (rows.IsTrue(use.Presence))
            {
                rows.Add(use.Length, demand).Add(use.Demand - demand, length);
            }
            else
            {
                rows.Add(use.Presence, long.CreateSaturating(Math.BigMul(length, demand)));
            }
        }

        (tails is null ? rows.Add(capacity, idle) : rows.Add(finish - idle, -rows.Max(capacity))).AtMost(0);
    }

    readonly record struct Job(ResourceUse Use, long Release, long Tail, double Energy);
}
