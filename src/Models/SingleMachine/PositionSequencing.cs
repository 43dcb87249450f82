using System.Collections.Immutable;

namespace CpEngine.Models.SingleMachine;

/// <summary>An interval for each position on the machine, and a variable for the job in it.</summary>
/// <remarks>
/// A job of duration 0 needs no machine, so it takes no position. It has a slot of its own, after those of the positions.
/// </remarks>
internal sealed class PositionSequencing : Sequencing
{
    /// <summary>Each position picks among all the jobs, so the model is quadratic. At this size it takes about a gigabyte.</summary>
    const int MostJobs = 1000;

    readonly int[] queued;
    readonly int[] instant;

    public PositionSequencing(Model model, SingleMachineProblem problem)
        : base(problem)
    {
        var jobs = Enumerable.Range(0, problem.TaskCount).ToLookup(job => problem.Durations[job] > 0);
        (queued, instant) = ([.. jobs[true]], [.. jobs[false]]);
        if (queued.Length > MostJobs)
        {
            throw new ArgumentException(
                $"The positions formulation takes at most {MostJobs} jobs, not {queued.Length}. Use the disjunctive one.");
        }

        JobAt = [.. queued.Select((_, k) => model.NewIntVar($"job in position {k + 1}", queued.Select(job => (long)job)))];
        model.AddAllDifferent(JobAt);

        var durations = Array.ConvertAll(queued, job => problem.Durations[job]);
        Slots =
        [
            .. queued.Select((_, k) => model.NewElasticInterval($"position {k + 1}", durations.Min(), durations.Max())),
            .. instant.Select(job => model.NewInterval(problem.Jobs[job].Name, 0, problem.Releases[job])),
        ];
        for (var k = 0; k < queued.Length; k++)
        {
            model.Add(Slots[k].Length == ValueIn(k, job => problem.Durations[job]));
            model.Add(Slots[k].Start >= ValueIn(k, job => problem.Releases[job]));
            if (k > 0)
            {
                model.Add(Slots[k - 1].End <= Slots[k].Start);
            }
        }

        DocumentedSearch = Search.SplitDomain(
            [.. JobAt, .. Slots.Select(slot => slot.Start)], VariableOrder.SmallestDomain, ValueOrder.Ascending);
    }

    public ImmutableArray<IntVar> JobAt { get; }

    public override ImmutableArray<IntervalVar> Slots { get; }

    public override Search DocumentedSearch { get; }

    public override Placement[] Read(Solution solution)
    {
        var placements = new Placement[Problem.TaskCount];
        for (var slot = 0; slot < Slots.Length; slot++)
        {
            placements[slot < queued.Length ? solution[JobAt[slot]] : instant[slot - queued.Length]] = Placement.Of(Slots[slot], solution);
        }

        return placements;
    }

    public override void Write(Placement[] placements, Assignment start)
    {
        foreach (var (k, job) in queued.Where(job => placements[job].IsScheduled).OrderBy(job => placements[job].Start).Index())
        {
            start[JobAt[k]] = job;
            start.Place(Slots[k], placements[job].Start, placements[job].Start + Problem.Durations[job]);
        }

        Placement.Place(Slots[queued.Length..], Array.ConvertAll(instant, job => placements[job]), start);
    }

    protected override Expr ValueIn(int slot, Func<int, long> ofJob) =>
        slot >= queued.Length ? ofJob(instant[slot - queued.Length])
        : Array.TrueForAll(queued, job => ofJob(job) == ofJob(queued[0])) ? ofJob(queued[0])
        : Expr.Element(Enumerable.Range(0, Problem.TaskCount).Select(ofJob), JobAt[slot]);
}
