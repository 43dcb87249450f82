using System.Collections.Concurrent;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.LocalSearch;

/// <summary>The networks of one solve, for all its workers. A stage is the position of the objective being worked on.</summary>
internal sealed class NetworkSource(ModelSnapshot model, StopSignal stop)
{
    /// <summary>For each stage, the latest relaxation and the ceilings that it was made under.</summary>
    readonly ConcurrentDictionary<int, (long[] Ceilings, Lazy<ModelNetwork?> Network)> relaxations = new();

    public ModelSnapshot Model => model;

    public StopSignal Stop => stop;

    /// <summary>
    /// Whether the model has rules that nearly every timetable of a network breaks, and that the improver knows. The
    /// networks then serve for bounds, and for a first schedule if the improver has none.
    /// </summary>
    public bool IsRough => model.ReadStructure(stop).HasOtherFacts;

    /// <summary>The network of the rules that local search knows, if any. The context gives earlier ceilings.</summary>
    public ModelNetwork? Relaxed(int stage, HeuristicContext? context)
    {
        var ceilings = CeilingsBefore(stage, context);
        var fresh = (ceilings, new Lazy<ModelNetwork?>(() => NetworkExtractor.Extract(Under(ceilings), stop)));
        return relaxations.AddOrUpdate(stage, fresh, (_, kept) => kept.Ceilings.SequenceEqual(ceilings) ? kept : fresh)
            .Network.Value;
    }

    /// <summary>A network that also keeps to the choices of a solution where the model has other rules; null if it has none such.</summary>
    public ModelNetwork? Committed(int stage, Solution guide, Random random, HeuristicContext? context = null)
    {
        var structure = Under(CeilingsBefore(stage, context));
        var rules = Commitments.To(guide, structure, random);
        return rules.Length == 0 ? null : NetworkExtractor.Extract(With(structure.Model, rules), stop, guide);
    }

    static long[] CeilingsBefore(int stage, HeuristicContext? context) =>
        [.. Enumerable.Range(0, stage).Select(earlier => context!.CeilingOf(earlier))];

    /// <summary>The structure of the model in which the earlier objectives are constraints.</summary>
    ModelStructure Under(long[] ceilings) => ceilings.Length == 0 ? model.ReadStructure(stop) : With(
        model with { Objectives = model.Objectives[ceilings.Length..] },
        model.Objectives.Zip(
            ceilings, (done, ceiling) => done.IsMaximized ? done.Expression >= ceiling : done.Expression <= ceiling));

    ModelStructure With(ModelSnapshot basis, IEnumerable<Constraint> rules) =>
        new(basis with { Constraints = [.. basis.Constraints, .. rules.Select(Unnamed)] }, stop);

    static AddedConstraint Unnamed(Constraint rule) => new(rule, null);
}
