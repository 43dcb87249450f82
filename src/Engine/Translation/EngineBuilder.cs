using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Translation;

/// <summary>Builds a worker's engine state from a model. The same model always gives the same numbering of variables.</summary>
internal static class EngineBuilder
{
    /// <summary>Creates the model's variables and posts its constraints. More can be added before <see cref="Finish"/>.</summary>
    public static Setup Begin(
        ModelSnapshot model, IArithmetic arithmetic, StopSignal stop, Action<Setup>? prepare = null)
    {
        var setup = Declare(model, arithmetic, stop, model.BoundsOf ?? (variable => (variable.Min, variable.Max)));
        prepare?.Invoke(setup);
        var isAbsorbed = Presolver.Run(setup);
        for (var i = 0; i < isAbsorbed.Length; i++)
        {
            if (!isAbsorbed[i])
            {
                setup.Translator.Enqueue(model.Constraints[i].Constraint, Literal.True);
                setup.Translator.Drain();
            }
        }

        setup.Translator.Guards(model.Objectives.Select(objective => objective.Expression)).ForEach(guard => setup.AddClause(guard));
        return setup;
    }

    /// <summary>Creates the model's variables with the given bounds, and posts nothing.</summary>
    public static Setup Declare(
        ModelSnapshot model, IArithmetic arithmetic, StopSignal stop, Func<VariableInfo, (long Min, long Max)> boundsOf)
    {
        var state = new EngineState(model.Model, model.Variables.Length, stop);
        var setup = new Setup(state, model, arithmetic);
        foreach (var variable in model.Variables)
        {
            var (min, max) = boundsOf(variable);
            state.NewVariable(min, max, variable.Presence is { } presence ? setup.Booleans.SideOf(presence) : Trail.Always);
            if (variable.Values is { } values)
            {
                state.Values.Declare(variable.Index, values);
                for (var i = 1; i < values.Length && !state.Trail.IsAlwaysPresent(variable.Index); i++)
                {
                    setup.AddClause(variable.Variable.AtMost(values[i - 1]), variable.Variable.AtLeast(values[i]));
                }
            }
        }

        return setup;
    }

    /// <summary>Ends the set-up. Nothing has been propagated yet.</summary>
    public static EngineState Finish(Setup setup)
    {
        setup.Translator.Drain();
        setup.Translator.Reifications.Clear();
        setup.State.Seal();
        return setup.State;
    }
}
