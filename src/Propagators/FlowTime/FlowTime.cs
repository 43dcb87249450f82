using CpEngine.Extending;

namespace CpEngine;

/// <summary>
/// A machine with setups, and the variables that measure its flow time. See <see cref="FlowTimeExtensions.AddFlowTime"/>.
/// </summary>
public sealed class FlowTime
{
    internal FlowTime(NoOverlapWithSetups machine, IntVar total, IntVar jobCount, IntVar[] familyCounts) =>
        (Machine, Total, JobCount, FamilyCounts) = (machine, total, jobCount, familyCounts.AsReadOnly());

    /// <summary>The machine, which gives its sequence in a solution.</summary>
    public NoOverlapWithSetups Machine { get; }

    /// <summary>The sum of the ends of the tasks that are present.</summary>
    public IntVar Total { get; }

    /// <summary>The number of tasks that are present.</summary>
    public IntVar JobCount { get; }

    /// <summary>For each family, the number of its tasks that are present.</summary>
    /// <remarks>Where machines share jobs, state that these add up to the family's size: the rules gain most from that.</remarks>
    public IReadOnlyList<IntVar> FamilyCounts { get; }

    internal static Codec Codec => Codec.Of<FlowTime>(
        "flow-time",
        (writer, flow) =>
        {
            Array.ForEach<object>([flow.Machine, flow.Total, flow.JobCount], writer.Part);
            writer.List(flow.FamilyCounts, writer.Part);
        },
        reader => new(
            reader.Part<NoOverlapWithSetups>(),
            reader.Part<IntVar>(),
            reader.Part<IntVar>(),
            reader.List(reader.Part<IntVar>)));
}
