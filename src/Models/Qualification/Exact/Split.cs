namespace CpEngine.Models.Qualification;

/// <summary>What is known of sharing a load among the machines from some point on in the search's order.</summary>
internal sealed class Split
{
    /// <summary>A lower bound on the flow; the least flow once there are <see cref="Choices"/>.</summary>
    public long Flow { get; set; }

    /// <summary>Every load that the first of the machines takes in some split of least flow, with the split of the rest if any.</summary>
    public List<(int Load, Split? Others)>? Choices { get; set; }
}
