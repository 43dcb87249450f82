using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Propagators;
using CpEngine.Tree;

namespace CpEngine.Relaxing;

/// <summary>
/// Reads an engine state as rows, at its root. Whatever a constraint has posted as sums, precedences and clauses thus
/// reaches the relaxation, whoever wrote it. The parts come in order of worth, for as long as the pool has room.
/// </summary>
internal sealed class StateRows
{
    readonly EngineState state;
    readonly RowWriter rows;
    readonly RowPool pool;
    readonly List<IRowSource> sources;
    readonly ValueRows values;
    readonly bool[] isTime;

    /// <summary>By variable: whether it switches a precedence between tasks, of which a row would say little.</summary>
    readonly bool[] isOrder;
    readonly List<Literal> open = [];

    public StateRows(WorkerModel model, RowWriter rows, RowPool pool)
    {
        (state, this.rows, this.pool, values) = (model.State, rows, pool, new(model.Setup, rows));
        sources = model.Setup.RowSources!;
        (isTime, isOrder) = (BranchingVariables.Times(model), new bool[state.Trail.VariableCount]);
    }

    IEnumerable<IRowSource> Sources => sources.Concat(
        state.Propagators.Slots.Where(slot => rows.IsTrue(slot.Condition))
            .Select(slot => slot.Propagator).OfType<IRowSource>());

    public void ReadSums() => Read(Sources.OfType<LinearPropagator>());

    public void ReadConstraints()
    {
        MergeEqualLiterals();
        Read(Sources);
        ReadPrecedences(areGuarded: false);
        MarkOrders();
        ReadClauses();
        ReadPrecedences(areGuarded: true);
    }

    /// <inheritdoc cref="ValueRows.AddRows"/>
    public void ReadValues() => values.AddRows();

    void Read(IEnumerable<IRowSource> chosen)
    {
        foreach (var source in chosen.TakeWhile(_ => !pool.IsFull))
        {
            source.AddRows(rows);
        }
    }

    /// <summary>
    /// Steps through the model's clauses that are open at the root, with <see cref="open"/> holding each.
    /// </summary>
    IEnumerable<int> OpenClauses()
    {
        for (var clause = 0; clause < state.Clauses.End; clause = state.Clauses.Next(clause))
        {
            state.Stop.Poll();
            open.Clear();
            open.AddRange(state.Clauses.LiteralsOf(clause));
            state.Trail.Work += 2 + open.Count;
            if (state.Clauses.HeaderOf(clause).Glue == ClauseStore.Permanent && !open.Exists(state.Trail.IsTrue))
            {
                open.RemoveAll(
                    literal => state.Trail.IsFalse(literal) && state.Trail.IsAlwaysPresent(literal.Variable));
                yield return clause;
            }
        }
    }

    /// <summary>Two literals that imply each other need one column. That of a wider variable is the one kept.</summary>
    void MergeEqualLiterals()
    {
        var pairs = new HashSet<(Literal, Literal)>();
        foreach (var _ in OpenClauses())
        {
            if (open is [var one, var other] && state.Trail.IsAlwaysPresent(one.Variable))
            {
                var (first, second) = one.Variable < other.Variable ? (one, other) : (other, one);
                if (pairs.Add((first, second)) && pairs.Contains((!first, !second)) && !TryMerge(first, !second))
                {
                    TryMerge(second, !first);
                }
            }
        }

        bool TryMerge(Literal literal, Literal kept) =>
            state.Trail.IsBoolean(literal.Variable) && rows.Columns.TryDefine(literal, [kept]);
    }

    void MarkOrders()
    {
        var edges = state.Precedences.Edges;
        for (var place = 0; place < edges.Length; place++)
        {
            isOrder[edges[place].Guard >> 1] |= IsBetweenTasks(place);
        }
    }

    bool IsBetweenTasks(int place) =>
        isTime[state.Precedences.SourceOf(place) >> 1] && isTime[state.Precedences.Edges[place].Target >> 1]
        && state.Precedences.SourceOf(place) > 1 && state.Precedences.Edges[place].Target > 1;

    void ReadPrecedences(bool areGuarded)
    {
        var edges = state.Precedences.Edges;
        for (var place = 0; place < edges.Length && !pool.IsFull; place++)
        {
            var (source, (offset, target, side)) = (state.Precedences.SourceOf(place), edges[place]);
            var guard = Literal.OfBoolean(side);
            var isSure = rows.IsTrue(guard) && IsPresent(source) && IsPresent(target);

            // Of an edge and its mirror, one is enough.
            if (source >> 1 <= target >> 1 && isSure != areGuarded && (isSure || !IsBetweenTasks(place)))
            {
                rows.When(guard).Add(new IntView(source, offset), 1).Add(new IntView(target, 0), -1);
                rows.AtMost(0, isLazy: true);
            }
        }

        bool IsPresent(int side) => rows.IsTrue(state.Trail.PresenceOf(side >> 1));
    }

    void ReadClauses()
    {
        foreach (var _ in OpenClauses().TakeWhile(_ => !pool.IsFull))
        {
            if (!values.IsAboutOneVariable(open) && !open.Exists(IsIdleOrder) && !open.Exists(IsCovered))
            {
                open.ForEach(literal => rows.Add(literal, 1));
                rows.AtLeast(1, isLazy: true);
            }
        }

        bool IsIdleOrder(Literal literal) => isOrder[literal.Variable] && !rows.Mentioned.Contains(literal.Variable);

        bool IsCovered(Literal literal) => rows.Covered.Contains(literal.Variable);
    }
}
