using System.Collections.Immutable;
using CpEngine.Models.Deadlines;

namespace CpEngine.Models;

/// <summary>
/// What the deadlines alone say about a <see cref="DeadlinesProblem"/>, supposing that durations and profits are independent and
/// uniform up to their largest values (K. Szkatuła, report RB/21/2016, Systems Research Institute, Polish Academy of Sciences).
/// </summary>
/// <remarks>A job's rank is its place in order of deadline, counted from 1. A negative deadline counts as 0.</remarks>
/// <example><code>
/// var analysis = DeadlineAnalysis.Of(problem);
/// Console.WriteLine($"{analysis.Class}, {analysis.Blocks.Length} blocks, about {analysis.EstimatedProfit:F0}");
/// </code></example>
public sealed class DeadlineAnalysis
{
    /// <summary>The mean duration in the random model: with this much time for each job, all of them fit.</summary>
    const double Ample = 0.5;

    readonly DeadlineRanges ranges;

    DeadlineAnalysis(DeadlinesProblem problem)
    {
        var jobs = SortedJobs.Of(problem);
        var corners = DeadlineHull.Corners(jobs.Deadlines);
        var longest = jobs.Count == 0 ? 0 : jobs.Durations.Max();
        Order = [.. jobs.Origins];
        LongestDuration = problem.Scale.ToDecimal(longest);
        LargestProfit = problem.ProfitScale.ToDecimal(jobs.Count == 0 ? 0 : jobs.Profits.Max());
        Blocks = BlocksOf(jobs.Deadlines, corners, longest);
        ActiveDeadlines = FindActive(Blocks);
        Class = ActiveDeadlines.IsEmpty || ActiveDeadlines[0] == jobs.Count ? DeadlineClass.Knapsack
            : Blocks.Length == jobs.Count ? DeadlineClass.AllActive
            : DeadlineClass.Mixed;
        EstimatedProfit = (double)LargestProfit * Blocks.Sum(block => block.Count * block.ExpectedProfit);
        ranges = new DeadlineRanges(jobs.Deadlines, corners, problem.Scale);
    }

    /// <summary>The jobs in order of deadline, as indices into the problem's: rank r is <c>Order[r - 1]</c>.</summary>
    public ImmutableArray<int> Order { get; }

    /// <summary>The duration that counts as 1 in the random model.</summary>
    public decimal LongestDuration { get; }

    /// <summary>The profit that counts as 1 in the random model.</summary>
    public decimal LargestProfit { get; }

    /// <summary>The blocks of Algorithm 1, in order.</summary>
    public ImmutableArray<DeadlineBlock> Blocks { get; }

    /// <summary>The ranks of the deadlines at which Λ falls: those that limit the profit.</summary>
    public ImmutableArray<int> ActiveDeadlines { get; }

    /// <summary>The class of the deadlines, read from the blocks.</summary>
    public DeadlineClass Class { get; }

    /// <summary>Theorem 1's estimate of the optimum, in the user's units. It is no bound, and holds for many uniform jobs only.</summary>
    public double EstimatedProfit { get; }

    /// <summary>Runs Algorithm 1 and the rest of the analysis, in linear time if the jobs are in order of deadline.</summary>
    public static DeadlineAnalysis Of(DeadlinesProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new DeadlineAnalysis(problem);
    }

    /// <summary>The interval that Theorem 2 prints for a deadline in this class, or null where it prints none.</summary>
    /// <remarks>Staying within it does not always keep the class: see <see cref="RangeKeepingBlocks"/>.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">No job has that rank.</exception>
    public DeadlineRange? TheoremInterval(int rank) => ranges.Printed(Checked(rank), Class);

    /// <summary>Exactly the values that one deadline can take while every job keeps its rank and its block.</summary>
    /// <exception cref="ArgumentOutOfRangeException">No job has that rank.</exception>
    public DeadlineRange RangeKeepingBlocks(int rank) => ranges.KeepingBlocks(Checked(rank));

    static ImmutableArray<DeadlineBlock> BlocksOf(long[] deadlines, List<int> corners, long longest)
    {
        var blocks = ImmutableArray.CreateBuilder<DeadlineBlock>(corners.Count - 1);
        for (var b = 1; b < corners.Count; b++)
        {
            var (before, last) = (corners[b - 1], corners[b]);
            var slope = (double)(deadlines[last - 1] - DeadlineHull.Height(deadlines, before)) / (last - before);
            blocks.Add(new DeadlineBlock(before + 1, last, longest == 0 ? Ample : Math.Min(slope / longest, Ample)));
        }

        return blocks.MoveToImmutable();
    }

    /// <summary>Slopes rise strictly from block to block, so Λ falls after every block that is short of time.</summary>
    static ImmutableArray<int> FindActive(ImmutableArray<DeadlineBlock> blocks) =>
        [.. blocks.Where(block => block.Delta < Ample).Select(block => block.Last)];

    int Checked(int rank)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rank, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rank, Order.Length);
        return rank;
    }
}
