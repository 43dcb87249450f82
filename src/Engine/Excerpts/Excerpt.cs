using CpEngine.Excerpts;
using CpEngine.Translation;

namespace CpEngine.Extending;

/// <summary>
/// A small model cut from a large one: some variables are free, and all others stand for their values in a solution.
/// Expressions and constraints of the large model are restated in it with the same meaning.
/// </summary>
/// <remarks>
/// One object serves move after move, so keep nothing of it once <see cref="Constraint.Restate"/> returns.
/// </remarks>
public sealed class Excerpt
{
    /// <summary>Restating recurses, so whatever is nested deeper than this is only checked.</summary>
    const int MaxDepth = 48;

    internal static readonly Constraint Holds = Constraint.All();
    static readonly Constraint Fails = Constraint.Any();

    readonly ModelSnapshot source;
    readonly IArithmetic library;

    /// <summary>By index in the source: the variable's copy, if it is free.</summary>
    readonly IntVar?[] copies;
    readonly List<VariableInfo> freed = [];
    readonly Dictionary<IntervalVar, IntervalVar> intervals = [];
    readonly Dictionary<INode, INode> largeNodes = new(ReferenceEqualityComparer.Instance);
    readonly Dictionary<Expr, LinearForm> largeSums = [];
    readonly Dictionary<Constraint, (Constraint[] Words, bool IsComplete)> descriptions = [];
    readonly Surroundings surroundings = new();
    IntervalVar? absent;
    int depth;

    /// <summary>A constraint that is being restated at this depth binds. A deeper one is part of a formula.</summary>
    int bindingDepth = 1;

    /// <summary>Whether some expression within the current constraint could not be restated.</summary>
    bool hasFailed;

    internal Excerpt(ModelSnapshot source, IArithmetic library) =>
        (this.source, this.library, copies, Pinned) =
            (source, library, new IntVar?[source.Variables.Length + 1], new(source.Model, []));

    internal Model Model { get; private set; } = new();

    /// <summary>The solution of the source that it was cut from.</summary>
    internal Solution Pinned { get; private set; }

    /// <summary>The free variables of the source. Their copies are the first variables of <see cref="Model"/>, in this order.</summary>
    internal IReadOnlyList<VariableInfo> Freed => freed;

    /// <summary>The intervals that have been restated.</summary>
    internal IEnumerable<IntervalVar> Intervals => intervals.Values;

    /// <summary>The effort of restating so far.</summary>
    internal long Work { get; set; }

    /// <summary>Every pinned variable of an absent interval becomes a variable of this one.</summary>
    IntervalVar Absent => absent ??= Model.NewInterval("absent", 0, 0, 0, BoolVar.False);

    /// <summary>Starts a new excerpt, in which nothing is free yet. The values must be a solution, and stay as they are.</summary>
    internal void Begin(long[] values)
    {
        freed.ForEach(variable => copies[variable.Index] = null);
        freed.Clear();
        intervals.Clear();
        largeNodes.Clear();
        (Model, Pinned, absent) = (new(), new(source.Model, values), null);
    }

    /// <summary>
    /// Frees a variable within bounds. Do it in order of index and before restating, and free all variables of a free presence.
    /// </summary>
    internal void Free(VariableInfo variable, long min, long max)
    {
        var presence = variable.Presence is { } own ? Of(own) : BoolVar.True;
        if (presence.UpperBound == 1)
        {
            var isOpen = variable.HasOpenEnd && max == variable.Max;
            var copy = Model.NewVariable(
                variable.OwnerName, variable.Role, min, max, presence.Info is null ? null : presence, isOpen, variable.Values);
            copies[variable.Index] = copy.Variable;
            freed.Add(variable);
        }
    }

    internal bool IsFree(int variable) => copies[variable] is not null;

    /// <summary>Whether a variable of the large model may change here.</summary>
    /// <exception cref="ArgumentException">
    /// It is no variable of the large model: perhaps it is a copy already.
    /// </exception>
    public bool IsFree(IntVar variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return variable.Info is { } info && (variable.Facts.Owner == source.Model && info.Index < copies.Length
            ? IsFree(info.Index)
            : throw new ArgumentException($"'{variable}' is no variable of the model that is being solved."));
    }

    /// <summary>The copy of a Boolean variable if it is free, and otherwise its value.</summary>
    public BoolVar Of(BoolVar variable) =>
        !IsFree(variable) ? (Pinned.IsTrue(variable) ? BoolVar.True : BoolVar.False)
        : new(copies[variable.Info!.Index]!.Info, variable.IsNegated, variable.Offset);

    /// <summary>The copy of a variable if it is free, and otherwise its value.</summary>
    public IntVar Of(IntVar variable) =>
        IsFree(variable) ? new(copies[variable.Info!.Index]!.Info, variable.IsNegated, variable.Offset)
        : variable.Compute(Pinned) is { IsAbsent: false } value ? value.Number
        : Absent.Start;

    /// <summary>The interval over the copies and the values of its variables.</summary>
    public IntervalVar Of(IntervalVar interval)
    {
        ArgumentNullException.ThrowIfNull(interval);
        var presence = Of(interval.Presence);
        if (presence.UpperBound == 0)
        {
            return intervals[Absent] = Absent;
        }

        if (!intervals.TryGetValue(interval, out var copy))
        {
            intervals[interval] = copy = new(Model, interval.Name, Of(interval.Start), Of(interval.Length), Of(interval.End), presence);
            foreach (var part in (ReadOnlySpan<IntVar>)[copy.Start, copy.Length, copy.End])
            {
                part.Info?.Interval ??= copy;
            }
        }

        return copy;
    }

    /// <summary>An expression within a constraint that is being restated.</summary>
    public Expr Of(Expr expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        Work += 4;
        if (expression is IntVar variable)
        {
            return Of(variable);
        }

        if (expression.Facts.IsSmall && !IsTouched(expression) && Pinned.Evaluate(expression) is { IsUndefined: false } value)
        {
            return value.IsAbsent ? Absent.Start : IntVar.Constant(value.Number);
        }

        if (!expression.Facts.IsSmall && largeNodes.TryGetValue(expression, out var known))
        {
            return (Expr)known;
        }

        hasFailed |= ++depth > MaxDepth;
        var restated = hasFailed ? 0 : Rebuild(expression);
        depth--;
        if (!hasFailed && !expression.Facts.IsSmall)
        {
            largeNodes[expression] = restated;
        }

        return restated;
    }

    /// <summary>An expression that stands alone, such as a term of an objective; null if it cannot be restated.</summary>
    internal Expr? TryOf(Expr expression)
    {
        hasFailed = false;
        var restated = Of(expression);
        return hasFailed ? null : restated;
    }

    /// <summary>A constraint of the large model, such as a part of the one that is being restated.</summary>
    public Constraint Of(Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        Work += 4;
        if (constraint.Facts.IsSmall && !IsTouched(constraint))
        {
            return Pinned.Satisfies(constraint) ? Holds : Fails;
        }

        if (!constraint.Facts.IsSmall && largeNodes.TryGetValue(constraint, out var known))
        {
            return (Constraint)known;
        }

        (var hadFailed, hasFailed) = (hasFailed, false);
        var restated = ++depth > MaxDepth ? null : constraint.Restate(this) ?? RestateDescription(constraint);
        if (restated?.Facts.Owner is { } owner && owner != Model)
        {
            throw new InvalidOperationException(
                $"'{constraint}' is restated over variables that are not the excerpt's. Pass each through Excerpt.Of.");
        }

        restated = restated is { Facts.MayOverflow: false } && !hasFailed ? restated : new PinnedCheck(this, constraint);
        (depth, hasFailed) = (depth - 1, hadFailed);
        if (!constraint.Facts.IsSmall)
        {
            largeNodes[constraint] = restated;
        }

        return restated;
    }

    /// <summary>The tasks of a resource that are free, or that could come within a reach of a free one.</summary>
    /// <remarks>
    /// The others keep to the resource among themselves, so a rule that only limits what tasks may do side by side can
    /// leave them out. One that is part of a formula may not hold now, and then all are listed.
    /// </remarks>
    /// <param name="resource">The constraint being restated.</param>
    /// <param name="reach">The greatest distance in time at which two tasks can conflict.</param>
    /// <param name="isLoose">By position: whether a task counts as free though its times are not.</param>
    /// <returns>
    /// Positions among the intervals that the constraint passed to its base constructor, in no fixed order. Tasks that
    /// are sure to be absent may be left out.
    /// </returns>
    public IReadOnlyList<int> Near(Constraint resource, long reach = 0, Func<int, bool>? isLoose = null)
    {
        ArgumentNullException.ThrowIfNull(resource);
        ArgumentOutOfRangeException.ThrowIfNegative(reach);
        return IsMet(resource)
            ? Near(resource.ScopeIntervals, Math.Min(reach, Limits.MaxValue), isLoose)
            : [.. Enumerable.Range(0, resource.ScopeIntervals.Length)];
    }

    /// <summary>Whether the constraint being restated holds in the solution that the excerpt was cut from.</summary>
    internal bool IsMet(Constraint constraint) => depth <= bindingDepth || Pinned.Satisfies(constraint);

    internal List<int> Near(IntervalVar[] tasks, long reach = 0, Func<int, bool>? isLoose = null)
    {
        Work += tasks.Length;
        return surroundings.Find(this, tasks, reach, isLoose);
    }

    /// <summary>The words restated, and a check of what they leave out; null if there are no words.</summary>
    Constraint? RestateDescription(Constraint constraint)
    {
        if (!descriptions.TryGetValue(constraint, out var known))
        {
            var description = Description.CertainOf(constraint);
            descriptions[constraint] = known = (description.ToConstraints(library), description.IsComplete);
        }

        if (known.Words.Length == 0)
        {
            return null;
        }

        // What a binding constraint implies binds too.
        var outer = bindingDepth;
        bindingDepth += depth == bindingDepth ? 1 : 0;
        var words = Array.FindAll(Array.ConvertAll(known.Words, Of), word => word != Holds);
        bindingDepth = outer;
        return Constraint.All(known.IsComplete ? words : [.. words, new PinnedCheck(this, constraint)]);
    }

    bool IsTouched(INode node)
    {
        Work++;
        var (isTouched, children) = (node is IntVar variable && IsFree(variable), node.Children);
        for (var i = 0; i < children.Count && !isTouched; i++)
        {
            isTouched = IsTouched(children[i]);
        }

        return isTouched;
    }

    Expr Rebuild(Expr expression) => expression switch
    {
        TruthExpr truth => Of(truth.Constraint).AsExpr(),
        SumExpr { Facts.IsSmall: true } sum => new SumExpr(Array.ConvertAll(sum.Terms, Of), sum.Weights),
        FunctionExpr { Function: Function.OrDefault } function when Of(function.Operands[0]) is { IsOptional: false } present => present,
        FunctionExpr { Function: Function.Max or Function.Min } function => Extreme(function),
        FunctionExpr function => new FunctionExpr(function.Function, Array.ConvertAll(function.Operands, Of)),
        StepSumExpr sum => Of(sum.Presence) is { UpperBound: 1 } presence
            ? new StepSumExpr(sum.Curve, Of(sum.Start), Of(sum.Length), sum.End is null ? null : Of(sum.End), presence)
            : 0,
        _ => LargeSum(expression),
    };

    /// <summary>The pinned operands count as one.</summary>
    FunctionExpr Extreme(FunctionExpr function)
    {
        var (operands, constant) = (new List<Expr>(), (IntVar?)null);
        foreach (var operand in function.Operands)
        {
            var restated = Of(operand);
            if (restated is not IntVar { Info: null } number)
            {
                operands.Add(restated);
            }
            else if (constant is null || (function.Function == Function.Max) == (number.Offset > constant.Offset))
            {
                constant = number;
            }
        }

        return new(function.Function, constant is null ? [.. operands] : [.. operands, constant]);
    }

    /// <summary>Flattening spares the recursion through a long chain of additions, and the pinned terms count as one.</summary>
    SumExpr LargeSum(Expr sum)
    {
        if (!largeSums.TryGetValue(sum, out var form))
        {
            largeSums[sum] = form = LinearForm.Of(sum);
        }

        var (terms, weights, constant) = (new List<Expr>(), new List<long>(), (Int128)form.Constant);
        foreach (var (atom, weight) in form.Terms)
        {
            var restated = Of(atom);
            if (restated is IntVar { Info: null } number)
            {
                constant += Math.BigMul(number.Offset, weight);
                continue;
            }

            terms.Add(restated);
            weights.Add(weight);
        }

        hasFailed |= Limits.Clamp(constant) != constant;
        return new([.. terms, Limits.Clamp(constant)], [.. weights, 1]);
    }
}
