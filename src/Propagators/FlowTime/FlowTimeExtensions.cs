using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Adds machines whose flow time is measured and bounded.</summary>
public static class FlowTimeExtensions
{
    /// <summary>
    /// Makes the intervals run one at a time with setups between them, and creates a variable for the sum of their ends.
    /// The rules bound that sum from the numbers of jobs on the machine, long before the jobs are ordered.
    /// </summary>
    /// <remarks>
    /// The rules take each family's shortest length and its least setup after another family, so they are strongest when a family's
    /// jobs are identical. They pass over a family whose jobs may have length 0.
    /// </remarks>
    /// <param name="model">The model.</param>
    /// <param name="intervals">The jobs, usually optional. None may start before time 0.</param>
    /// <param name="setups">The families and their setup times, for the jobs in the same order.</param>
    /// <param name="rules">Which rules filter.</param>
    /// <param name="name">The machine's name.</param>
    /// <exception cref="ArgumentException">A job may start before 0, or the setups are for another number of jobs.</exception>
    /// <exception cref="OverflowException">The flow could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public static FlowTime AddFlowTime(
        this Model model,
        IEnumerable<IntervalVar> intervals,
        SetupTimes setups,
        FlowTimeRules rules = FlowTimeRules.All,
        string? name = null)
    {
        var machine = new NoOverlapWithSetups(intervals, setups);
        var jobs = machine.Intervals;
        var label = name ?? "machine";
        if (jobs.FirstOrDefault(job => job.Start.LowerBound < 0) is { } early)
        {
            throw new ArgumentException($"'{early}' may start before time 0, from which the flow time of '{label}' is counted.");
        }

        var (members, families) = (JobsByFamily(machine), BlocksOf(machine));
        if (jobs.Count * families.Sum(family => family.Count * (double)(family.Length + family.Setup)) > Limits.MaxValue)
        {
            throw new OverflowException($"The flow time of '{label}' could go beyond {Limits.MaxValue}.");
        }

        model.Add(machine, name);
        var hasOpenEnd = jobs.Any(job => job.End.Info is { HasOpenEnd: true });
        var total = Measure(model, $"flow of {label}", Expr.Sum(jobs.Select(job => job.EndOr(0))), hasOpenEnd);
        IntVar[] counts = [.. Enumerable.Range(0, setups.FamilyCount).Select(
            family => Measure(model, $"jobs of family {family} on {label}", Expr.Sum(members[family].Select(job => job.Presence))))];
        var jobCount = Measure(model, $"jobs on {label}", Expr.Sum(counts));
        if ((rules & FlowTimeRules.All) != FlowTimeRules.None)
        {
            IntVar[] ruled = [.. families.Select(family => counts[family.Family])];
            var ruledCount =
                families.Length == members.Count ? jobCount : Measure(model, $"jobs with a length on {label}", Expr.Sum(ruled));
            model.Define(new LeastFlow(families, ruled, ruledCount, total, rules), $"flow-time rules of {label}");
        }

        return new FlowTime(machine, total, jobCount, counts);
    }

    internal static ILookup<int, IntervalVar> JobsByFamily(NoOverlapWithSetups machine) =>
        Enumerable.Range(0, machine.Intervals.Count).ToLookup(machine.Setups.FamilyOf, job => machine.Intervals[job]);

    /// <summary>Each family's shortest length, least setup and size, unless its jobs may have length 0.</summary>
    internal static FamilyBlock[] BlocksOf(NoOverlapWithSetups machine) =>
    [
        .. from own in JobsByFamily(machine)
           let length = own.Min(job => job.Length.LowerBound)
           where length > 0
           select new FamilyBlock(own.Key, length, machine.Setups.LeastInto(own.Key), own.Count()),
    ];

    /// <summary>A variable for a sum. An expression would be merged into the sums that use it, and its bounds would be lost.</summary>
    static IntVar Measure(Model model, string name, Expr sum, bool hasOpenEnd = false)
    {
        if (sum.LowerBound == sum.UpperBound)
        {
            return sum.LowerBound;
        }

        model.Validate(sum, name);
        var variable = model.NewVariable(name, VariableRole.Integer, sum.LowerBound, sum.UpperBound, hasOpenEnd: hasOpenEnd).Variable;
        model.Define(variable == sum, name);
        return variable;
    }
}
