using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>The expressions' values, in order, are one of the listed rows. Negate it with <c>!</c> to forbid the rows instead.</summary>
public sealed class Table : Constraint
{
    readonly long[][] rows;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="columns">The expressions.</param>
    /// <param name="rows">The combinations allowed, each with one value for each column.</param>
    /// <exception cref="ArgumentException">A row has another length.</exception>
    public Table(IEnumerable<Expr> columns, IEnumerable<IEnumerable<long>> rows)
        : base(columns)
    {
        this.rows = [.. rows.Select(row => row.ToArray())];
        if (Array.FindIndex(this.rows, row => row.Length != Operands.Length) is >= 0 and var odd)
        {
            throw new ArgumentException($"Row {odd} has {this.rows[odd].Length} values, for {Operands.Length} columns.", nameof(rows));
        }
    }

    /// <inheritdoc cref="Table(IEnumerable{Expr}, IEnumerable{IEnumerable{long}})"/>
    [OverloadResolutionPriority(-1)]
    public Table(IEnumerable<Expr> columns, IEnumerable<IEnumerable<int>> rows)
        : this(columns, IntegerRows.Widen(rows))
    {
    }

    internal IReadOnlyList<long[]> Rows => rows;

    internal static Codec Codec => Codec.Of<Table>(
        "table",
        (writer, rule) =>
        {
            writer.List(rule.Operands, writer.Part);
            writer.List(rule.rows, row => writer.List(row, writer.Number));
        },
        reader => new(reader.List(reader.Part<Expr>), reader.List(() => reader.List(reader.Number))));

    internal static Codec NegationCodec => Codec.Of<ForbiddenRows>(
        "forbidden-rows",
        (writer, rule) => writer.Part(rule.Negate()),
        reader =>
            reader.Part<Table>().Negate() as ForbiddenRows ?? throw new InvalidDataException("It has no columns."));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var values = Array.ConvertAll(Operands, column => solution[column]);
        return values.Length == 0 || Array.Exists(rows, row => row.AsSpan().SequenceEqual(values));
    }

    /// <inheritdoc/>
    public override void Post(Setup setup) => TableClauses.Allow(setup, Array.ConvertAll(Operands, setup.View), rows);

    /// <inheritdoc/>
    public override Constraint Negate() => Operands.Length == 0 ? Any() : new ForbiddenRows(this);

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new Table(Operands.Select(excerpt.Of), rows);

    sealed class ForbiddenRows(Table table) : Constraint(table.Operands)
    {
        public override bool IsSatisfiedBy(Solution solution) => !table.IsSatisfiedBy(solution);

        public override void Post(Setup setup) => TableClauses.Forbid(setup, Array.ConvertAll(Operands, setup.View), table.rows);

        public override Constraint Negate() => table;
    }
}
