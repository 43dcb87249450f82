using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Two permutations of 0 to n − 1 undo each other: <c>forward[i] == j</c> exactly when <c>backward[j] == i</c>.</summary>
public sealed class Inverse : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <exception cref="ArgumentException">The lists differ in length.</exception>
    public Inverse(IEnumerable<Expr> forward, IEnumerable<Expr> backward)
        : base(Joined([.. forward], [.. backward]))
    {
    }

    int Count => Operands.Length / 2;

    internal static Codec Codec => Codec.Of<Inverse>(
        "inverse",
        (writer, rule) =>
        {
            writer.List(rule.Operands[..rule.Count], writer.Part);
            writer.List(rule.Operands[rule.Count..], writer.Part);
        },
        reader => new(reader.List(reader.Part<Expr>), reader.List(reader.Part<Expr>)));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution) =>
        Enumerable.Range(0, Count).All(i => solution[Operands[i]] is var j && j >= 0 && j < Count && solution[Operands[Count + j]] == i);

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        var literals = Array.ConvertAll(Operands, operand => ValueLiterals.OfIndex(setup, setup.View(operand), Count));
        Channel(setup, literals[..Count], literals[Count..]);
        Channel(setup, literals[Count..], literals[..Count]);
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new Inverse(Operands[..Count].Select(excerpt.Of), Operands[Count..].Select(excerpt.Of));

    static void Channel(Setup setup, ValueLiterals[] from, ValueLiterals[] to)
    {
        for (var i = 0; i < from.Length; i++)
        {
            setup.ThrowIfStopping();
            foreach (var j in from[i].Values)
            {
                setup.AddClause(!from[i][j], to[j][i]);
            }
        }
    }

    static Expr[] Joined(Expr[] forward, Expr[] backward) => forward.Length == backward.Length
        ? [.. forward, .. backward]
        : throw new ArgumentException($"A permutation of {forward.Length} has no inverse of {backward.Length}.", nameof(backward));
}
