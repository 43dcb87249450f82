using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Following the successors from any node visits all of the nodes 0 to n − 1, and returns. A lone node follows itself.</summary>
public sealed class Circuit : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="successors">For each node, the one that comes next.</param>
    public Circuit(IEnumerable<Expr> successors)
        : base(successors)
    {
    }

    internal static Codec Codec => Codec.Of<Circuit>(
        "circuit",
        (writer, rule) => writer.List(rule.Operands, writer.Part),
        reader => new(reader.List(reader.Part<Expr>)));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var node = 0L;
        for (var steps = 1; steps <= Operands.Length; steps++)
        {
            node = solution[Operands[node]];
            if (node < 0 || node >= Operands.Length || (node == 0) != (steps == Operands.Length))
            {
                return false;
            }
        }

        return true;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        var successors = Array.ConvertAll(Operands, setup.View);
        var arcs = Array.ConvertAll(successors, successor => ValueLiterals.OfIndex(setup, successor, successors.Length));
        if (arcs.Length > 1)
        {
            AllDifferentPoster.UseEveryValueIfNoneIsSpare(setup, arcs);
            setup.Add(new DistinctValues(successors, arcs));
            setup.Add(new SubtourPrevention(arcs));
            setup.Add(new StrongConnection(arcs));
        }
    }

    /// <inheritdoc/>
    public override void Describe(Description description) => description.Tour(Operands);

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new Circuit(Operands.Select(excerpt.Of));
}
