using System.Globalization;

namespace CpEngine.Benchmarks;

/// <summary>The outcome of one variant on one instance. As text it is a line of tab-separated fields.</summary>
internal sealed record Run(string Instance, string Variant, SolveStatus Status, long Failures, long First, long Second)
{
    /// <summary>Less is better: a proof, then any schedule, and then the objectives.</summary>
    public (int, long, long) Merit => (IsProved ? 0 : Status == SolveStatus.Feasible ? 1 : 2, First, Second);

    public bool IsProved => Status is SolveStatus.Optimal or SolveStatus.Infeasible;

    public static Run Of(string instance, string variant, SolveResult result) => new(
        instance,
        variant,
        result.Status,
        result.Statistics.Conflicts,
        result.Objectives[0].Value ?? 0,
        result.Objectives.ElementAtOrDefault(1)?.Value ?? 0);

    public static Run Parse(string line)
    {
        var fields = line.Split('\t');
        long Number(int field) => long.Parse(fields[field], CultureInfo.InvariantCulture);
        return new(fields[0], fields[1], Enum.Parse<SolveStatus>(fields[2]), Number(3), Number(4), Number(5));
    }

    public override string ToString() => string.Join('\t', Instance, Variant, Status, Failures, First, Second);
}
