using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Relaxing;

/// <summary>The rows that follow from the words of descriptions: rows, distinct values, tours and choices.</summary>
internal sealed class DescribedRows : IRowSource
{
    /// <summary>Values and arcs are looked up one by one, so a word with more of them is left out.</summary>
    const int MaxLiterals = 100_000;

    readonly Setup setup;
    readonly List<Action<RowWriter>> writers = [];

    /// <summary>Makes the views and literals that the words need. The set-up must still be open.</summary>
    public DescribedRows(Setup setup)
    {
        this.setup = setup;
        foreach (var fact in ModelStructure.Of(setup).Relaxed)
        {
            switch (fact)
            {
                case DistinctFact { Values: var values } when Array.ConvertAll(values, setup.View) is var views:
                    writers.Add(rows => AddDistinct(rows, views));
                    break;
                case TourFact { Successors: var next } when Array.ConvertAll(next, setup.View) is var views:
                    writers.Add(rows => AddTour(rows, views));
                    break;
                case RowsFact linear:
                    writers.AddRange(linear.Comparisons().Select(WriterOf));
                    break;
            }
        }
    }

    public void AddRows(RowWriter rows)
    {
        writers.ForEach(write => write(rows));
        foreach (var choice in ModelStructure.Of(setup).Choices)
        {
            AddChoice(rows, choice.Task, Array.ConvertAll(choice.Options, option => (IntervalView)option));
        }
    }

    /// <summary>One option is present, and the task has a length, a start and an end that suit it.</summary>
    static void AddChoice(RowWriter rows, IntervalView task, IntervalView[] options)
    {
        Array.ForEach(options, option => rows.Add(option.Presence, 1));
        rows.Add(task.Presence, -1).Equal(0);
        Func<IntervalView, IntView>[] parts = [t => t.Length, t => -t.Length, t => t.Start, t => t.End, t => -t.End];
        foreach (var part in parts)
        {
            var least = rows.Min(part(task));
            Array.ForEach(options, option => rows.Add(option.Presence, Math.Min(0, least - rows.Min(part(option)))));
            rows.Add(part(task), 1).AtLeast(least, isLazy: true);
        }
    }

    static void AddTour(RowWriter rows, IntView[] successors)
    {
        var nodes =
            Enumerable.Range(0, (long)successors.Length * successors.Length > MaxLiterals ? 0 : successors.Length);
        Literal?[][] arcs =
            [.. nodes.Select(from => nodes.Select(to => rows.Equality(successors[from], to)).ToArray())];
        if (arcs.Length > 1 && Array.TrueForAll(arcs, leaving => Array.TrueForAll(leaving, arc => arc is not null)))
        {
            rows.AddTour(Array.ConvertAll(arcs, leaving => Array.ConvertAll(leaving, arc => arc!.Value)));
        }
    }

    void AddDistinct(RowWriter rows, IntView[] variables)
    {
        var takers = new List<(long Value, Literal Literal)>();
        foreach (var variable in variables.Where(variable => setup.Size(variable) <= MaxLiterals / variables.Length))
        {
            for (var value = setup.Min(variable); value <= setup.Max(variable); value = setup.Next(variable, value))
            {
                takers.Add((value, rows.Equality(variable, value) ?? Literal.False));
            }
        }

        foreach (var same in takers.GroupBy(taker => taker.Value, taker => taker.Literal))
        {
            same.ToList().ForEach(literal => rows.Add(literal, 1));
            rows.AtMost(1, isLazy: true);
        }
    }

    Action<RowWriter> WriterOf(Constraint row)
    {
        var comparison = Formula.ComparisonOf(row)!;
        var (form, slack) = comparison.Normalize();
        var presences = NodeWalk.PostOrder(row, node => node == row || node is Expr { IsOptional: true })
            .OfType<IntVar>().Select(variable => setup.PresenceOf(variable)).ToList();
        var truths = form.Terms.Where(term => term.Atom is TruthExpr)
            .Select(term => (Literal: setup.LiteralOf(((TruthExpr)term.Atom).Constraint), term.Weight)).ToList();
        var numbers = form.Terms.Where(term => term.Atom is not TruthExpr)
            .Select(term => (View: setup.View(term.Atom), term.Weight)).ToList();
        var bound = -(Int128)form.Constant - slack;
        return rows =>
        {
            presences.ForEach(presence => rows.When(presence));
            truths.ForEach(term => rows.Add(term.Literal, term.Weight));
            numbers.ForEach(term => rows.Add(term.View, term.Weight));
            (comparison.Relation == Relation.Equal ? rows.Equal : (Action<Int128, bool>)rows.AtMost)(bound, false);
        };
    }
}
