using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine;

/// <summary>An immutable value for every variable of a model, from which any expression can be read.</summary>
public sealed class Solution
{
    Dictionary<INode, NodeValue>? memo;

    /// <param name="model">The owner of the variables.</param>
    /// <param name="values">By variable index; position 0 holds 0.</param>
    internal Solution(Model model, long[] values) => (Model, Values) = (model, values);

    internal Model Model { get; }

    internal long[] Values { get; }

    /// <summary>If only one constraint's variables have values: that constraint, and their indices.</summary>
    internal (Constraint Reader, HashSet<int> Variables)? Scope { get; init; }

    /// <summary>The value of an expression, whether or not the model uses it.</summary>
    /// <exception cref="InvalidOperationException">It reads an absent interval, divides by zero or indexes out of range.</exception>
    public long this[Expr expression] => Evaluate(expression) switch
    {
        { IsAbsent: true } => throw new InvalidOperationException($"'{expression}' has no value, because its interval is absent."),
        { IsUndefined: true } => throw new InvalidOperationException($"'{expression}' divides by zero or indexes out of range."),
        var value => value.Number,
    };

    /// <summary>Whether a Boolean variable is true.</summary>
    public bool IsTrue(BoolVar variable) => this[variable] == 1;

    /// <summary>Whether an interval takes place.</summary>
    public bool IsPresent(IntervalVar interval) => IsTrue(interval.Presence);

    /// <summary>Whether a constraint holds, whether or not it was added to the model.</summary>
    public bool Satisfies(Constraint constraint) => Evaluate(constraint).Number == 1;

    /// <summary>A copy that can be changed, to check it or to start a solve from it.</summary>
    public Assignment ToAssignment() => new(Model, [.. Values]);

    /// <summary>The values for a model that was built anew, matched by name, to start a solve of it.</summary>
    /// <remarks>
    /// An interval keeps its presence and its start, and its length if it can still have that. Whatever has no namesake
    /// is left for the search to complete. Those that share a name are matched in order of creation.
    /// </remarks>
    public Assignment ToAssignment(Model rebuilt) =>
        NameMatching.Carry(this, rebuilt ?? throw new ArgumentNullException(nameof(rebuilt)));

    internal long ValueOf(VariableInfo variable)
    {
        if (Scope is { } scope && !scope.Variables.Contains(variable.Index))
        {
            throw new InvalidOperationException(
                $"{scope.Reader} reads '{variable.Name}', which it did not pass to the constructor of {nameof(Constraint)}.");
        }

        return variable.Model == Model && variable.Index < Values.Length
            ? Values[variable.Index]
            : throw new ArgumentException($"'{variable.Name}' belongs to another model, or was created after this solution was found.");
    }

    /// <summary>The value of the variable that a view shows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal long UnderlyingValueOf(IntVar view) =>
        Scope is null && view.Facts.Owner == Model && view.Index < Values.Length
            ? Values[view.Index]
            : ValueOf(view.Info!);

    /// <summary>The starts and the ends of those of some intervals that are present.</summary>
    /// <remarks>The loop is kept short, so that the cache misses of a large model overlap.</remarks>
    internal (long[] Starts, long[] Ends, int Count) TimesOf(IntervalVar[] intervals)
    {
        const int PollPeriod = 16;
        var (starts, ends, count) = (new long[intervals.Length], new long[intervals.Length], 0);
        for (var i = 0; i < intervals.Length; i++)
        {
            var task = intervals[i];
            if (i % PollPeriod == 0)
            {
                StopSignal.PollCurrent();
            }

            if (task is { Presence: { Info: null, Offset: 1 }, Length.Info: null, Start.IsOptional: false })
            {
                starts[count] = task.Start.Shown(task.Start.Info is null ? 0 : UnderlyingValueOf(task.Start));
                ends[count] = starts[count++] + task.Length.Offset;
            }
            else if (IsPresent(task))
            {
                starts[count] = this[task.Start];
                ends[count++] = this[task.End];
            }
        }

        return (starts, ends, count);
    }

    internal bool IsAbsent(VariableInfo variable) => variable.Presence is { } presence && presence.Compute(this).Number == 0;

    internal NodeValue Evaluate(INode node)
    {
        StopSignal.PollCurrent();
        return node.Facts.IsSmall ? node.Compute(this) : EvaluateLarge(node);
    }

    /// <summary>Checkers read mostly variables, and this spares those two calls through an interface.</summary>
    internal NodeValue Evaluate(Expr expression)
    {
        if (expression is not IntVar variable)
        {
            return Evaluate((INode)expression);
        }

        StopSignal.PollCurrent();
        return variable.Compute(this);
    }

    /// <summary>Kept apart, or every small node would pay for the closure.</summary>
    NodeValue EvaluateLarge(INode node)
    {
        var known = LazyInitializer.EnsureInitialized(ref memo, () => []);
        lock (known)
        {
            if (!known.ContainsKey(node))
            {
                // The parts of intervals are variables, so a resource needs no walk.
                var isFlat = node is Constraint { ScopeIntervals.Length: > 0, Operands: [] };
                foreach (var large in isFlat
                    ? [node]
                    : NodeWalk.PostOrder(node, child => !child.Facts.IsSmall && !known.ContainsKey(child)))
                {
                    known[large] = large.Compute(this);
                }
            }

            return known[node];
        }
    }
}
