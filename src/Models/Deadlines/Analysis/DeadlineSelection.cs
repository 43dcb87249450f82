using System.Collections.Immutable;
using CpEngine.Models.Deadlines;

namespace CpEngine.Models;

/// <summary>Jobs of a <see cref="DeadlinesProblem"/> that are all on time when they run one after another from time 0.</summary>
public sealed class DeadlineSelection
{
    internal DeadlineSelection(DeadlinesProblem problem, SortedJobs jobs, ReadOnlySpan<bool> selected)
    {
        var chosen = ImmutableArray.CreateBuilder<int>(selected.Count(true));
        for (var j = 0; j < jobs.Count; j++)
        {
            if (selected[j])
            {
                chosen.Add(jobs.Origins[j]);
            }
        }

        Jobs = chosen.MoveToImmutable();
        Profit = problem.ProfitScale.ToDecimal(jobs.ProfitOf(selected));
    }

    /// <summary>The jobs in the order in which they run, as indices into the problem's.</summary>
    public ImmutableArray<int> Jobs { get; }

    /// <summary>What they earn, in the user's units.</summary>
    public decimal Profit { get; }
}
