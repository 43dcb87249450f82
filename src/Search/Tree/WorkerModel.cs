using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Propagators;
using CpEngine.Propagators.MachineLoads;
using CpEngine.Propagators.SumObjective;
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

    /// <summary>Translates a model. <paramref name="extend"/> may add variables and propagators of the search's own.</summary>
    /// <remarks>A state that <paramref name="isBrief"/> lives too short to repay the pricing of its costs.</remarks>
    public static WorkerModel Build(
        ModelSnapshot model, StopSignal stop, Search? search = null, Action<Setup>? extend = null, bool isBrief = false)
    {
        var setup = EngineBuilder.Begin(model, Arithmetic.Instance, stop);
        var costs = Array.ConvertAll(model.Objectives, o => o.IsMaximized ? -setup.View(o.Expression) : setup.View(o.Expression));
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
        return new(setup, costs, brancher);
    }
}
