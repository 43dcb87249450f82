using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Conflicts;

/// <summary>
/// The releases, deadlines, minima and maxima that some constraints meet, and that can be lifted to see whether they matter.
/// </summary>
/// <remarks>
/// The domains of Booleans, lengths, lists of values, and of variables inside products,
/// elements or global constraints are part of what those
/// variables are. They are never lifted, since the propagators were chosen for them.
/// </remarks>
internal sealed class DeclaredBounds
{
    readonly Dictionary<VariableInfo, (ConflictMember Lower, ConflictMember? Upper)> members = [];

    public DeclaredBounds(ModelSnapshot model, IEnumerable<Constraint> constraints)
    {
        var definitions = model.Constraints.Where(added => added.IsDefinition).Select(added => added.Constraint);
        var nodes = NodeWalk.PostOrder(Constraint.All(constraints.Concat(definitions)), _ => true);
        var pinned = nodes.SelectMany(Pinned).SelectMany(NodeWalk.Variables).ToHashSet();
        var met = nodes.OfType<IntVar>().Select(variable => variable.Info).ToHashSet();
        foreach (var info in model.Variables.Where(info => met.Contains(info) && !pinned.Contains(info) && info.Values is null))
        {
            StopSignal.PollCurrent();
            if (info.Role == VariableRole.Integer)
            {
                Add(info, new($"{info.Name} >= {info.Min}") { Variable = info.Variable, LowerBound = info.Min },
                    new($"{info.Name} <= {info.Max}") { Variable = info.Variable, UpperBound = info.Max });
            }
            else if (info is { Role: VariableRole.Start, Interval: { } task })
            {
                var deadline = task.End.UpperBound;
                Add(info, new($"{task} starts at {info.Min} or later") { Interval = task, LowerBound = info.Min },
                    info.HasOpenEnd ? null : new($"{task} ends by {deadline}") { Interval = task, UpperBound = deadline });
            }
        }
    }

    public List<ConflictMember> All { get; } = [];

    public static Literal LiteralOf(Setup setup, ConflictMember bound) => bound.LowerBound is { } least
        ? setup.View(bound.Variable ?? bound.Interval!.Start).AtLeast(least)
        : setup.View(bound.Variable ?? bound.Interval!.End).AtMost(bound.UpperBound!.Value);

    /// <summary>The bounds of each variable when only the given members stay in force.</summary>
    public Func<VariableInfo, (long Min, long Max)> Keeping(IReadOnlySet<ConflictMember> kept) => variable =>
    {
        // An end has no bounds of its own: they follow from those of its start.
        var subject = variable is { Role: VariableRole.End, Interval.Start.Info: { } start } ? start : variable;
        if (!members.TryGetValue(subject, out var bounds))
        {
            return (variable.Min, variable.Max);
        }

        var reach = subject == variable ? Limits.MaxTime : 2 * Limits.MaxTime;
        return (kept.Contains(bounds.Lower) ? variable.Min : Math.Min(variable.Min, -reach),
            bounds.Upper is null || kept.Contains(bounds.Upper) ? variable.Max : Math.Max(variable.Max, reach));
    };

    static IEnumerable<Expr> Pinned(INode node) => node switch
    {
        FunctionExpr { Function: not (Function.Max or Function.Min or Function.OrDefault) } function => function.Operands,
        StepSumExpr sum => [sum.Length],
        Constraint constraint when Formula.ComparisonOf(constraint) is null => constraint.Operands,
        _ => [],
    };

    void Add(VariableInfo info, ConflictMember lower, ConflictMember? upper)
    {
        members[info] = (lower, upper);
        All.AddRange(upper is null ? [lower] : [lower, upper]);
    }
}
