using System.Diagnostics;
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

    /// <summary>The assumptions cannot all hold. The search is back at the root, without them.</summary>
    Core,

    /// <summary>No further solution exists within the bounds asserted and the open scope.</summary>
    Exhausted,
}

/// <summary>Conflict-driven search on one engine state: decide, propagate, learn, jump back.</summary>
/// <remarks>
/// Enumeration, and search without learning, move on by flipping the last decision (Gebser and others, 2007).
/// A flipped decision has no reason, so no backjump may pass the deepest level that holds one, the floor; a conflict at
/// or below the floor flips again.
/// </remarks>
internal sealed class TreeSearch
{
    /// <summary>The clock is read after this much work, a fraction of a millisecond.</summary>
    const int WorkBetweenPolls = 20_000;

    /// <summary>The mean glue is taken over about this many conflicts.</summary>
    const int GlueMemory = 1000;

    readonly WorkerModel model;
    readonly SearchStyle style;
    readonly EngineState state;
    readonly Trail trail;
    readonly ConflictAnalyzer analyzer;
    readonly Descent descent;
    readonly ClauseReducer reducer;
    readonly RestartSchedule restarts;

    /// <summary>The bound on the cost, which a search without learning asserts again after each flip.</summary>
    Literal costBound;
    Literal[] assumptions = [];
    bool hasFailed;
    bool isExhausted;
    int scopeClauses;
    long decisionsAtConflict;
    long nextPoll;

    public TreeSearch(WorkerModel model, SearchStyle style, Random random)
    {
        (this.model, this.style, state, trail) = (model, style, model.State, model.State.Trail);
        (analyzer, reducer, descent) = (new(state), new(state.Clauses), new(model, style, random));
        restarts = new(model, style);
    }

    public WorkerModel Model => model;

    /// <summary>The solution just found, checked against the model.</summary>
    public Solution? Solution { get; private set; }

    /// <summary>The assumptions just refuted, each weakened to what the refutation needs of it.</summary>
    public Literal[]? Core { get; private set; }

    public ISearchObserver? Observer => style.Observer;

    public long Conflicts { get; private set; }

    public long Decisions { get; private set; }

    /// <summary>The average glue of recent clauses. The effort of a proof grows steeply with it.</summary>
    public double MeanGlue { get; private set; }

    /// <summary>A literal to decide first, whenever it is open at the root. The search restarts once it is refuted.</summary>
    public Literal Probe { get; set; }

    /// <inheritdoc cref="ActivityBrancher.FailsFirst"/>
    public bool FailsFirst { get => descent.Activity.FailsFirst; set => descent.Activity.FailsFirst = value; }

    public INodeAdvisor? Advisor { get => descent.Advisor; set => descent.Advisor = value; }

    /// <inheritdoc cref="Descent.Suggested"/>
    public Brancher? Suggested { get => descent.Suggested; set => descent.Suggested = value; }

    /// <summary>Receives each clause learnt outside a scope that other workers could use, with its glue.</summary>
    public Action<ReadOnlySpan<Literal>, int>? OnLearnt { get; set; }

    bool InScope => analyzer.RootLevel > 0;

    bool IsAtRoot => trail.Level == analyzer.RootLevel;

    /// <summary>The deepest level without a decision. All assumptions share the one above the root.</summary>
    int BaseLevel => state.Floor + Math.Min(1, assumptions.Length);

    /// <summary>
    /// Prefers the given values from now on. With <paramref name="keepsTimes"/>, tasks are not moved to their earliest starts.
    /// </summary>
    public void Follow(long[] values, bool keepsTimes = false) => descent.Follow(values, keepsTimes);

    /// <summary>Goes back to the root, or as near to it as the flipped decisions allow.</summary>
    public void Restart() => Backtrack(state.Floor);

    /// <summary>Goes back to the root and propagates there.</summary>
    /// <returns>False if no solution is left.</returns>
    public bool SettleRoot()
    {
        Restart();
        return !(isExhausted |= !Propagate());
    }

    /// <summary>
    /// Searches where some literals hold, until they are refuted or replaced. What it learns holds without them.
    /// </summary>
    public void Assume(Literal[] literals)
    {
        Debug.Assert(style.Learns && !style.Enumerates && !InScope, "Nothing else uses the level above the root.");
        Debug.Assert(Array.TrueForAll(literals, literal => trail.IsAlwaysPresent(literal.Variable)), "They can fail.");
        Restart();
        assumptions = literals;
    }

    /// <summary>Makes a literal hold from now on, or until the scope is closed.</summary>
    public void Require(Literal literal)
    {
        style.Observer?.Required(state, literal);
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

    /// <summary>Adds a clause that was derived elsewhere. The search must be at the root.</summary>
    public void Import(ReadOnlySpan<Literal> clause, int glue)
    {
        Debug.Assert(trail.Level == 0, "The clause is simplified by the current bounds.");
        style.Observer?.Learnt(state, clause);
        state.AddClause(clause, glue);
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
        (state.Floor, analyzer.RootLevel, scopeClauses) = (1, 1, state.Clauses.End);
        return true;
    }

    public void CloseScope()
    {
        Backtrack(0);
        state.Clauses.Truncate(scopeClauses);
        (state.Floor, analyzer.RootLevel, isExhausted, hasFailed, Probe) = (0, 0, false, false, Literal.True);
    }

    /// <summary>Moves past the solution just found, to search for others.</summary>
    public void SkipSolution() => Flip();

    public void ShedClauses() => reducer.Reduce(shedsAll: true);

    /// <summary>Searches until something happens, or the engine's work count reaches <paramref name="workLimit"/>.</summary>
    public Outcome Run(long workLimit)
    {
        (nextPoll, Core) = (0, null);
        while (!isExhausted)
        {
            if (Core is not null)
            {
                return Outcome.Core;
            }

            if (!Propagate())
            {
                Resolve(isRejection: false);
                continue;
            }

            if (trail.Level < BaseLevel)
            {
                OpenAssumptions();
                continue;
            }

            if (MustPause(workLimit))
            {
                return Outcome.Paused;
            }

            if (TryRestart())
            {
                return Outcome.Restarted;
            }

            if (reducer.IsDue && !InScope)
            {
                reducer.Reduce();
            }

            Take(descent.Next(IsAtRoot, Probe));
            if (Solution is not null)
            {
                return Outcome.Solution;
            }
        }

        return Outcome.Exhausted;
    }

    bool Propagate()
    {
        var holds = !hasFailed && state.Assert(costBound) && state.Propagate();
        hasFailed = false;
        style.Observer?.Propagated(state, holds);
        descent.Activity.Propagated(holds);
        if (holds && state.Propagators.HasSuspended)
        {
            descent.Monitor.NoteSuspension();
        }

        return holds;
    }

    bool MustPause(long workLimit)
    {
        if (trail.Work < nextPoll)
        {
            return false;
        }

        nextPoll = Math.Min(workLimit, trail.Work + WorkBetweenPolls);
        return trail.Work >= workLimit || state.Stop.IsRaised;
    }

    /// <summary>Restarts if there is a reason to, and returns whether there was.</summary>
    bool TryRestart()
    {
        if (IsAtRoot && trail.IsFalse(Probe))
        {
            Probe = Literal.True;
            return true;
        }

        if (descent.Monitor.IsPhaseOver)
        {
            descent.NextPhase();
        }
        else if (!restarts.IsDue(Conflicts, grows: !InScope))
        {
            return false;
        }

        Backtrack(BaseLevel);
        restarts.NoteRestart(Conflicts);
        return true;
    }

    void OpenAssumptions()
    {
        state.PushLevel();
        trail.Work += assumptions.Length;
        foreach (var assumption in assumptions)
        {
            if (trail.IsFalse(assumption))
            {
                analyzer.Conflict.Clear();
                analyzer.Conflict.Add(!assumption);
                analyzer.AnalyzeFinal();
                analyzer.Clause.Add(!assumption);
                LearnCore();
                return;
            }

            state.Assert(assumption);
        }
    }

    void LearnCore()
    {
        (Core, assumptions) = (Array.ConvertAll(analyzer.Clause.Span.ToArray(), literal => !literal), []);
        Restart();
        Import(analyzer.Clause.Span, glue: analyzer.Clause.Count);
    }

    void Take(Step step)
    {
        Solution = step.Solution;
        switch (step.Kind)
        {
            case StepKind.Decision:
                Decisions++;
                state.Decide(step.Decision);
                break;
            case StepKind.Solution:
                descent.Monitor.NoteSolution();
                break;
            case StepKind.Failure:
                hasFailed = true;
                break;
            case StepKind.Rejection:
                Resolve(isRejection: true);
                break;
        }
    }

    void Resolve(bool isRejection)
    {
        // Conflicts with no decision between them unwind a single mistake. Until there are values to follow they bring
        // the restart no nearer, or a long descent would be thrown away just before its first solution.
        var isUnwinding = Decisions == decisionsAtConflict;
        if (isUnwinding && !descent.Guide.IsFollowing)
        {
            restarts.Postpone();
        }

        (Conflicts, decisionsAtConflict) = (Conflicts + 1, Decisions);
        if (!style.Learns || trail.Level <= state.Floor || (isRejection && style.Enumerates))
        {
            if (!isRejection && trail.Level > 0 && trail.HasFailed && model.Brancher is not null)
            {
                descent.CountConflict(trail.Failure.Literal.Variable);
            }

            Flip();
            return;
        }

        LoadConflict(isRejection);
        var level = analyzer.ConflictLevel();
        if (level <= state.Floor)
        {
            Backtrack(state.Floor);
            Flip();
            return;
        }

        if (level <= BaseLevel)
        {
            analyzer.AnalyzeFinal();
            descent.Activity.Reward(analyzer);
            LearnCore();
            return;
        }

        analyzer.Analyze(level);
        descent.Activity.Reward(analyzer);
        for (var i = 0; (model.Brancher ?? Suggested) is not null && i < analyzer.Involved.Count; i++)
        {
            descent.CountConflict(trail.Events[analyzer.Involved[i]].Side >> 1);
        }

        var meetsNewVariable = descent.Monitor.NoteConflict(analyzer, isUnwinding);
        Learn(analyzer.Clause.Span);

        // The times that were fixed without regard to it are better taken back than searched through.
        if (meetsNewVariable)
        {
            restarts.Hasten(Conflicts);
        }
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
        if (!InScope && IsCommon(clause))
        {
            OnLearnt?.Invoke(clause, analyzer.Glue);
        }

        Backtrack(Math.Max(state.Floor, analyzer.BackjumpLevel));
        hasFailed = clause.Length == 1
            ? !trail.Set(clause[0], Cause.Stored, trail.Store([]))
            : !trail.Set(clause[0], Cause.Clause, state.Clauses.Add(clause, analyzer.Glue));
    }

    bool IsCommon(ReadOnlySpan<Literal> clause)
    {
        for (var i = 0; trail.VariableCount > state.SealedVariables && i < clause.Length; i++)
        {
            if (clause[i].Variable >= state.SealedVariables)
            {
                return false;
            }
        }

        return true;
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
        Backtrack(state.Floor = trail.Level - 1);
        state.CompactFloor();
        hasFailed = !state.Assert(!decision);
    }

    void Backtrack(int level)
    {
        if (level < trail.Level)
        {
            descent.Backtrack(level);
            state.Backtrack(level);
        }
    }
}
