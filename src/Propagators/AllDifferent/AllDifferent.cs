using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>How hard an <see cref="AllDifferent"/> filters. The solutions are the same for all.</summary>
public enum AllDifferentStrength
{
    /// <summary>A fixed expression's value is removed from the others.</summary>
    Value,

    /// <summary>As well, bounds move past any range of values that other expressions use up. It costs O(n log n) a run.</summary>
    Bounds,

    /// <summary>Every value goes that no solution uses. An expression of over 4,096 values is filtered by its bounds.</summary>
    Domain,
}

/// <summary>No two of the expressions have the same value.</summary>
public sealed class AllDifferent : Constraint
{
    /// <summary>The opposite has an alternative for each pair, so beyond this many expressions it is only checked.</summary>
    const int MaxNegated = 100;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="expressions">What must differ.</param>
    /// <param name="strength">How hard to filter.</param>
    public AllDifferent(IEnumerable<Expr> expressions, AllDifferentStrength strength = AllDifferentStrength.Bounds)
        : base(expressions) =>
        Strength = Enum.IsDefined(strength) ? strength : throw new ArgumentOutOfRangeException(nameof(strength));

    /// <summary>What must differ.</summary>
    internal IReadOnlyList<Expr> Expressions => Operands.AsReadOnly();

    /// <summary>How hard it filters.</summary>
    internal AllDifferentStrength Strength { get; }

    internal static Codec Codec => Codec.Of<AllDifferent>(
        "all-different",
        (writer, rule) =>
        {
            writer.List(rule.Operands, writer.Part);
            writer.Number((int)rule.Strength);
        },
        reader => new(reader.List(reader.Part<Expr>), (AllDifferentStrength)reader.Index()));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var taken = new HashSet<long>(Operands.Length);
        return Array.TrueForAll(Operands, expression => taken.Add(solution[expression]));
    }

    /// <inheritdoc/>
    public override void Post(Setup setup) => AllDifferentPoster.Post(setup, Array.ConvertAll(Operands, setup.View), Strength);

    /// <inheritdoc/>
    public override Constraint? Negate() =>
        Operands.Length > MaxNegated ? null : Any(Operands.SelectMany((left, i) => Operands.Take(i).Select(right => left == right)));

    /// <inheritdoc/>
    public override void Describe(Description description) => description.Distinct(Operands);

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new AllDifferent(Operands.Select(excerpt.Of), Strength);
}
