using CpEngine.Propagators.SumObjective;
using CpEngine.Structure;

namespace CpEngine.Sublimation;

/// <summary>
/// A model with all dropped but one machine, its tasks' windows and their costs. In every solution of the model, the objective's cost
/// is at least <see cref="Constant"/> plus the cost of the machine's sequence in <see cref="Problem"/>.
/// </summary>
internal sealed class MachineRelaxation
{
    /// <summary>The most pairs of a job and an end time. Such a table takes some 60 MB, and a pass over it 10 ms.</summary>
    const long LargestTable = 4_000_000;

    readonly Model model;
    readonly IntervalVar[] jobs;

    // Time in the problem counts from the origin, in the largest unit that divides all lengths and releases.
    readonly long origin;
    readonly long unit;

    MachineRelaxation(Model model, IntervalVar[] jobs, long origin, long unit, long constant, SequencingProblem problem) =>
        (this.model, this.jobs, this.origin, this.unit, Constant, Problem) = (model, jobs, origin, unit, constant, problem);

    public SequencingProblem Problem { get; }

    public long Constant { get; }

    /// <inheritdoc cref="CostedResource.HasSetups"/>
    public bool HasSetups { get; private init; }

    /// <summary>The relaxation to the machine with the most costed tasks; null if there is none, or if it is too large.</summary>
    public static MachineRelaxation? Find(ModelStructure model, Objective objective)
    {
        if (CostStructure.Find(model, objective) is not { } structure
            || structure.Resources.Where(resource => resource.IsUnary).MaxBy(structure.CostedTasks) is not { } machine)
        {
            return null;
        }

        var jobs = machine.Uses.Select(use => use.Interval).DistinctBy(CostedResource.TaskOf).ToArray();
        var lengths = Array.ConvertAll(jobs, job => job.Length.LowerBound);
        var windows = Array.ConvertAll(jobs, job => StartWindow(structure.Facts, job));
        var penalties = Array.ConvertAll(jobs, job => structure.Penalties.GetValueOrDefault(CostedResource.TaskOf(job))?.ToArray() ?? []);
        var origin = windows.Min(window => window.Min);
        var unit = lengths.Concat(windows.Select(window => window.Min - origin)).Aggregate(Divisors.GreatestCommon);
        var span = windows.Max(window => (double)window.Min - origin) + lengths.Sum(length => (double)length);
        var constant = structure.OtherTerms.Aggregate(
            (Int128)structure.Constant, (sum, term) => sum + Least(structure.Facts, term));
        var greatestCost = penalties.SelectMany(own => own).Sum(penalty => penalty.Weight * Math.Max(0, span + origin - penalty.Knee));
        if (span / unit * jobs.Length > LargestTable || greatestCost > SublimationSolver.GreatestCost((long)(span / unit))
            || Limits.Clamp(constant) != constant)
        {
            return null;
        }

        var problem = new SequencingProblem(
            Array.ConvertAll(lengths, length => (int)(length / unit)),
            Array.ConvertAll(windows, window => (int)((window.Min - origin) / unit)),
            (job, end) => CostAt(origin + (end * unit) - lengths[job], windows[job].Max, penalties[job]));
        return new(model.Model.Model, jobs, origin, unit, (long)constant, problem) { HasSetups = machine.HasSetups };
    }

    /// <summary>
    /// Whether a machine with jobs of these lengths is small enough, unless their releases lie far apart.
    /// </summary>
    public static bool IsSmall(long[] lengths) =>
        lengths.Length * lengths.Sum(length => (double)length) <= LargestTable;

    public int[] SequenceIn(Solution solution) => [.. Enumerable.Range(0, jobs.Length).OrderBy(job => solution[jobs[job].Start])];

    public Assignment Place(int[] sequence)
    {
        var (assignment, ends) = (new Assignment(model), Problem.Ends(sequence));
        for (var job = 0; job < jobs.Length; job++)
        {
            assignment.Place(jobs[job], origin + ((ends[job] - Problem.Lengths[job]) * unit));
        }

        return assignment;
    }

    static (long Min, long Max) StartWindow(LinearFacts facts, IntervalVar job)
    {
        var (min, max) = facts.BoundsOf(job.Start);
        return (min, Math.Min(max, facts.BoundsOf(job.End).Max - job.Length.LowerBound));
    }

    static Int128 Least(LinearFacts facts, (Expr Atom, long Weight) term) =>
        Math.BigMul(term.Weight, term.Weight > 0 ? facts.BoundsOf(term.Atom).Min : facts.BoundsOf(term.Atom).Max);

    static long CostAt(long start, long latestStart, Penalty[] penalties)
    {
        var cost = 0L;
        foreach (var (weight, knee) in penalties)
        {
            cost += weight * Math.Max(0, start - knee);
        }

        return start > latestStart ? SequencingProblem.Forbidden : cost;
    }
}
