using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine;

/// <summary>The description of a problem: variables, constraints and objectives.</summary>
/// <remarks>
/// Build it on one thread. Solving never changes it, so it can be extended and solved again, or solved on several threads at once.
/// </remarks>
public sealed class Model
{
    readonly List<VariableInfo> variables = [];
    readonly List<IntVar> plainVariables = [];
    readonly List<IntervalVar> intervals = [];
    readonly List<AddedConstraint> constraints = [];
    readonly List<Func<Heuristic>> heuristics = [];
    Objective[] objectives = [];

    /// <summary>The integer and Boolean variables that no interval created, in order of creation.</summary>
    public IReadOnlyList<IntVar> Variables => plainVariables.AsReadOnly();

    /// <summary>The intervals, in order of creation.</summary>
    public IReadOnlyList<IntervalVar> Intervals => intervals.AsReadOnly();

    /// <summary>The objectives, the most important first.</summary>
    public IReadOnlyList<Objective> Objectives => objectives.AsReadOnly();

    internal int VariableCount => variables.Count;

    /// <summary>Null while the model is small.</summary>
    internal SharedViews? Views => constraints.Count < SharedViews.LeastConstraints ? null : field ??= new();

    /// <summary>Creates a variable that takes any value from <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    public IntVar NewIntVar(string name, long min, long max) => min <= max
        ? NewVariable(name, VariableRole.Integer, min, max).Variable
        : throw new ArgumentException($"'{name}' has no value: its minimum {min} exceeds its maximum {max}.");

    /// <summary>Creates a variable that takes one of the given values.</summary>
    public IntVar NewIntVar(string name, IEnumerable<long> values)
    {
        long[] sorted = [.. values.Distinct().Order()];
        if (sorted.Length == 0)
        {
            throw new ArgumentException($"'{name}' has no value: its list of values is empty.");
        }

        var hasHoles = sorted[^1] - sorted[0] >= sorted.Length;
        return NewVariable(name, VariableRole.Integer, sorted[0], sorted[^1], values: hasHoles ? sorted : null).Variable;
    }

    /// <summary>Creates a variable that takes one of the given values.</summary>
    [OverloadResolutionPriority(-1)]
    public IntVar NewIntVar(string name, IEnumerable<int> values) => NewIntVar(name, values.Select(value => (long)value));

    /// <summary>Creates a Boolean variable.</summary>
    public BoolVar NewBoolVar(string name) => (BoolVar)NewVariable(name, VariableRole.Boolean, 0, 1).Variable;

    /// <summary>Creates a Boolean variable that is true exactly when <paramref name="meaning"/> holds.</summary>
    public BoolVar NewBoolVar(string name, Constraint meaning)
    {
        Validate(meaning, name);
        var variable = NewBoolVar(name);
        Add(variable == meaning.AsExpr(), $"{name} means {meaning}");
        return variable;
    }

    /// <summary>Creates an interval.</summary>
    /// <param name="name">Its name in messages and charts.</param>
    /// <param name="length">A number or a variable; never negative.</param>
    /// <param name="release">The earliest start.</param>
    /// <param name="deadline">The latest end, if there is one.</param>
    /// <param name="presence">Makes it optional: it takes place exactly when this is true.</param>
    public IntervalVar NewInterval(string name, IntVar length, long release = 0, long? deadline = null, BoolVar? presence = null) =>
        Keep(new IntervalFactory(this, name, presence).WithLength(length, release, deadline));

    /// <summary>Creates an interval that may be absent, with a new Boolean as its presence.</summary>
    /// <inheritdoc cref="NewInterval" path="/param"/>
    public IntervalVar NewOptionalInterval(string name, IntVar length, long release = 0, long? deadline = null)
    {
        IntervalFactory.Validate(this, name, length, release, deadline);
        var presence = NewVariable(name, VariableRole.Presence, 0, 1);
        return presence.Interval = NewInterval(name, length, release, deadline, (BoolVar)presence.Variable);
    }

    /// <summary>Creates an interval whose length the solver chooses.</summary>
    /// <param name="name">Its name in messages and charts.</param>
    /// <param name="minLength">The least length.</param>
    /// <param name="maxLength">The greatest length, if there is one.</param>
    /// <param name="release">The earliest start.</param>
    /// <param name="deadline">The latest end, if there is one.</param>
    /// <param name="presence">Makes it optional: it takes place exactly when this is true.</param>
    public IntervalVar NewElasticInterval(
        string name, long minLength = 0, long? maxLength = null, long release = 0, long? deadline = null, BoolVar? presence = null) =>
        Keep(new IntervalFactory(this, name, presence).Elastic(minLength, maxLength, release, deadline));

    /// <summary>
    /// Creates an interval from a start and a length that exist already. They keep their values when the interval is absent.
    /// </summary>
    public IntervalVar NewIntervalAt(string name, IntVar start, IntVar length, BoolVar? presence = null) =>
        Keep(new IntervalFactory(this, name, presence).At(start, length));

    /// <summary>Makes a constraint binding.</summary>
    /// <param name="constraint">The rule.</param>
    /// <param name="name">What to call it in reports of violations and conflicts.</param>
    /// <returns><paramref name="constraint"/>.</returns>
    /// <exception cref="ArgumentException">It uses a variable of another model.</exception>
    /// <exception cref="OverflowException">A value in it could go beyond <see cref="Limits.MaxValue"/>.</exception>
    public Constraint Add(Constraint constraint, string? name = null)
    {
        Validate(constraint, name);
        constraints.Add(new(constraint, name));
        return constraint;
    }

    /// <summary>Replaces the objectives by that of minimising <paramref name="expression"/>.</summary>
    public void Minimize(Expr expression) => objectives = [NewObjective(expression, isMaximized: false)];

    /// <summary>Replaces the objectives by that of maximising <paramref name="expression"/>.</summary>
    public void Maximize(Expr expression) => objectives = [NewObjective(expression, isMaximized: true)];

    /// <summary>
    /// Among the solutions that are best for the objectives so far, prefers those with the least <paramref name="expression"/>.
    /// </summary>
    public void ThenMinimize(Expr expression) => objectives = [.. objectives, NewObjective(expression, isMaximized: false)];

    /// <summary>
    /// Among the solutions that are best for the objectives so far, prefers those with the most <paramref name="expression"/>.
    /// </summary>
    public void ThenMaximize(Expr expression) => objectives = [.. objectives, NewObjective(expression, isMaximized: true)];

    /// <summary>Removes the objectives, so that any solution will do.</summary>
    public void ClearObjectives() => objectives = [];

    /// <summary>Lets a heuristic of your own take part in the automatic search.</summary>
    /// <param name="create">Called once for each worker that runs the heuristic, perhaps on several threads at once.</param>
    /// <remarks>
    /// One that <see cref="Heuristic.HeedsCeilings"/> is also created for each spell ahead of the proofs.
    /// </remarks>
    public void AddHeuristic(Func<Heuristic> create) => heuristics.Add(create ?? throw new ArgumentNullException(nameof(create)));

    /// <summary>Lists what an assignment violates: nothing, if it is a solution. A variable without a value is a violation.</summary>
    public IReadOnlyList<Violation> Check(Assignment assignment)
    {
        assignment.CheckModel(this);
        return [.. Checker.Violations(Snapshot(), assignment.ToValues(VariableCount))];
    }

    internal ModelSnapshot Snapshot() => new(this, [.. variables], [.. intervals], [.. constraints], objectives, [.. heuristics]);

    internal VariableInfo VariableAt(int index) => variables[index - 1];

    internal void Define(Constraint definition, string name) => constraints.Add(new(definition, name, IsDefinition: true));

    internal void Validate(INode node, string? name)
    {
        ArgumentNullException.ThrowIfNull(node, name);
        var facts = node.Facts;
        if (facts.Owner is { } owner && owner != this)
        {
            throw new ArgumentException($"{Describe()} uses a variable of another model.");
        }

        if (facts.MayOverflow)
        {
            throw new OverflowException($"{Describe()} could reach values beyond ±{Limits.MaxValue}. Narrow its variables or weights.");
        }

        string Describe() => name is null ? $"'{node}'" : $"'{name}' ({node})";
    }

    internal VariableInfo NewVariable(
        string name, VariableRole role, long min, long max, BoolVar? presence = null, bool hasOpenEnd = false, long[]? values = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        Limits.Check(min, "minimum", name);
        Limits.Check(max, "maximum", name);
        if (variables.Count == Limits.MaxVariables)
        {
            throw new InvalidOperationException($"'{name}' is one too many: a model holds at most {Limits.MaxVariables} variables.");
        }

        variables.Add(new(this, variables.Count + 1, name, role)
        {
            Min = min,
            Max = max,
            Presence = presence,
            HasOpenEnd = hasOpenEnd,
            Values = values,
        });
        if (role is VariableRole.Integer or VariableRole.Boolean)
        {
            plainVariables.Add(variables[^1].Variable);
        }

        return variables[^1];
    }

    internal void SetObjectives(Objective[] ranked) => objectives = ranked;

    internal IntervalVar Keep(IntervalVar interval)
    {
        intervals.Add(interval);
        return interval;
    }

    internal Objective NewObjective(Expr expression, bool isMaximized)
    {
        Validate(expression, "objective");
        return expression.IsOptional
            ? throw new ArgumentException(
                $"The objective '{expression}' has no value when an interval is absent. Use StartOr, EndOr or LengthOr.")
            : new(expression, isMaximized);
    }
}
