using System.Collections.Concurrent;
using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>The networks of one solve, for all its workers. A stage is the position of the objective being worked on.</summary>
internal sealed class NetworkSource(ModelSnapshot model, StopSignal stop)
{
    readonly ConcurrentDictionary<int, Lazy<ModelNetwork?>> later = new();
    readonly Lazy<ModelNetwork?> first = new(() => NetworkExtractor.Extract(new FactReader(model, stop).Read([]), GoalOf(model, 0), stop));

    public ModelSnapshot Model => model;

    public StopSignal Stop => stop;

    /// <summary>The network of the rules that local search knows, if any. Earlier objectives are optimal in the solution.</summary>
    public ModelNetwork? Relaxed(int stage, Solution? best) => stage == 0 ? first.Value : later.GetOrAdd(stage, _ => new(() =>
        NetworkExtractor.Extract(new FactReader(model, stop).Read(Settled(stage, best!)), GoalOf(model, stage), stop))).Value;

    /// <summary>A network that also keeps to the choices of a solution where the model has other rules; null if it has none such.</summary>
    public ModelNetwork? Committed(int stage, Solution guide, Random random)
    {
        var (reader, goal) = (new FactReader(model, stop), GoalOf(model, stage));
        reader.Read(Settled(stage, guide));
        var commitments = reader.Commit(guide, goal, random);
        if (commitments.Count == 0)
        {
            return null;
        }

        return NetworkExtractor.Extract(new FactReader(model, stop).Read([.. Settled(stage, guide), .. commitments]), goal, stop, guide);
    }

    /// <summary>
    /// The network for the first objective in which all optional tasks take place and none is early; null if that is the relaxed one.
    /// </summary>
    public ModelNetwork? Hopeful(ModelNetwork relaxed)
    {
        Constraint[] rules = [.. relaxed.OpenPresences.Select(presence => presence == 1), .. relaxed.WithoutEarliness?.Rules ?? []];
        var goal = relaxed.WithoutEarliness?.Goal ?? GoalOf(model, 0);
        return rules.Length == 0 ? null : NetworkExtractor.Extract(new FactReader(model, stop).Read(rules), goal, stop);
    }

    static Objective? GoalOf(ModelSnapshot model, int stage) => stage < model.Objectives.Length ? model.Objectives[stage] : null;

    Constraint[] Settled(int stage, Solution best) => Array.ConvertAll(model.Objectives[..stage], done =>
        done.IsMaximized ? done.Expression >= best[done.Expression] : done.Expression <= best[done.Expression]);
}
