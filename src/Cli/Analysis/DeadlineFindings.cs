using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>Everything that <c>cpengine analyze</c> reports.</summary>
internal sealed class DeadlineFindings
{
    public DeadlineFindings(DeadlinesProblem problem)
    {
        var multipliers = DeadlineBounds.BestMultipliers(problem);
        Problem = problem;
        Analysis = DeadlineAnalysis.Of(problem);
        Greedy = DeadlineBounds.Greedy(problem);
        Lower = DeadlineBounds.LagrangianLower(problem, multipliers).Profit;

        // Every profit is a whole number of units, so the bound can be rounded down to one.
        var upper = DeadlineBounds.LagrangianUpper(problem, multipliers);
        Upper = problem.ProfitScale.ToDecimal((long)(upper / problem.ProfitScale.Unit));
    }

    public DeadlinesProblem Problem { get; }

    public DeadlineAnalysis Analysis { get; }

    public DeadlineSelection Greedy { get; }

    public decimal Lower { get; }

    public decimal Upper { get; }

    public string ClassName => Analysis.Class switch
    {
        DeadlineClass.Knapsack => "knapsack",
        DeadlineClass.AllActive => "all active",
        _ => "mixed",
    };

    public DeadlineJob JobAt(int rank) => Problem.Jobs[Analysis.Order[rank - 1]];

    public bool IsActive(int rank) => Analysis.ActiveDeadlines.AsSpan().BinarySearch(rank) >= 0;
}
