using CpEngine.Kernel;
using CpEngine.Relaxing;
using CpEngine.Translation;

namespace CpEngine.Extending;

/// <summary>Builds one worker's engine state. A constraint uses it to say how it is enforced.</summary>
/// <remarks>
/// Clauses, precedences, sums, propagators and constraints added here bind only while <see cref="Condition"/> is true, so a constraint
/// that uses nothing else can be made conditional without knowing it. Domains read here hold in every solution.
/// Once the search has begun, whatever would add to the state throws <see cref="InvalidOperationException"/>.
/// </remarks>
public sealed class Setup : Domains
{
    readonly Vec<Literal> clause = new();

    internal Setup(EngineState state, ModelSnapshot model, IArithmetic arithmetic)
        : base(state)
    {
        (Model, Arithmetic) = (model, arithmetic);
        (Booleans, Equivalences) = (new(this), new(this));
        Translator = new(this);
    }

    /// <summary>The literal under which things are being added; true for a constraint that always binds.</summary>
    public Literal Condition { get; private set; }

    internal ModelSnapshot Model { get; }

    internal IArithmetic Arithmetic { get; }

    internal BooleanFactory Booleans { get; }

    internal Equivalences Equivalences { get; }

    internal Translator Translator { get; }

    /// <summary>The constraints that always bind, other than comparisons and logic, in the order posted.</summary>
    internal List<Constraint> Posted { get; } = [];

    /// <summary>The constraints that may be refuted no sooner than when all their variables are fixed.</summary>
    internal List<Constraint> OnlyChecked => field ??= [];

    /// <summary>What has rows for a linear relaxation and is no propagator; null if there will be none.</summary>
    internal List<IRowSource>? RowSources { get; set; }

    /// <summary>Whether the state will only be propagated at its root, and so needs no literals for orders.</summary>
    internal bool IsRootOnly { get; set; }

    internal MachineOrders MachineOrders => field ??= new(this);

    /// <summary>Helpers that several constraints use, each under a key of their choice.</summary>
    internal Dictionary<object, object> Shared => field ??= [];

    /// <summary>A variable that equals an expression. The same expression object gives the same variable.</summary>
    public IntView View(Expr expression) => Translator.View(expression);

    /// <summary>A literal that is true exactly when a constraint holds.</summary>
    public Literal LiteralOf(Constraint constraint) => Translator.LiteralOf(constraint);

    /// <summary>A literal that is true exactly when the variable has the value (and is present). Making it false leaves a hole.</summary>
    public Literal EqualityLiteral(IntView variable, long value) => Booleans.Equality(variable, value);

    /// <summary>Gives each of a variable's values an equality literal, so that any of them can be removed.</summary>
    public void EncodeValues(IntView variable)
    {
        State.ThrowIfSealed();
        Booleans.Encode(variable);
    }

    /// <summary>A literal that is true exactly when both are. Neither may be a bound on an optional interval.</summary>
    public Literal And(Literal left, Literal right) => Booleans.And(left, right);

    /// <summary>Creates a helper variable, which is no part of a solution.</summary>
    public IntView NewVariable(long min, long max)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(min, max);
        Limits.Check(min, "minimum", "a helper variable");
        Limits.Check(max, "maximum", "a helper variable");
        return new(2 * State.NewVariable(min, max), 0);
    }

    /// <summary>Creates a helper Boolean, which the search may branch on.</summary>
    public Literal NewBoolean() => NewVariable(0, 1).AtLeast(1);

    /// <summary>Creates a number that follows the search back and forth.</summary>
    public TrailedValue NewTrailedValue(long initial = 0) => new(State.Memory, initial);

    /// <summary>Creates numbers that follow the search back and forth.</summary>
    public TrailedArray NewTrailedArray(int length, long initial = 0) => new(State.Memory, length, initial);

    /// <summary>Adds a propagator.</summary>
    public void Add(Propagator propagator)
    {
        State.Stop.Poll();
        State.ThrowIfSealed();
        if (!IsFalse(Condition))
        {
            propagator.Attach(new(this, State.Propagators.Add(propagator, Condition)));
        }
    }

    /// <summary>Enforces another constraint.</summary>
    public void Post(Constraint constraint)
    {
        State.ThrowIfSealed();
        Model.Model.Validate(constraint, null);
        Translator.Enqueue(constraint, Condition);
    }

    /// <summary>Requires at least one of the literals. A bound on an absent interval counts as true.</summary>
    public void AddClause(params ReadOnlySpan<Literal> literals)
    {
        State.ThrowIfSealed();
        clause.Clear();
        clause.Add(!Condition);
        foreach (var literal in literals)
        {
            clause.Add(literal);
            if (!Trail.IsAlwaysPresent(literal.Variable) && (literals.Length > 1 || !IsTrue(Condition)))
            {
                clause.Add(!Trail.PresenceOf(literal.Variable));
            }
        }

        State.AddClause(clause.Span);
    }

    /// <summary>Requires <paramref name="before"/> ≤ <paramref name="after"/>, unless either belongs to an absent interval.</summary>
    /// <remarks>The condition is set false when the bounds contradict the precedence, and cycles are found at once.</remarks>
    public void AddPrecedence(IntView before, IntView after)
    {
        State.ThrowIfSealed();
        if (IsFalse(Condition) || Max(before) <= Min(after))
        {
            return;
        }

        if (IsTrue(Condition) && (before.Variable == 0 || after.Variable == 0))
        {
            AddClause(before.Variable == 0 ? after.AtLeast(Min(before)) : before.AtMost(Max(after)));
            return;
        }

        AddEdge(before, after);
        AddEdge(-after, -before);
    }

    /// <summary>
    /// Requires the sum of the weighted terms to be at most <paramref name="bound"/>, unless one belongs to an absent interval.
    /// </summary>
    public void AddSumAtMost(ReadOnlySpan<(IntView Variable, long Weight)> terms, long bound)
    {
        State.ThrowIfSealed();
        Arithmetic.PostAtMost(this, terms, bound);
    }

    /// <summary>Until the result is disposed, what is added binds only while <paramref name="literal"/> is true as well.</summary>
    public ConditionScope When(Literal literal) => Under(And(Condition, literal));

    /// <summary>
    /// Until the result is disposed, what is added always binds. Use it to define helper variables, or to handle a condition yourself.
    /// </summary>
    public ConditionScope Always() => Under(Literal.True);

    /// <summary>
    /// Like <see cref="AddPrecedence"/>, but with a clause in place of the edges where one says as much.
    /// </summary>
    internal void AddAtMost(IntView before, IntView after)
    {
        var (most, least) = (Max(before), Min(after));
        if (most <= least || !Trail.IsAlwaysPresent(before.Variable) || !Trail.IsAlwaysPresent(after.Variable)
            || !(most - least == 1 || IsFixed(before) || IsFixed(after)))
        {
            AddPrecedence(before, after);
        }
        else
        {
            AddClause(before.AtMost(least), after.AtLeast(most));
        }
    }

    internal ConditionScope Under(Literal condition)
    {
        var scope = new ConditionScope(this, Condition);
        Condition = IsTrue(condition) ? Literal.True : condition;
        return scope;
    }

    /// <summary>The source's minimum can push the target's only when the source is present or they share their presence.</summary>
    void AddEdge(IntView source, IntView target)
    {
        State.Stop.Poll();
        var (from, to) = (PresenceOf(source), PresenceOf(target));
        var guard = from == to || Booleans.Implies(Condition, from) ? Condition : And(Condition, from);
        var isRefutable = IsTrue(to) || Booleans.Implies(Condition, to);
        State.Precedences.Add(source.Side, target.Side, source.Offset - target.Offset, Booleans.SideOf(guard), isRefutable);
    }

    /// <summary>Restores the earlier <see cref="Condition"/> when disposed.</summary>
    public readonly ref struct ConditionScope
    {
        readonly Setup setup;
        readonly Literal earlier;

        internal ConditionScope(Setup setup, Literal earlier) => (this.setup, this.earlier) = (setup, earlier);

        /// <summary>Restores the earlier condition.</summary>
        public void Dispose() => setup.Condition = earlier;
    }
}
