using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Adds thresholds to machines: a family of jobs that stays away for too long may not come back.</summary>
public static class ThresholdExtensions
{
    /// <summary>
    /// Makes each job on a machine start within its family's threshold of that family's previous start there, or of
    /// time 0. The previous start is the latest among the family's jobs that are listed earlier, so list them in the
    /// order in which they run.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="machine">The machine, from <see cref="FlowTimeExtensions.AddFlowTime"/>.</param>
    /// <param name="thresholds">One for each family of the machine's setups.</param>
    /// <param name="until">The end of the period, such as the makespan. It is at least 0 and every job's end.</param>
    /// <param name="boundsFlow">
    /// Whether to bound the machine's flow and the period from its counts, by sequencing them under the thresholds.
    /// Either way the answers are right.
    /// </param>
    /// <param name="name">The machine's name.</param>
    /// <returns>
    /// For each family, 1 if its threshold runs out before the period ends, and otherwise 0. It is 0 for a family
    /// that has no jobs in the machine's list.
    /// </returns>
    /// <exception cref="ArgumentException">A threshold is negative, or there is not one for each family.</exception>
    public static IReadOnlyList<Expr> AddThresholds(
        this Model model,
        FlowTime machine,
        IEnumerable<long> thresholds,
        Expr until,
        bool boundsFlow = true,
        string? name = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(machine);
        ArgumentNullException.ThrowIfNull(thresholds);
        ArgumentNullException.ThrowIfNull(until);
        var (gaps, label) = (thresholds.ToArray(), name ?? "machine");
        if (gaps.Length != machine.FamilyCounts.Count)
        {
            throw new ArgumentException(
                $"'{label}' has {machine.FamilyCounts.Count} families, but {gaps.Length} thresholds.",
                nameof(thresholds));
        }

        if (Array.FindIndex(gaps, gap => gap < 0) is >= 0 and var negative)
        {
            throw new ArgumentException(
                $"The threshold of family {negative} on '{label}' is negative.", nameof(thresholds));
        }

        model.Add(until >= 0, $"the period of {label} starts at 0");
        var members = FlowTimeExtensions.JobsByFamily(machine.Machine);
        Expr[] lost = [.. gaps.Select((gap, family) => AddFamily(model, members[family], gap, until, label))];
        if (boundsFlow)
        {
            AddImplied(model, machine, gaps, lost, until, $"the thresholds of {label}");
        }

        return lost.AsReadOnly();
    }

    /// <summary>A running maximum gives each job's previous start. Returns whether the family is lost.</summary>
    static Expr AddFamily(Model model, IEnumerable<IntervalVar> jobs, long threshold, Expr until, string label)
    {
        Expr? last = null;
        foreach (var job in jobs)
        {
            model.Add(job.Start <= (last ?? 0) + threshold, $"{label} is still qualified for job {job.Name}");
            model.Add(job.End <= until, $"job {job.Name} ends within the period of {label}");
            last = last is null ? job.StartOr(0) : Expr.Max(last, job.StartOr(0));
        }

        return last is null ? 0 : (last + threshold < until).AsExpr();
    }

    static void AddImplied(Model model, FlowTime machine, long[] gaps, Expr[] lost, Expr until, string name)
    {
        var families = FlowTimeExtensions.BlocksOf(machine.Machine);
        T[] Own<T>(IReadOnlyList<T> all) => Array.ConvertAll(families, family => all[family.Family]);
        var (counts, thresholds, losses) = (Own(machine.FamilyCounts), Own(gaps), Own(lost));

        // All setups but the first take time, and each job keeps its family for one more threshold at most.
        var busy = families.Zip(counts, (own, count) => (own.Length * count) + (own.Setup * (count >= 1).AsExpr()));
        model.Add(Expr.Sum(busy) - families.Select(family => family.Setup).DefaultIfEmpty().Max() <= until, name);
        foreach (var (index, family) in families.Index())
        {
            if ((family.Count + 1.0) * thresholds[index] <= Limits.MaxTime)
            {
                model.Add((losses[index] >= 1) | (until <= thresholds[index] * (counts[index] + 1)), name);
            }
        }

        if (ThresholdFlow.Suits(families, thresholds))
        {
            model.Add(new ThresholdFlow(families, thresholds, counts, losses, until, machine.Total), name);
        }
    }
}
