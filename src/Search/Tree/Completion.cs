using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>Fixes whatever is still open, greedily: plain Booleans, then tasks in order of earliest start, then all the rest.</summary>
internal sealed class Completion
{
    /// <summary>A lower bound below minus this stands for "no bound", so the value nearest 0 is the better guess.</summary>
    const long Unbounded = 1L << 30;

    readonly Trail trail;
    readonly Guide guide;
    readonly int[] flags;
    readonly int[] starts;
    readonly bool[] prefersHigh;
    readonly bool[] isTime;
    readonly int variableCount;
    readonly PriorityQueue<int, (long Earliest, long Latest)> agenda = new();

    // How far each stage has come since the last backtrack.
    int nextFlag;
    int nextBoolean;
    int nextVariable;
    bool hasAgenda;

    public Completion(WorkerModel model, SearchStyle style, Guide guide)
    {
        (trail, this.guide, isTime) = (model.State.Trail, guide, BranchingVariables.Times(model));
        variableCount = style.Enumerates || !style.Learns ? model.State.ModelVariables + 1 : trail.VariableCount;
        starts = [.. model.Model.Intervals.Select(interval => interval.Start.View.Variable)];
        prefersHigh = new bool[trail.VariableCount];
        foreach (var objective in model.Model.Objectives.Skip(style.Stage).Take(1))
        {
            foreach (var (atom, weight) in LinearForm.Of(objective.Expression).Terms)
            {
                prefersHigh[(atom as IntVar)?.View.Variable ?? 0] = objective.IsMaximized == weight > 0;
            }
        }

        flags = [.. model.Model.Variables.Where(v => v.Role == VariableRole.Boolean).Select(v => v.Index)];
    }

    /// <summary>Whether tasks keep the guide's times where they can. Otherwise they start as early as possible.</summary>
    public bool KeepsTimes { get; set; }

    public void Backtrack() => (nextFlag, nextBoolean, nextVariable, hasAgenda) = (0, 0, 1, false);

    public Literal? Decide()
    {
        for (; nextFlag < flags.Length; nextFlag++, trail.Work++)
        {
            if (IsOpen(flags[nextFlag]))
            {
                return Fix(flags[nextFlag]);
            }
        }

        if (NextStart() is { } start)
        {
            return Fix(start);
        }

        for (; nextVariable < variableCount; nextVariable++, trail.Work += nextVariable & 1)
        {
            if (IsOpen(nextVariable))
            {
                return Fix(nextVariable);
            }
        }

        return null;
    }

    /// <summary>Fixes one of the helper variables, which stay open in an enumeration and without learning.</summary>
    public Literal? DecideHelper()
    {
        for (; nextVariable < prefersHigh.Length; nextVariable++, trail.Work += nextVariable & 1)
        {
            if (IsOpen(nextVariable))
            {
                return Fix(nextVariable);
            }
        }

        return null;
    }

    /// <summary>Fixes any variable that has two values at the root, the helpers among them.</summary>
    public Literal? DecideBoolean()
    {
        for (; nextBoolean < prefersHigh.Length; nextBoolean++, trail.Work += nextBoolean & 1)
        {
            if (IsOpen(nextBoolean) && trail.IsBoolean(nextBoolean))
            {
                return Fix(nextBoolean);
            }
        }

        return null;
    }

    bool IsOpen(int variable) => !trail.IsFixed(variable) && !trail.IsAbsent(variable);

    (long Earliest, long Latest) Window(int variable) => (trail.Lower[2 * variable], -trail.Lower[(2 * variable) + 1]);

    /// <summary>
    /// Tasks that keep their times go in the order of those, so that a delay only shifts the later ones.
    /// </summary>
    (long Earliest, long Latest) RankOf(int start) =>
        KeepsTimes && guide[start] is { } time ? (time, Window(start).Latest) : Window(start);

    /// <summary>Earliest starts only rise, so an entry is put back with its new key when it reaches the top and proves stale.</summary>
    int? NextStart()
    {
        if (!hasAgenda)
        {
            hasAgenda = true;
            agenda.Clear();
            trail.Work += 2 * starts.Length;
            foreach (var start in starts)
            {
                if (IsOpen(start))
                {
                    agenda.Enqueue(start, RankOf(start));
                }
            }
        }

        while (agenda.TryPeek(out var start, out var key))
        {
            trail.Work += 5;
            if (!IsOpen(start))
            {
                agenda.Dequeue();
            }
            else if (key.Earliest == RankOf(start).Earliest)
            {
                return start;
            }
            else
            {
                agenda.DequeueEnqueue(start, RankOf(start));
            }
        }

        return null;
    }

    Literal Fix(int variable)
    {
        if (trail.PresenceOf(variable) is var presence && !trail.IsTrue(presence))
        {
            return guide.Prefers(presence) == false ? !presence : presence;
        }

        var (min, max) = Window(variable);
        var wanted = (isTime[variable] && !KeepsTimes ? null : guide[variable])
            ?? (prefersHigh[variable] ? max : min < -Unbounded ? 0 : min);
        var view = new IntView(2 * variable, 0);
        return wanted <= min ? view.AtMost(min) : view.AtLeast(Math.Min(wanted, max));
    }
}
