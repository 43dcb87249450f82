using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>What the constraints on a resource's usage share: the check of their tasks, and the usage in a finished schedule.</summary>
internal static class Usage
{
    public static (IntervalVar Interval, IntVar Demand)[] Checked(IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        var list = tasks.ToArray();
        foreach (var (interval, demand) in list)
        {
            ArgumentNullException.ThrowIfNull(interval, nameof(tasks));
            ArgumentNullException.ThrowIfNull(demand, nameof(tasks));
            if (demand.LowerBound < 0)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(tasks), $"The demand of '{interval}' is negative, or may be: {demand.LowerBound}.");
            }

            Always(demand, $"The demand of '{interval}'");
        }

        return list;
    }

    /// <summary>Refuses a variable that has no value when some interval is absent: that would switch off the whole resource.</summary>
    public static IntVar Always(IntVar variable, string what) => variable.IsOptional
        ? throw new ArgumentException($"{what} is '{variable}', which belongs to an optional interval. Use a variable of its own.")
        : variable;

    /// <summary>The usage at each of <paramref name="times"/> and at each time when it may change, in order of time.</summary>
    public static IEnumerable<(long Time, Int128 Amount)> In(
        Solution solution, IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks, IEnumerable<long> times)
    {
        List<long> moments = [.. times];
        List<long> changes = [.. new long[moments.Count]];
        foreach (var (interval, demand) in tasks)
        {
            var (start, end) =
                solution.IsPresent(interval) ? (solution[interval.Start], solution[interval.End]) : (0, 0);
            if (end > start)
            {
                var amount = solution[demand];
                moments.AddRange(start, end);
                changes.AddRange(amount, -amount);
            }
        }

        var (sorted, amounts, total) = (moments.ToArray(), changes.ToArray(), Int128.Zero);
        Array.Sort(sorted, amounts);
        for (var i = 0; i < sorted.Length; i++)
        {
            total += amounts[i];
            if (i + 1 == sorted.Length || sorted[i + 1] > sorted[i])
            {
                yield return (sorted[i], total);
            }
        }
    }

    public static void Write(ModelWriter writer, IEnumerable<(IntervalVar Interval, IntVar Demand)> tasks) =>
        writer.List(tasks, task =>
        {
            writer.Part(task.Interval);
            writer.Part(task.Demand);
        });

    public static (IntervalVar Interval, IntVar Demand)[] Read(ModelReader reader) =>
        Checked(reader.List(() => (reader.Part<IntervalVar>(), reader.Part<IntVar>())));
}
