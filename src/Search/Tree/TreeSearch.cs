using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Tree;

internal enum Outcome
{
    /// <summary>The work is done, or the solve is stopping. It can go on later.</summary>
    Paused,

    /// <summary>It has just restarted, which is a good moment to take in news.</summary>
    Restarted,

    Solution,

    /// <summary>No further solution exists within the bounds asserted and the open scope.</summary>
    Exhausted,
}

/// <summary>Conflict-driven search on one engine state: decide, propagate, learn, jump back.</summary>
/// <remarks>
/// Enumeration, and search without learning, move on by flipping the last decision (Gebser,
/// Kaufmann and Schaub, 2009). A flipped decision has
/// no reason, so no backjump may pass the deepest level that holds one, the floor; a conflict at or below the floor flips again.
/// </remarks>
internal sealed class TreeSearch
{
    /// <summary>The clock is read after this much work, a fraction of a millisecond.</summary>
    const int WorkBetweenPolls = 20_000;

    /// <summary>The fewest decisions between two tries of the shortcut.</summary>
    const int LeastShortcutPeriod = 16;

    /// <summary>The mean glue is taken over about this many conflicts.</summary>
    const int GlueMemory = 1000;

    readonly WorkerModel model;
    readonly SearchStyle style;
    readonly EngineState state;
    readonly Trail trail;
    readonly ConflictAnalyzer analyzer;
    readonly ActivityBrancher activity;
    readonly Completion completion;
    readonly ClauseReducer reducer;
    readonly SolutionReader reader;
    readonly BranchingContext? context;

    /// <summary>The bound on the cost, which a search without learning asserts again after each flip.</summary>
    Literal costBound;
    bool hasFailed;
    bool isExhausted;
    int floor;
    int scopeClauses;
    double restartInterval;
    long nextRestart;
    int nextShortcut;

    public TreeSearch(WorkerModel model, SearchStyle style, Random random)
    {
        (this.model, this.style, state, trail) = (model, style, model.State, model.State.Trail);
        (analyzer, reducer, reader, Guide) = (new(state), new(state.Clauses), new(model, style), new(model));
        (activity, completion) = (new(model, style, Guide, random), new(model, style, Guide));
        context = model.Brancher is null ? null : new(state, random);
        nextRestart = model.Brancher is null && style.Learns ? (long)(restartInterval = style.FirstRestart) : long.MaxValue;
    }

    public WorkerModel Model => model;

    public Guide Guide { get; }

    /// <summary>The solution just found, checked against the model.</summary>
    public Solution? Solution { get; private set; }

    public long Conflicts { get; private set; }

    public long Decisions { get; private set; }

    /// <summary>The average glue of recent clauses. The effort of a proof grows steeply with it.</summary>
    public double MeanGlue { get; private set; }

    /// <summary>A literal to decide first, whenever it is open at the root. The search restarts once it is refuted.</summary>
    public Literal Probe { get; set; }

    /// <inheritdoc cref="ActivityBrancher.FailsFirst"/>
    public bool FailsFirst { get => activity.FailsFirst; set => activity.FailsFirst = value; }

    /// <summary>Receives each clause learnt outside a scope, with its glue.</summary>
    public Action<ReadOnlySpan<Literal>, int>? OnLearnt { get; set; }

    /// <summary>The decisions between two tries of the shortcut, which together cost about as much as one try.</summary>
    int ShortcutPeriod => LeastShortcutPeriod + (state.ModelVariables / 64);

    bool InScope => analyzer.RootLevel > 0;

    /// <summary>
    /// Prefers the given values from now on. With <paramref name="keepsTimes"/>, tasks are not moved to their earliest starts.
    /// </summary>
    public void Follow(long[] values, bool keepsTimes = false)
    {
        Guide.Follow(values);
        completion.KeepsTimes = keepsTimes;
        context?.Best = keepsTimes ? null : new(model.Model.Model, values);
        if (!style.IsGreedy)
        {
            activity.Activate();
        }
    }

    /// <summary>Goes back to the root, or as near to it as the flipped decisions allow.</summary>
    public void Restart() => Backtrack(floor);

    /// <summary>Makes a literal hold from now on, or until the scope is closed.</summary>
    public void Require(Literal literal)
    {
        if (style.Learns)
        {
            Restart();
            isExhausted |= !state.Assert(literal);
        }
        else
        {
            costBound = literal;
        }
    }

    /// <summary>Opens a level whose facts, and all that is learnt from them, last until <see cref="CloseScope"/>.</summary>
    /// <returns>False if the root itself has no solution. No scope is open then.</returns>
    public bool OpenScope()
    {
        Restart();
        if (isExhausted || !state.Propagate())
        {
            return false;
        }

        state.PushLevel();
        (floor, analyzer.RootLevel, scopeClauses) = (1, 1, state.Clauses.End);
        return true;
    }

    public void CloseScope()
    {
        Backtrack(0);
        state.Clauses.Truncate(scopeClauses);
        (floor, analyzer.RootLevel, isExhausted, hasFailed, Probe) = (0, 0, false, false, Literal.True);
    }

    /// <summary>Moves past the solution just found, to search for others.</summary>
    public void SkipSolution() => Flip();

    public void ShedClauses() => reducer.Reduce(shedsAll: true);

    /// <summary>Searches until something happens, or the engine's work count reaches <paramref name="workLimit"/>.</summary>
    public Outcome Run(long workLimit)
    {
        var nextPoll = 0L;
        while (!isExhausted)
        {
            var holds = !hasFailed && state.Assert(costBound) && state.Propagate();
            style.Observer?.Propagated(state, holds);
            activity.Propagated(holds);
            if (!holds)
            {
                hasFailed = false;
                Resolve(isRejection: false);
            }
            else if (trail.Work >= nextPoll && (trail.Work >= workLimit || state.Stop.IsRaised))
            {
                return Outcome.Paused;
            }
            else if (trail.Level == analyzer.RootLevel && trail.IsFalse(Probe))
            {
                Probe = Literal.True;
                return Outcome.Restarted;
            }
            else if (Conflicts >= nextRestart)
            {
                nextRestart = Conflicts + (long)(restartInterval *= InScope ? 1 : style.RestartGrowth);
                Restart();
                return Outcome.Restarted;
            }
            else if (reducer.IsDue && !InScope)
            {
                reducer.Reduce();
            }
            else if (trail.Level >= nextShortcut && (Solution = TryShortcut()) is not null)
            {
                return Outcome.Solution;
            }
            else if (NextDecision() is { } decision)
            {
                nextPoll = trail.Work >= nextPoll ? Math.Min(workLimit, trail.Work + WorkBetweenPolls) : nextPoll;
                Decisions++;
                state.Decide(decision);
            }
            else if ((Solution = reader.AtLeaf()) is not null)
            {
                return Outcome.Solution;
            }
            else if (style is { Enumerates: true, Learns: true } && completion.DecideHelper() is { } helper)
            {
                // No solution lies below, so none can repeat. Fixing the helpers turns the refusal into a conflict to learn from.
                state.Decide(helper);
            }
            else
            {
                Resolve(isRejection: true);
            }
        }

        return Outcome.Exhausted;
    }

    Literal? NextDecision()
    {
        if (!trail.IsTrue(Probe) && !trail.IsFalse(Probe) && trail.Level == analyzer.RootLevel)
        {
            return Probe;
        }

        var chosen = model.Brancher?.Decide(context!);
        if (chosen is { } given && ((uint)given.Variable >= trail.VariableCount || trail.IsTrue(given) || trail.IsFalse(given)
            || trail.IsAbsent(given.Variable)))
        {
            throw new InvalidOperationException($"{model.Brancher!.GetType().Name} chose {given}, which is already decided.");
        }

        if ((chosen ?? activity.Decide() ?? completion.Decide()) is not { } decision)
        {
            return null;
        }

        // A bound and its opposite both hold of an absent variable, so they only split the solutions once it is present.
        var presence = trail.PresenceOf(decision.Variable);
        return trail.IsTrue(presence) ? decision : chosen is null && Guide.Prefers(presence) == false ? !presence : presence;
    }

    /// <summary>Deep in a descent, the earliest times often are a solution already, which saves a decision for every task.</summary>
    Solution? TryShortcut()
    {
        nextShortcut = trail.Level + ShortcutPeriod + (trail.Level / 2);
        return Guide.IsFollowing && !completion.KeepsTimes && model.Brancher is null && style.Learns ? reader.Earliest() : null;
    }

    void Resolve(bool isRejection)
    {
        Conflicts++;
        if (!style.Learns || trail.Level <= floor || (isRejection && style.Enumerates))
        {
            if (!isRejection && trail.Level > 0 && trail.HasFailed)
            {
                context?.CountConflict(trail.Failure.Literal.Variable);
            }

            Flip();
            return;
        }

        LoadConflict(isRejection);
        var level = analyzer.ConflictLevel();
        if (level <= floor)
        {
            Backtrack(floor);
            Flip();
            return;
        }

        analyzer.Analyze(level);
        activity.Reward(analyzer);
        for (var i = 0; context is not null && i < analyzer.Involved.Count; i++)
        {
            context.CountConflict(trail.Events[analyzer.Involved[i]].Side >> 1);
        }

        Learn(analyzer.Clause.Span);
    }

    /// <summary>
    /// Where the checker refuses what the propagators let through, all that is known is that these decisions do not work.
    /// </summary>
    void LoadConflict(bool isRejection)
    {
        if (!isRejection)
        {
            analyzer.LoadFailure();
            return;
        }

        analyzer.Conflict.Clear();
        foreach (ref var entry in trail.Events.AsSpan(0, trail.Count))
        {
            analyzer.Conflict.Add(entry.Cause == Cause.Decision ? entry.Literal : Literal.True);
        }
    }

    void Learn(ReadOnlySpan<Literal> clause)
    {
        style.Observer?.Learnt(state, clause);
        MeanGlue += (analyzer.Glue - MeanGlue) / Math.Min(Conflicts, GlueMemory);
        if (!InScope)
        {
            OnLearnt?.Invoke(clause, analyzer.Glue);
        }

        Backtrack(Math.Max(floor, analyzer.BackjumpLevel));
        hasFailed = clause.Length == 1
            ? !trail.Set(clause[0], Cause.Stored, trail.Store([]))
            : !trail.Set(clause[0], Cause.Clause, state.Clauses.Add(clause, analyzer.Glue));
    }

    /// <summary>Replaces the last decision by its opposite, one level up.</summary>
    void Flip()
    {
        if (trail.Level <= analyzer.RootLevel)
        {
            isExhausted = true;
            return;
        }

        var decision = trail.Events[trail.SizeAt(trail.Level - 1)].Literal;
        Backtrack(floor = trail.Level - 1);
        hasFailed = !state.Assert(!decision);
    }

    void Backtrack(int level)
    {
        if (level < trail.Level)
        {
            if (!Guide.IsFollowing && style.Learns && model.Brancher is null)
            {
                Guide.Save(trail.SizeAt(level));
            }

            state.Backtrack(level);
            activity.Backtrack(level);
            completion.Backtrack();
            nextShortcut = level + ShortcutPeriod;
        }
    }
}
