using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>
/// Some values come into use in a given order: each appears in the sequence only after the one before it has.
/// </summary>
/// <remarks>It breaks the symmetry between values that could swap roles, such as equal machines or bins.</remarks>
public sealed class ValuePrecedence : Constraint
{
    /// <summary>With more values than this beyond the listed ones, a variable is taken to keep one of them.</summary>
    const int MaxOtherValues = 64;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="sequence">The expressions, such as the machine of each job.</param>
    /// <param name="values">The values in order. Others are free.</param>
    /// <exception cref="ArgumentException">A value is listed twice.</exception>
    public ValuePrecedence(IEnumerable<Expr> sequence, IEnumerable<long> values)
        : base(sequence ?? throw new ArgumentNullException(nameof(sequence)))
    {
        Values = [.. values ?? throw new ArgumentNullException(nameof(values))];
        foreach (var (value, _) in Values.CountBy(value => value).Where(listed => listed.Value > 1))
        {
            throw new ArgumentException($"The value {value} is listed twice.", nameof(values));
        }
    }

    internal long[] Values { get; }

    internal static Codec Codec => Codec.Of<ValuePrecedence>(
        "value-precedence",
        (writer, rule) =>
        {
            writer.List(rule.Operands, writer.Part);
            writer.List(rule.Values, writer.Number);
        },
        reader => new(reader.List(reader.Part<Expr>), reader.List(reader.Number)));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution) =>
        Operands.Select(part => solution[part]).Distinct().Where(Values.ToHashSet().Contains).Index()
            .All(first => first.Item == Values[first.Index]);

    /// <inheritdoc/>
    /// <remarks>
    /// A variable for each position counts the values in use so far (Gange and Stuckey, 2018). Its bounds are the
    /// literals of the clauses.
    /// </remarks>
    public override void Post(Setup setup)
    {
        var before = IntView.Constant(0);
        foreach (var variable in Values.Length < 2 ? [] : Operands.Select(setup.View))
        {
            setup.ThrowIfStopping();
            var most = (int)Math.Min(setup.Max(before) + 1, Values.Length);
            var used = setup.NewVariable(0, most);
            setup.AddPrecedence(before, used);
            setup.AddPrecedence(used, before + 1);
            setup.AddPrecedence(RankOf(setup, variable), used);
            foreach (var (earlier, value) in Values.Index())
            {
                var takes = setup.EqualityLiteral(variable, value);
                setup.AddClause(takes, used.AtMost(earlier), before.AtLeast(earlier + 1));
            }

            before = used;
        }
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        foreach (var value in Operands is [IntVar, ..] ? Values.Skip(1) : [])
        {
            if (value >= Operands[0].LowerBound && value <= Operands[0].UpperBound
                && (Operands[0] != value) is { Facts.MayOverflow: false } isNotFirst)
            {
                description.Implies(isNotFirst);
            }
        }
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new ValuePrecedence(Operands.Select(excerpt.Of), Values);

    /// <summary>The place of a variable's value in the list, from 1; or 0 if it is not listed.</summary>
    IntView RankOf(Setup setup, IntView variable)
    {
        var rank = setup.NewVariable(0, Values.Length);
        foreach (var (earlier, value) in Values.Index())
        {
            var takes = setup.EqualityLiteral(variable, value);
            setup.AddClause(!takes, rank.AtLeast(earlier + 1));
            setup.AddClause(takes, rank.AtMost(earlier), rank.AtLeast(earlier + 2));
        }

        if (setup.Size(variable) <= Values.Length + MaxOtherValues)
        {
            var all = new ValueLiterals(setup, variable);
            setup.AddClause([rank.AtLeast(1), .. all.Values.Except(Values).Select(value => all[value])]);
        }

        return rank;
    }
}
