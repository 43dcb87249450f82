using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Each of some values is taken by a given number of the expressions.</summary>
public sealed class GlobalCardinality : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="items">What is counted, such as each person's shift on one day.</param>
    /// <param name="counts">Each value with its count: a number, an expression, or the two ends of a range.</param>
    /// <param name="isClosed">Whether the items may take only the listed values. Otherwise any others are free.</param>
    /// <exception cref="ArgumentException">A value is listed twice.</exception>
    public GlobalCardinality(IEnumerable<Expr> items, IEnumerable<ValueCount> counts, bool isClosed = false)
        : this(
            isClosed,
            [.. items ?? throw new ArgumentNullException(nameof(items))],
            [.. counts?.Select(count => count ?? throw new ArgumentException("A count is null.", nameof(counts)))
                ?? throw new ArgumentNullException(nameof(counts))])
    {
    }

    GlobalCardinality(bool isClosed, Expr[] items, ValueCount[] counts)
        : base([.. items, .. counts.SelectMany(count => new[] { count.AtLeast, count.AtMost }.Distinct())])
    {
        (Items, Counts, IsClosed) = (items, counts, isClosed);
        foreach (var (value, _) in counts.CountBy(count => count.Value).Where(listed => listed.Value > 1))
        {
            throw new ArgumentException($"The value {value} is listed twice.", nameof(counts));
        }
    }

    internal Expr[] Items { get; }

    internal ValueCount[] Counts { get; }

    internal bool IsClosed { get; }

    internal static Codec Codec => Codec.Of<GlobalCardinality>(
        "global-cardinality",
        (writer, rule) =>
        {
            writer.Flag(rule.IsClosed);
            writer.List(rule.Items, writer.Part);
            writer.List(rule.Counts, count =>
            {
                writer.Number(count.Value);
                writer.Part(count.AtLeast);
                writer.Part(count.AtMost);
            });
        },
        reader => new(
            reader.Flag(),
            reader.List(reader.Part<Expr>),
            reader.List(() => new ValueCount(reader.Number(), reader.Part<Expr>(), reader.Part<Expr>()))));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var takers = Items.CountBy(item => solution[item]).ToDictionary();
        foreach (var (value, atLeast, atMost) in Counts)
        {
            takers.Remove(value, out var count);
            if (count < solution[atLeast] || count > solution[atMost])
            {
                return false;
            }
        }

        return !IsClosed || takers.Count == 0;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup) => CardinalityPoster.Post(setup, this);

    /// <inheritdoc/>
    public override void Describe(Description description) => description.Rows(() => Counts.SelectMany(Rows));

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new GlobalCardinality(
        IsClosed,
        Array.ConvertAll(Items, excerpt.Of),
        Array.ConvertAll(
            Counts, count => new ValueCount(count.Value, excerpt.Of(count.AtLeast), excerpt.Of(count.AtMost))));

    IEnumerable<Constraint> Rows(ValueCount count)
    {
        var takers = LiteralSums.Of(Items.Select(item => (item, 1L)), count.Value);
        Constraint[] rows = count.AtLeast.Equals(count.AtMost)
            ? [takers == count.AtLeast]
            : [takers >= count.AtLeast, takers <= count.AtMost];
        return rows.Where(row => !row.Facts.MayOverflow);
    }
}
