using System.Collections.Immutable;

namespace CpEngine.Models.SingleMachine;

/// <summary>An interval for each job, under one no-overlap.</summary>
internal sealed class DisjunctiveSequencing : Sequencing
{
    public DisjunctiveSequencing(Model model, SingleMachineProblem problem)
        : base(problem)
    {
        Slots = [.. problem.Jobs.Select((job, i) => model.NewInterval(job.Name, problem.Durations[i], problem.Releases[i]))];
        DocumentedSearch = Search.Sequence(
            Search.SettleDisjunction(model.AddNoOverlap(Slots, "one job at a time")),
            Search.SplitDomain(Slots.Select(slot => slot.Start), VariableOrder.LargestMax, ValueOrder.Ascending));
    }

    public override ImmutableArray<IntervalVar> Slots { get; }

    public override Search DocumentedSearch { get; }

    public override Placement[] Read(Solution solution) => Placement.Of(Slots, solution);

    public override void Write(Placement[] placements, Assignment start) => Placement.Place(Slots, placements, start);

    protected override Expr ValueIn(int slot, Func<int, long> ofJob) => ofJob(slot);
}
