using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>
/// Chooses the step at each node of a tree search, and reads the solution where there is none to take.
/// </summary>
/// <remarks>
/// The user's brancher goes first, then the most active literal, then the greedy completion. In a phase on differences
/// only Booleans are taken from those, and <see cref="DifferenceSearch"/> does the rest. If the order of the solutions
/// is not the engine's to choose, such a phase only looks for a refutation, and ends when it finds values instead.
/// </remarks>
internal sealed class Descent
{
    /// <summary>The fewest decisions between two tries of the shortcut.</summary>
    const int LeastShortcutPeriod = 16;

    /// <summary>
    /// A phase on differences has little use for bounds, so it soon gives up on those that keep moving.
    /// </summary>
    const int PatienceOnDifferences = 3;

    readonly WorkerModel model;
    readonly SearchStyle style;
    readonly EngineState state;
    readonly Trail trail;
    readonly Completion completion;
    readonly SolutionReader reader;
    readonly BranchingContext context;
    int nextShortcut;
    long nextRelaxation;
    bool hasRelaxed;

    /// <summary>The level at which this descent had fixed every creeping variable.</summary>
    int settledAt = int.MaxValue;

    public Descent(WorkerModel model, SearchStyle style, Random random)
    {
        (this.model, this.style, state, trail) = (model, style, model.State, model.State.Trail);
        (reader, Guide, Monitor) = (new(model, style), new(model), new(state, style.Learns));
        (Activity, completion) = (new(model, style, Guide, random), new(model, style, Guide));
        context = new(state, random);
        state.Propagators.Patience = style.Patience;
    }

    public Guide Guide { get; }

    public ActivityBrancher Activity { get; }

    public CreepMonitor Monitor { get; }

    public INodeAdvisor? Advisor { get; set; }

    /// <summary>
    /// A brancher that goes before the most active literal, but leaves the rest of the search as it is.
    /// </summary>
    public Brancher? Suggested { get; set; }

    DifferenceSearch Differences => field ??= new(state, Monitor);

    /// <summary>
    /// The decisions between two tries of the shortcut, which together cost about as much as one try.
    /// </summary>
    int ShortcutPeriod => LeastShortcutPeriod + (state.ModelVariables / 64);

    /// <summary>The most important cost that is still open, from the one being worked on.</summary>
    IntView Cost => model.Costs.Skip(style.Stage).FirstOrDefault(cost => !trail.IsFixed(cost.Variable));

    /// <inheritdoc cref="TreeSearch.Follow"/>
    public void Follow(long[] values, bool keepsTimes)
    {
        Guide.Follow(values);
        completion.KeepsTimes = keepsTimes;
        context.Best = keepsTimes ? null : new(model.Model.Model, values);
        if (!style.IsGreedy)
        {
            Activity.Activate();
        }
    }

    /// <summary>Changes from an ordinary phase to one on differences, or back. The search has to restart.</summary>
    public void NextPhase()
    {
        Monitor.NextPhase();
        Activity.IsOnDifferences = Monitor.IsOnDifferences;
        state.Propagators.Patience =
            Math.Min(style.Patience, Monitor.IsOnDifferences ? PatienceOnDifferences : int.MaxValue);
    }

    /// <summary>Call it just before the trail is undone.</summary>
    public void Backtrack(int level)
    {
        if (!Guide.IsFollowing && style.Learns && model.Brancher is null)
        {
            Guide.Save(trail.SizeAt(level));
        }

        Activity.Backtrack(level);
        Advisor?.Backtrack(level);
        completion.Backtrack();
        (nextShortcut, hasRelaxed) = (level + ShortcutPeriod, false);
        settledAt = level > settledAt ? settledAt : int.MaxValue;
    }

    /// <summary>Tells the user's brancher that a variable had a part in a conflict.</summary>
    public void CountConflict(int variable) => context.CountConflict(variable);

    /// <param name="isAtRoot">Whether no decision is in force.</param>
    /// <param name="probe">A literal to decide first, if it is open at the root.</param>
    public Step Next(bool isAtRoot, Literal probe)
    {
        if (IsRelaxationDue(isAtRoot))
        {
            return Relax(isAtRoot);
        }

        if (Advisor?.Examine() is { } advice)
        {
            return advice;
        }

        hasRelaxed = false;
        if (trail.Level >= nextShortcut && TryShortcut() is { } solution)
        {
            return Step.Found(solution);
        }

        if (isAtRoot && !trail.IsTrue(probe) && !trail.IsFalse(probe))
        {
            return Step.Decide(probe);
        }

        var chosen = AskBrancher();
        if (Monitor.IsOnDifferences && !(chosen is { } given && trail.IsBoolean(given.Variable))
            && OnDifferences() is { } step)
        {
            return step;
        }

        return (chosen ?? Suggested?.Decide(context) ?? Activity.Decide() ?? completion.Decide()) is { } decision
            ? Decide(Advisor?.Revise(decision) ?? decision, isUsers: chosen is not null)
            : AtLeaf();
    }

    /// <summary>
    /// What is linear is solved where propagation has given up, and at the root for its bound on the cost.
    /// </summary>
    bool IsRelaxationDue(bool isAtRoot) => (state.Propagators.HasSuspended || (isAtRoot && Monitor.IsOnDifferences))
        && !hasRelaxed && trail.Work >= nextRelaxation;

    Step Relax(bool isAtRoot)
    {
        var before = trail.Work;
        var holds = Differences.Relax(Cost, isAtRoot);

        // A relaxation that refutes nothing is not tried again until the search has done as much work.
        (nextRelaxation, hasRelaxed) = (holds ? (2 * trail.Work) - before : 0, true);
        return holds ? Step.Inference : Step.Failure;
    }

    /// <summary>
    /// Deep in a descent, the earliest times often are a solution already, which saves a decision for every task.
    /// </summary>
    Solution? TryShortcut()
    {
        nextShortcut = trail.Level + ShortcutPeriod + (trail.Level / 2);
        var isFree = !completion.KeepsTimes && model.Brancher is null && style.Learns && !Monitor.IsOnDifferences;
        return Guide.IsFollowing && isFree ? reader.Earliest() : null;
    }

    Literal? AskBrancher()
    {
        var chosen = model.Brancher?.Decide(context);
        if (chosen is { } given && ((uint)given.Variable >= state.SealedVariables
            || trail.IsTrue(given) || trail.IsFalse(given) || trail.IsAbsent(given.Variable)))
        {
            throw new InvalidOperationException(
                $"{model.Brancher!.GetType().Name} chose {given}, which is already decided.");
        }

        return chosen;
    }

    /// <returns>Null if the rest is left to the ordinary search.</returns>
    Step? OnDifferences()
    {
        if ((Activity.Decide() ?? completion.DecideBoolean()) is { } decision)
        {
            return Decide(decision, isUsers: false);
        }

        if (trail.Level > settledAt)
        {
            return null;
        }

        if (Differences.Advance(Cost) is { } step)
        {
            return step;
        }

        if (model.Brancher is not null || style.Enumerates || Differences.Values is not { } values)
        {
            Monitor.EndPhase();
            return Step.Inference;
        }

        var next = reader.Improving(values) is { } solution ? Step.Found(solution) : Differences.FixNarrowest();
        settledAt = next is null ? trail.Level : int.MaxValue;
        return next;
    }

    /// <summary>
    /// A bound and its opposite both hold of an absent variable, so they only split the solutions once it is present.
    /// </summary>
    Step Decide(Literal literal, bool isUsers)
    {
        var presence = trail.PresenceOf(literal.Variable);
        return Step.Decide(
            trail.IsTrue(presence) ? literal : !isUsers && Guide.Prefers(presence) == false ? !presence : presence);
    }

    Step AtLeaf()
    {
        // Without learning, one conflict among the helpers would be met again under each value of all earlier ones.
        if (style is { Enumerates: false, Learns: false } && completion.DecideHelper() is not null)
        {
            return reader.BeforeHelpers() is { } better ? Step.Found(better) : Step.Rejection;
        }

        if (state.Propagators.HasSuspended && !style.Enumerates)
        {
            // With nothing left to move, the suspended propagators finish in the next propagation.
            return Step.Inference;
        }

        if (reader.AtLeaf() is { } solution)
        {
            return Step.Found(solution);
        }

        // No solution lies below, so none can repeat. Fixing the helpers turns the refusal into a conflict to learn
        // from.
        return style is { Enumerates: true, Learns: true } && completion.DecideHelper() is { } helper
            ? Step.Decide(helper)
            : Step.Rejection;
    }
}
