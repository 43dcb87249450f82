using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Propagators;
using CpEngine.Propagators.MachineLoads;
using CpEngine.Propagators.SumObjective;
using CpEngine.Solving;
using CpEngine.Translation;

namespace CpEngine.Tree;

/// <summary>A model translated for one tree search: its engine state, and the handles that the search needs on it.</summary>
/// <param name="Setup">The finished set-up, which knows what each helper variable stands for.</param>
/// <param name="Costs">The objectives, each negated if it is maximised.</param>
/// <param name="Brancher">The user's brancher.</param>
internal sealed record WorkerModel(Setup Setup, IntView[] Costs, Brancher? Brancher)
{
    public EngineState State => Setup.State;

    public ModelSnapshot Model => Setup.Model;

    /// <summary>When the user's search restarts, if it does.</summary>
    public RestartPolicy? Restarts { get; private init; }

    /// <summary>Translates a model. <paramref name="extend"/> may add variables and propagators of the search's own.</summary>
    /// <remarks>A state that <paramref name="isBrief"/> lives too short to repay the pricing of its costs.</remarks>
    public static WorkerModel Build(
        ModelSnapshot model, StopSignal stop, Search? search = null, Action<Setup>? extend = null, bool isBrief = false,
        Action<Setup>? prepare = null)
    {
        var setup = EngineBuilder.Begin(model, Arithmetic.Instance, stop, prepare);
        var costs = Enumerable.Range(0, model.Objectives.Length).Select(stage => CostOf(setup, stage)).ToArray();
        setup.Translator.Drain();
        for (var i = 0; i < costs.Length && !isBrief; i++)
        {
            PricedCostPropagator.Post(setup, model.Objectives[i], costs[i]);
        }

        Projects.Exclusions.Post(setup);
        MachineLoadPropagator.Post(setup, costs.FirstOrDefault());
        var brancher = search?.CreateBrancher(setup);
        extend?.Invoke(setup);
        EngineBuilder.Finish(setup);
        return new(setup, costs, brancher) { Restarts = (search as RestartingSearch)?.Policy };
    }

    /// <summary>An objective, negated if it is maximised.</summary>
    public static IntView CostOf(Setup setup, int stage) =>
        setup.Model.Objectives[stage] is var objective && objective.IsMaximized
            ? -setup.View(objective.Expression)
            : setup.View(objective.Expression);

    /// <summary>The least that a cost can be, whatever the decisions.</summary>
    public long RootBound(int stage) =>
        Costs.Length == 0 ? long.MinValue : State.Trail.RootLower(Costs[stage].Side) + Costs[stage].Offset;

    /// <summary>Keeps the costs before a stage between their bounds and their ceilings.</summary>
    public void KeepEarlierCosts(Standing standing, int stage)
    {
        for (var earlier = 0; earlier < stage; earlier++)
        {
            State.Assert(Costs[earlier].AtMost(standing.Ceiling(earlier)));
            State.Assert(Costs[earlier].AtLeast(standing.Bounds[earlier]));
        }
    }
}
