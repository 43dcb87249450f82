using CpEngine.Extending;

namespace CpEngine;

/// <summary>
/// An immutable rule over a model's variables. It binds once it is added to the model, alone or as part of a logical formula.
/// </summary>
/// <remarks>
/// To write your own, pass its expressions to the constructor and override <see cref="IsSatisfiedBy"/>; that alone gives right answers.
/// Override <see cref="Describe"/> to say what it implies, which every search then knows.
/// Override <see cref="Post"/> to filter it yourself, or derive from <see cref="FilteringConstraint"/>.
/// </remarks>
public abstract class Constraint : INode
{
    // A model may hold millions of comparisons and clauses. So those have no scope, and the facts are stored unpadded.
    readonly ConstraintScope? scope;
    readonly Model? owner;
    readonly byte size;
    readonly bool mayOverflow;

    /// <summary>A constraint over expressions.</summary>
    /// <param name="operands">
    /// Every expression that it reads. The engine makes the constraint hold when one of them belongs to an absent interval, and fail
    /// when one has no value, so the constraint itself meets neither case.
    /// </param>
    protected Constraint(params IEnumerable<Expr> operands)
        : this(new ConstraintScope([], [.. operands]))
    {
    }

    /// <summary>A constraint over intervals, which deals with their absence itself.</summary>
    /// <param name="intervals">Every interval that it reads.</param>
    /// <param name="operands">Every other expression that it reads, treated as in the other constructor.</param>
    protected Constraint(IEnumerable<IntervalVar> intervals, params IEnumerable<Expr> operands)
        : this(new ConstraintScope([.. intervals], [.. operands]))
    {
    }

    /// <summary>A comparison or a piece of logic, which keeps its children itself.</summary>
    private protected Constraint(NodeFacts facts) =>
        (owner, size, mayOverflow) = (facts.Owner, (byte)facts.Size, facts.MayOverflow);

    /// <summary>A piece of logic with any number of parts.</summary>
    private protected Constraint(Constraint[] parts)
        : this(new ConstraintScope(parts))
    {
    }

    Constraint(ConstraintScope scope)
        : this(scope.Facts()) => this.scope = scope;

    internal virtual Expr[] Operands => scope?.Operands ?? [];

    internal IntervalVar[] ScopeIntervals => scope?.Intervals ?? [];

    internal virtual Few<INode> Children => new(scope!.Children);

    internal NodeFacts Facts => new(owner, size, mayOverflow);

    NodeFacts INode.Facts => Facts;

    Few<INode> INode.Children => Children;

    /// <summary>What was passed to the constructor for any number of parts.</summary>
    private protected Constraint[] ListedParts => (Constraint[])scope!.Children;

    /// <summary>The constraint that both hold.</summary>
    public static Constraint operator &(Constraint left, Constraint right) => new Junction(isAll: true, left, right);

    /// <summary>The constraint that at least one holds.</summary>
    public static Constraint operator |(Constraint left, Constraint right) => new Junction(isAll: false, left, right);

    /// <summary>The constraint that <paramref name="constraint"/> does not hold.</summary>
    public static Constraint operator !(Constraint constraint) =>
        constraint is Negation negation ? negation.Inner : new Negation(constraint);

    /// <summary>The constraint that all hold; true of none.</summary>
    public static Constraint All(params IEnumerable<Constraint> parts) => Junction.Of(isAll: true, [.. parts]);

    /// <summary>The constraint that at least one holds; false of none.</summary>
    public static Constraint Any(params IEnumerable<Constraint> alternatives) =>
        Junction.Of(isAll: false, [.. alternatives]);

    /// <summary>The constraint that <paramref name="consequence"/> holds whenever this one does.</summary>
    public Constraint Implies(Constraint consequence) => !this | consequence;

    /// <summary>This constraint, binding only when <paramref name="condition"/> holds.</summary>
    public Constraint OnlyIf(Constraint condition) => !condition | this;

    /// <summary>The expression that is 1 where this constraint holds and 0 elsewhere.</summary>
    public Expr AsExpr() => new TruthExpr(this);

    /// <summary>Whether full values satisfy the constraint. This defines its meaning, so share no code with the filtering.</summary>
    public abstract bool IsSatisfiedBy(Solution solution);

    /// <summary>Creates the propagators, clauses and precedences that enforce the constraint for one worker.</summary>
    /// <remarks>
    /// It is called once for each worker, perhaps on several threads at once, and must do the same each time.
    /// The default enforces what <see cref="Describe"/> says, and tests <see cref="IsSatisfiedBy"/> once all of the
    /// variables are fixed.
    /// </remarks>
    public virtual void Post(Setup setup)
    {
        setup.Add(new Translation.CheckPropagator(this, expected: true));
        var description = Description.Of(this);
        Array.ForEach(description.ToConstraints(setup.Arithmetic), setup.Post);
        if (!description.IsComplete)
        {
            setup.OnlyChecked.Add(this);
        }
    }

    /// <summary>Says what the constraint implies, for local search, neighbourhoods, branching and bounds.</summary>
    /// <remarks>
    /// It may be called many times, on several threads at once. It must say the same each time, speak only of the
    /// variables passed to the constructor, and create none. The default says nothing.
    /// </remarks>
    public virtual void Describe(Description description)
    {
    }

    /// <summary>
    /// The same rule over the variables of an excerpt, so that it filters in the search of large models.
    /// </summary>
    /// <returns>
    /// The rule, or null to have its description restated instead, and whatever that leaves out checked.
    /// </returns>
    public virtual Constraint? Restate(Excerpt excerpt) => null;

    /// <summary>A constraint that holds exactly when this one does not, if there is one that filters; otherwise null.</summary>
    public virtual Constraint? Negate() => null;

    /// <summary>The constraint in the names of its variables, shortened if it is long.</summary>
    public override string ToString() => NodeText.Of(this);

    NodeValue INode.Compute(Solution solution) => Compute(solution);

    internal virtual NodeValue Compute(Solution solution)
    {
        var isUndefined = false;
        foreach (var operand in Operands)
        {
            if (operand.IsOptional || operand.IsPartial)
            {
                var value = solution.Evaluate(operand);
                if (value.IsAbsent)
                {
                    return new(1);
                }

                isUndefined |= value.IsUndefined;
            }
        }

        return new(!isUndefined && IsSatisfiedBy(solution) ? 1 : 0);
    }
}
