namespace CpEngine.Improving;

/// <summary>What every timeline has in common.</summary>
internal abstract class StepCounter
{
    /// <summary>The entries that its searches have passed, as a measure of work.</summary>
    public long Steps { get; set; }
}
