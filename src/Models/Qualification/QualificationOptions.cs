namespace CpEngine.Models;

/// <summary>How a <see cref="QualificationModel"/> is filtered and searched. Every choice gives right answers.</summary>
public sealed record QualificationOptions
{
    /// <summary>The flow-time rules that filter each machine; all by default.</summary>
    public FlowTimeRules Rules { get; init; } = FlowTimeRules.All;

    /// <summary>
    /// Whether to use only what the paper does: the interval model, the rules and its two starting heuristics.
    /// By default a local search and an exact search on the counts per family and machine run as well, and prove far more.
    /// </summary>
    public bool UsesDocumentedSearch { get; init; }
}
