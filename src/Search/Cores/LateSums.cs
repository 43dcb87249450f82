using System.Runtime.InteropServices;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Cores;

/// <summary>Bounds reasoning on rows Σ weight × variable ≤ 0 that are added during search, at the root.</summary>
/// <remarks>Weights are positive, and no sum leaves 63 bits. The rows must not push each other round a cycle.</remarks>
/// <param name="watched">All variables that a row may ever name, each once.</param>
/// <param name="priority">When it runs.</param>
internal sealed class LateSums(IntView[] watched, Priority priority) : Propagator
{
    /// <summary>The entries of all rows. A note is the place of one.</summary>
    readonly Vec<Entry> entries = new();
    readonly Vec<Row> rows = new();

    /// <summary>By tag, which is a place among the watched variables.</summary>
    readonly List<int>?[] rowsOf = new List<int>?[watched.Length];
    readonly Dictionary<int, int> tagOf = watched.Index().ToDictionary(view => view.Item.Variable, view => view.Index);
    readonly Queue<int> agenda = new();
    readonly Vec<long> past = new();

    public override Priority Priority => priority;

    public override bool IsIdempotent => true;

    public override string Name => "Core sums";

    internal override bool CountsOwnWork => true;

    public override void Attach(Watcher watcher)
    {
        for (var tag = 0; tag < watched.Length; tag++)
        {
            watcher.Watch(watched[tag], Change.Bounds, tag);
        }
    }

    /// <summary>Adds a row. It is looked at in the next run, which a change to any watched variable brings.</summary>
    public void Add(IEnumerable<(IntView Variable, long Weight)> terms)
    {
        var first = entries.Count;
        foreach (var (variable, weight) in terms)
        {
            entries.Add(new(variable, weight, rows.Count, tagOf[variable.Variable]));
            (rowsOf[tagOf[variable.Variable]] ??= []).Add(rows.Count);
        }

        rows.Add(new() { First = first, End = entries.Count });
        Enqueue(rows.Count - 1);
    }

    public void Clear()
    {
        foreach (var entry in entries.Span)
        {
            rowsOf[entry.Tag]!.Clear();
        }

        entries.Count = rows.Count = 0;
        agenda.Clear();
    }

    public override bool Propagate(PropagationContext context)
    {
        foreach (var tag in context.ChangedTags)
        {
            Wake(tag);
        }

        // After a failure the rest of the agenda waits for the next run, where it does no harm.
        while (agenda.TryDequeue(out var row))
        {
            var holds = Prune(context, rows[row]);
            rows[row].IsQueued = false;
            if (!holds)
            {
                return false;
            }
        }

        return true;
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var row = rows[entries[note].Row];
        var terms = entries.Span[row.First..row.End];

        // The sum exceeds 0 by this much more than it must. That is spent on dropping and weakening terms.
        var excess = -1L;
        past.Clear();
        for (var i = 0; i < terms.Length; i++)
        {
            past.Add(row.First + i == note ? 1 - context.BoundOf(-terms[i].Variable) : context.Min(terms[i].Variable));
            excess += terms[i].Weight * past[i];
        }

        for (var i = 0; i < terms.Length; i++)
        {
            var (variable, weight) = (terms[i].Variable, terms[i].Weight);
            if (row.First + i != note && past[i] - context.RootMin(variable) is > 0 and var rise)
            {
                var spared = Math.Min(rise, excess / weight);
                excess -= spared * weight;
                context.Add(spared == rise ? Literal.True : variable.AtLeast(past[i] - spared));
            }
        }
    }

    bool Prune(PropagationContext context, Row row)
    {
        var terms = entries.Span[row.First..row.End];
        context.AddWork(1 + (terms.Length / 2));
        var slack = 0L;
        foreach (ref var term in terms)
        {
            slack -= term.Weight * context.Min(term.Variable);
        }

        // The last term is the total, of weight 1. Where the row fails, it is the one to blame.
        if (slack < 0)
        {
            return context.InferLazily(terms[^1].Variable.AtMost(context.Min(terms[^1].Variable) + slack), row.End - 1);
        }

        for (var i = 0; i < terms.Length; i++)
        {
            var (variable, weight, min) = (terms[i].Variable, terms[i].Weight, context.Min(terms[i].Variable));
            if (weight * (context.Max(variable) - min) > slack)
            {
                context.InferLazily(variable.AtMost(min + (slack / weight)), row.First + i);
                Wake(terms[i].Tag);
            }
        }

        return true;
    }

    void Wake(int tag)
    {
        foreach (var row in CollectionsMarshal.AsSpan(rowsOf[tag]))
        {
            Enqueue(row);
        }
    }

    void Enqueue(int row)
    {
        if (!rows[row].IsQueued)
        {
            rows[row].IsQueued = true;
            agenda.Enqueue(row);
        }
    }

    readonly record struct Entry(IntView Variable, long Weight, int Row, int Tag);

    struct Row
    {
        public int First;
        public int End;
        public bool IsQueued;
    }
}
