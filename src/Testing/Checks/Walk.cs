using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>Takes an engine through a case's steps. It backtracks where a step says so, after a failure, and at a leaf.</summary>
/// <param name="probe">The engine, at its root.</param>
/// <param name="instance">The case.</param>
/// <param name="isShared">Whether to keep to decisions that mean the same in any formulation over the same arguments.</param>
internal sealed class Walk(Probe probe, Instance instance, bool isShared)
{
    readonly Queue<Step> steps = new(instance.Case.Steps);

    /// <summary>A variable that the steps leave alone; 0 for none.</summary>
    public int Spared { get; init; }

    /// <summary>The decisions in force, by level.</summary>
    public List<Decision[]> Levels { get; } = [];

    /// <summary>Every group of decisions taken so far, with the level on top of which it was taken.</summary>
    public List<(int Level, Decision[] Decisions)> History { get; } = [];

    /// <summary>Whether the last propagation ended without a failure.</summary>
    public bool Holds { get; private set; } = probe.HoldsAtRoot;

    /// <summary>Whether the last move began by backtracking.</summary>
    public bool HasJustBacktracked { get; private set; }

    /// <summary>Opens one more level and propagates. Returns false when the walk is over.</summary>
    public bool Advance()
    {
        if (!probe.HoldsAtRoot || !steps.TryDequeue(out var step))
        {
            return false;
        }

        var undo = Math.Min(Levels.Count, Holds && Pick(step) is not null ? step.Undo : Math.Max(step.Undo, 1 + (step.Value % 3)));
        HasJustBacktracked = undo > 0;
        Levels.RemoveRange(Levels.Count - undo, undo);
        probe.State.Backtrack(Levels.Count);
        if (Pick(step) is not { } first)
        {
            return false;
        }

        Decision[] decisions = step.JoinsNext && steps.TryDequeue(out var next) && Pick(next) is { } second && AreApart(first, second)
            ? [first, second]
            : [first];
        Take(decisions);
        return true;
    }

    /// <summary>Opens a level with these decisions, and propagates.</summary>
    public void Take(params Decision[] decisions)
    {
        History.Add((Levels.Count, decisions));
        Levels.Add(decisions);
        Holds = probe.Decide(decisions);
    }

    /// <summary>Undoes the last <see cref="Take"/>, and strikes it from the history.</summary>
    public void TakeBack()
    {
        History.RemoveAt(History.Count - 1);
        Levels.RemoveAt(Levels.Count - 1);
        probe.State.Backtrack(Levels.Count);
        Holds = true;
    }

    /// <summary>Brings another engine, which has followed every earlier move, through the last one.</summary>
    /// <returns>Whether its propagation ended without a failure.</returns>
    public bool Lead(Probe follower)
    {
        follower.State.Backtrack(Levels.Count - 1);
        return follower.Decide(Levels[^1]);
    }

    /// <summary>A decision that narrows an open variable. The choice picks one of the values left.</summary>
    public Decision Narrow(int variable, DecisionKind kind, int choice)
    {
        var view = Probe.View(variable);
        var (min, max) = (probe.Domains.Min(view), probe.Domains.Max(view));
        var below = min + (choice % (max - min));

        // Until an interval is present, its bounds may lie in holes.
        var value = Math.Min(max, probe.Domains.Next(view, min - 1 + (choice % (max - min + 1))));
        var canDiffer = probe.Domains.Contains(view, value)
            && probe.State.Values.Equality(view, value) is not null
            && (!isShared || HasLiteralsInAnyFormulation(variable));
        return kind switch
        {
            DecisionKind.AtLeast => new(variable, kind, below + 1),
            DecisionKind.AtMost => new(variable, kind, below),
            DecisionKind.Different when canDiffer => new(variable, kind, value),
            _ => new(variable, DecisionKind.Equal, value),
        };
    }

    /// <summary>
    /// Whether the second decision can be asserted whatever the first is. An equality literal counts as a variable of
    /// its own.
    /// </summary>
    bool AreApart(Decision first, Decision second) =>
        probe.LiteralsOf(first).First.Variable != probe.LiteralsOf(second).First.Variable;

    Decision? Pick(Step step)
    {
        var count = isShared ? instance.ArgumentCount
            : step.MayPickHelper ? probe.Trail.VariableCount - 1
            : probe.State.ModelVariables;
        for (var (left, variable) = (count, 1 + (step.Variable % Math.Max(1, count))); left > 0; left--)
        {
            if (variable != Spared && probe.IsOpen(variable))
            {
                return Narrow(variable, step.Kind, step.Value);
            }

            variable = variable == count ? 1 : variable + 1;
        }

        return isShared || step.MayPickHelper ? null : Pick(step with { MayPickHelper = true });
    }

    bool HasLiteralsInAnyFormulation(int variable) =>
        instance.Case.HasValueLiterals && instance.Model.Variables[variable - 1].Role == VariableRole.Integer;
}
