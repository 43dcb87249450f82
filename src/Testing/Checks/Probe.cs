using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Propagators;
using CpEngine.Testing.Cases;
using CpEngine.Translation;

namespace CpEngine.Testing.Checks;

/// <summary>An engine for one instance, driven by hand: no search and no learning.</summary>
internal sealed class Probe
{
    /// <summary>The search for values of the helper variables gives up after this many decisions.</summary>
    const int CompletionBudget = 2_000;

    public Probe(Instance instance)
    {
        var setup = EngineBuilder.Begin(instance.Model, Arithmetic.Instance, new StopSignal());
        foreach (var variable in instance.Model.Variables.Take(instance.ArgumentCount))
        {
            if (instance.Case.HasValueLiterals && variable.Role == VariableRole.Integer)
            {
                setup.EncodeValues(variable.Variable);
            }
        }

        (Domains, State) = (setup, EngineBuilder.Finish(setup));
        HoldsAtRoot = State.Propagate();
    }

    public Domains Domains { get; }

    public EngineState State { get; }

    public Trail Trail => State.Trail;

    public bool HoldsAtRoot { get; }

    public bool HasHelpers => Trail.VariableCount > State.ModelVariables + 1;

    public static IntView View(int variable) => new(2 * variable, 0);

    public bool IsOpen(int variable) => !Trail.IsFixed(variable) && !Trail.IsAbsent(variable);

    /// <summary>The first variable that is neither fixed nor absent; 0 if there is none.</summary>
    public int FirstOpen()
    {
        for (var variable = 1; variable < Trail.VariableCount; variable++)
        {
            if (IsOpen(variable))
            {
                return variable;
            }
        }

        return 0;
    }

    /// <summary>The minimum of every variable, helpers included.</summary>
    public long[] Values()
    {
        var values = new long[Trail.VariableCount];
        for (var variable = 0; variable < values.Length; variable++)
        {
            values[variable] = Trail.Lower[2 * variable];
        }

        return values;
    }

    public IEnumerable<long> ValuesOf(int variable)
    {
        var view = View(variable);
        for (var value = Domains.Next(view, Domains.Min(view) - 1); value <= Domains.Max(view); value = Domains.Next(view, value))
        {
            yield return value;
        }
    }

    /// <summary>The two literals that a decision asserts. The second is true where one is enough.</summary>
    public (Literal First, Literal Second) LiteralsOf(Decision decision)
    {
        var (view, value) = (View(decision.Variable), decision.Value);
        return decision.Kind switch
        {
            DecisionKind.AtLeast => (view.AtLeast(value), Literal.True),
            DecisionKind.AtMost => (view.AtMost(value), Literal.True),
            DecisionKind.Equal => (view.AtLeast(value), view.AtMost(value)),
            _ => (!State.Values.Equality(view, value) ?? Literal.True, Literal.True),
        };
    }

    /// <summary>Opens a level with some decisions, and propagates.</summary>
    public bool Decide(ReadOnlySpan<Decision> decisions)
    {
        State.PushLevel();
        foreach (var decision in decisions)
        {
            var (first, second) = LiteralsOf(decision);
            if (!State.Assert(first) || (second != Literal.True && !State.Assert(second)))
            {
                return false;
            }
        }

        return State.Propagate();
    }

    /// <summary>
    /// Fixes the model's variables, and searches for values of the helpers that propagation accepts. It starts and ends at the root.
    /// </summary>
    /// <returns>The values of all variables; null if there are none, or if the search gave up.</returns>
    public long[]? Complete(Solution assignment, VariableInfo[] variables, Random random, out bool gaveUp)
    {
        var alternatives = new Stack<(int Level, Decision Other)>();
        var holds = HoldsAtRoot && Decide(Array.ConvertAll(
            Array.FindAll(variables, variable => !assignment.IsAbsent(variable)),
            variable => new Decision(variable.Index, DecisionKind.Equal, assignment.Values[variable.Index])));
        var budget = CompletionBudget;
        for (; budget > 0 && (holds ? FirstOpen() != 0 : alternatives.Count > 0); budget--)
        {
            if (holds)
            {
                var variable = FirstOpen();
                var middle = (Domains.Min(View(variable)) + Domains.Max(View(variable))) >> 1;
                Decision[] halves = [new(variable, DecisionKind.AtMost, middle), new(variable, DecisionKind.AtLeast, middle + 1)];
                random.Shuffle(halves);
                alternatives.Push((Trail.Level, halves[0]));
                alternatives.Push((Trail.Level, halves[1]));
            }

            var (level, next) = alternatives.Pop();
            State.Backtrack(level);
            holds = Decide([next]);
        }

        gaveUp = budget == 0;
        var values = holds && !gaveUp ? Values() : null;
        State.Backtrack(0);
        return values;
    }
}
