using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>Turns <c>--rules</c>, <c>--search</c> and <c>--weighted</c> into a qualification model.</summary>
internal static class QualificationRequest
{
    public static QualificationModel Build(QualificationProblem problem, ModelRequest request)
    {
        var options = new QualificationOptions
        {
            Rules = ParseRules(request.Rules ?? "all"),
            UsesDocumentedSearch = request.Search("automatic", "documented") == 1,
        };
        return new QualificationModel(problem, request.IsWeighted ? [Weighted(request.Objectives)] : request.Objectives, options);
    }

    static string Weighted(string[]? objectives) => objectives switch
    {
        null or ["flow", "losses"] => "weighted-flow-losses",
        ["losses", "flow"] => "weighted-losses-flow",
        _ => throw new UsageException("--weighted needs --objective flow,losses or losses,flow."),
    };

    static FlowTimeRules ParseRules(string list) => list.ToLowerInvariant() switch
    {
        "all" => FlowTimeRules.All,
        "none" => FlowTimeRules.None,
        _ => list.Split(',', StringSplitOptions.TrimEntries).Aggregate(FlowTimeRules.None, (rules, number) => rules | number switch
        {
            "1" => FlowTimeRules.AssignedJobs,
            "2" => FlowTimeRules.ExtraJobs,
            "3" => FlowTimeRules.FamilyCounts,
            "4" => FlowTimeRules.JobCount,
            _ => throw new UsageException($"--rules has no rule '{number}'. Give numbers from 1 to 4, such as 2,3, or all or none."),
        }),
    };
}
