using System.Runtime.InteropServices;
using CpEngine.Extending;
using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>Checks the general <see cref="Laws"/> on one case: on full assignments, and then after each step of its walk.</summary>
internal sealed class LawCheck(Instance instance, Laws laws)
{
    readonly Wording wording = new(instance.Model);
    Walk? walk;

    public Breach? Run()
    {
        try
        {
            // Brute force itself relies on what constraints declare, so this is checked first, whatever the laws.
            if (new DeclarationCheck(instance).Run() is { } undeclared)
            {
                return undeclared;
            }

            // A false description may be enforced too, and would then be reported as a fault of the filtering.
            var keepsSolutions = laws.HasFlag(Laws.RemovesNoSolution);
            if (keepsSolutions && new DescriptionCheck(instance).Run() is { } untrue)
            {
                return untrue;
            }

            var assignments = new AssignmentCheck(instance);
            var rejected = assignments.FindWitnesses();
            var onAssignments = Check(Laws.RemovesNoSolution, () => rejected)
                ?? Check(Laws.RejectsNonSolutions, assignments.TryNonSolutions);

            // A walk tells more about the cause, so its findings go first.
            return RunWalk(assignments.Solutions) ?? onAssignments ?? FindMissingWatch()
                ?? (keepsSolutions ? new RestatementCheck(instance).Run(assignments.Solutions) : null);
        }
        catch (Exception exception)
        {
            return new("ThrowsNothing", exception.ToString(), walk);
        }
    }

    Breach? Check(Laws law, Func<string?> find) =>
        laws.HasFlag(law) && find() is { } detail ? new(law.ToString(), detail, walk) : null;

    Breach? RunWalk(List<long[]> solutions)
    {
        var probe = new Probe(instance);
        var witnesses = new Witnesses(solutions, probe.Trail);
        var explanations = new ExplanationCheck(probe, witnesses, wording);
        var steps = walk = new(probe, instance, isShared: false);
        (Laws Law, Func<string?> Find)[] checks =
        [
            (Laws.RestoresState, () => steps.HasJustBacktracked ? DifferenceFromNewEngine(probe, steps) : null),
            (Laws.RemovesNoSolution, () => LostSolution(probe, steps, witnesses)),
            (Laws.ExplainsValidly, () => explanations.FindInvalid(steps.Holds)),
            (Laws.ReachesFixpoint, () => steps.Holds ? MissedInference(probe) : null),
            (Laws.RejectsNonSolutions, () => steps.Holds ? AcceptedNonSolution(probe) : null),
        ];

        do
        {
            foreach (var (law, find) in checks)
            {
                if (Check(law, find) is { } breach)
                {
                    return breach;
                }
            }
        }
        while (steps.Advance());
        return null;
    }

    Breach? FindMissingWatch()
    {
        foreach (var (probe, steps) in new LastChangeWalks(instance).States())
        {
            walk = steps;
            var breach = Check(Laws.ReachesFixpoint, () => MissedInference(probe))
                ?? Check(Laws.RejectsNonSolutions, () => AcceptedNonSolution(probe));
            if (breach is not null)
            {
                return breach;
            }
        }

        return null;
    }

    static Literal[] Bounds(Probe probe)
    {
        var bounds = new Literal[2 * probe.Trail.VariableCount];
        for (var side = 0; side < bounds.Length; side++)
        {
            bounds[side] = new(side, probe.Trail.Lower[side]);
        }

        return bounds;
    }

    string? LostSolution(Probe probe, Walk steps, Witnesses witnesses)
    {
        List<Literal> decisions = [];
        foreach (var level in steps.Levels)
        {
            foreach (var decision in level)
            {
                var (first, second) = probe.LiteralsOf(decision);
                decisions.AddRange(second == Literal.True ? [first] : [first, second]);
            }
        }

        witnesses.Assume(CollectionsMarshal.AsSpan(decisions));
        foreach (var inferred in steps.Holds ? Bounds(probe) : [Literal.False])
        {
            if (witnesses.Counterexample(inferred) is { } lost)
            {
                var outcome = steps.Holds ? $"infers {wording.Of(inferred)}" : "fails";
                return $"Propagation {outcome}, and so loses the solution {wording.Solution(lost, [inferred, .. decisions])}.";
            }
        }

        return null;
    }

    string? AcceptedNonSolution(Probe probe) =>
        probe.FirstOpen() == 0 && Checker.Accept(instance.Model, probe.Values()) is null
            ? $"Propagation accepts {wording.Solution(probe.Values())}, which is no solution."
            : null;

    string? MissedInference(Probe probe)
    {
        var (state, trail) = (probe.State, probe.Trail);
        var (level, events, context) = (trail.Level, trail.Count, new PropagationContext(state));
        state.PushLevel();
        foreach (var slot in state.Propagators.Slots)
        {
            if (!trail.IsTrue(slot.Condition))
            {
                continue;
            }

            slot.MarkAllChanged();
            if (!state.Propagators.Run(slot, context))
            {
                return $"Propagation has ended, but another run of {slot.Propagator.Name} fails. Does it watch all that it reads?";
            }

            foreach (var entry in trail.Events.AsSpan(events..trail.Count))
            {
                if (!trail.IsAbsent(entry.Side >> 1))
                {
                    return $"Propagation has ended, but another run of {slot.Propagator.Name} infers {wording.Of(entry.Literal)}. "
                        + "Does it watch all that it reads, and is it as idempotent as it says?";
                }
            }
        }

        state.Backtrack(level);
        return null;
    }

    string? DifferenceFromNewEngine(Probe probe, Walk steps)
    {
        const string Advice = "Is some state kept in a plain field, where it should be trailed?";
        var fresh = new Probe(instance);
        if (steps.Levels.TrueForAll(level => fresh.Decide(level)) != steps.Holds)
        {
            var outcome = steps.Holds ? "holds where a new engine fails" : "fails where a new engine holds";
            return $"After backtracking, propagation {outcome}. {Advice}";
        }

        foreach (var used in steps.Holds ? Bounds(probe) : [])
        {
            var expected = new Literal(used.Side, fresh.Trail.Lower[used.Side]);
            if (used != expected && !probe.Trail.IsAbsent(used.Variable))
            {
                return $"After backtracking, propagation gives {wording.Of(used)}, but a new engine gives {wording.Of(expected)}. {Advice}";
            }
        }

        return null;
    }
}
