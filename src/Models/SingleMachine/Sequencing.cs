using System.Collections.Immutable;

namespace CpEngine.Models.SingleMachine;

/// <summary>The variables and constraints of one formulation.</summary>
internal abstract class Sequencing(SingleMachineProblem problem)
{
    /// <summary>The intervals that the jobs fill.</summary>
    public abstract ImmutableArray<IntervalVar> Slots { get; }

    /// <summary>The search that the source describes for this formulation.</summary>
    public abstract Search DocumentedSearch { get; }

    protected SingleMachineProblem Problem => problem;

    public Expr Completion() => Expr.Sum(Slots.Select((slot, i) => ValueIn(i, job => problem.Weights[job]) * slot.End));

    public Expr Tardiness() => Expr.Sum(Slots.Select((slot, i) =>
    {
        var weight = ValueIn(i, job => problem.Dues[job] is null ? 0 : problem.Weights[job]);
        return weight * Expr.Max(0, slot.End - ValueIn(i, job => problem.Dues[job] ?? 0));
    }));

    public abstract Placement[] Read(Solution solution);

    public abstract void Write(Placement[] placements, Assignment start);

    /// <summary>A figure of the job that fills a slot.</summary>
    protected abstract Expr ValueIn(int slot, Func<int, long> ofJob);
}
