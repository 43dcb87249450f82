using CpEngine.Extending;
using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>Leads an engine to states whose last change some propagator may not be watching.</summary>
/// <remarks>
/// A missing watch shows only then, and a random walk seldom gets there. So each of these walks leaves one such
/// variable open, and changes it on trial after every step.
/// </remarks>
internal sealed class LastChangeWalks(Instance instance)
{
    /// <summary>The suspect variables take turns at this many walks.</summary>
    const int Walks = 12;

    /// <summary>After each step, this many changes to the variable are drawn.</summary>
    const int Trials = 4;

    readonly Random random = new(instance.Case.Seed);

    /// <summary>The engine and its walk, each time that propagation has ended after a trial without failing.</summary>
    public IEnumerable<(Probe Probe, Walk Walk)> States()
    {
        // Without value literals no decision makes a hole.
        var probe = new Probe(instance with { Case = instance.Case with { HasValueLiterals = true } });
        int[] suspects = [.. Enumerable.Range(1, probe.State.ModelVariables).Where(index => IsSuspect(probe, index))];
        random.Shuffle(suspects);
        for (var turn = 0; turn < Walks && suspects.Length > 0; turn++)
        {
            probe.State.Backtrack(0);
            var variation = instance with { Case = instance.Case with { Steps = VariedSteps() } };
            var walk = new Walk(probe, variation, isShared: false) { Spared = suspects[turn % suspects.Length] };
            do
            {
                foreach (var change in walk.Holds && probe.IsOpen(walk.Spared) ? Changes(walk) : [])
                {
                    walk.Take(change);
                    if (walk.Holds)
                    {
                        yield return (probe, walk);
                    }

                    walk.TakeBack();
                }
            }
            while (walk.Advance());
        }
    }

    static bool IsSuspect(Probe probe, int variable)
    {
        var mayGetHoles = !probe.State.Values.EqualitiesOf(variable).IsEmpty;
        return probe.IsOpen(variable) && !probe.State.Propagators.Slots.All(slot => slot.Subscriptions.Span.ToArray()
            .Any(watch => watch.Side >> 1 == variable && IsFull(watch.Change)));

        bool IsFull(Change change) => change == Change.Domain || (change == Change.Bounds && !mayGetHoles);
    }

    /// <summary>The case's steps, which shrink with it, with other values. Most fix a variable, to dive fast.</summary>
    Step[] VariedSteps()
    {
        var mask = random.Next();
        return Array.ConvertAll(instance.Case.Steps, step => step with
        {
            Value = step.Value ^ mask,
            Kind = (step.Variable ^ mask) % 3 == 0 ? step.Kind : DecisionKind.Equal,
            MayPickHelper = false,
        });
    }

    List<Decision> Changes(Walk walk)
    {
        var changes = new List<Decision>(Trials);
        for (var trial = 0; trial < Trials; trial++)
        {
            var change = walk.Narrow(walk.Spared, (DecisionKind)random.Next(4), random.Next());
            if (!changes.Contains(change))
            {
                changes.Add(change);
            }
        }

        return changes;
    }
}
