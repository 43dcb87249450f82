namespace CpEngine.Cli;

/// <summary>The tool's exit codes. Scripts rely on them, and docs/tool.md lists them.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int CheckFailed = 1;
    public const int BadInput = 2;
    public const int Infeasible = 3;
    public const int NoAnswer = 4;
    public const int ClusterFailed = 5;

    /// <summary>The conventional code for an internal error, EX_SOFTWARE.</summary>
    public const int Bug = 70;

    public static int Of(SolveStatus status) => status switch
    {
        SolveStatus.Optimal or SolveStatus.Feasible => Success,
        SolveStatus.Infeasible => Infeasible,
        _ => NoAnswer,
    };
}
