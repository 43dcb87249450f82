using CpEngine.Models;

namespace CpEngine.Benchmarks;

/// <summary>One way of solving that the experiment compares.</summary>
internal sealed record Variant(string Name, QualificationOptions Options)
{
    public static IReadOnlyList<Variant> All { get; } =
    [
        Documented("no rules", FlowTimeRules.None),
        Documented("rule 1", FlowTimeRules.AssignedJobs),
        Documented("rule 2", FlowTimeRules.ExtraJobs),
        Documented("rule 3", FlowTimeRules.FamilyCounts),
        Documented("rule 4", FlowTimeRules.JobCount),
        Documented("all rules", FlowTimeRules.All),
        new("default search", new()),
    ];

    static Variant Documented(string name, FlowTimeRules rules) => new(name, new() { Rules = rules, UsesDocumentedSearch = true });
}
