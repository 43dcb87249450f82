using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>
/// A circuit with optional nodes. A node that is its own successor is left out, and the others form one round trip.
/// </summary>
/// <remarks>
/// All of the nodes 0 to n − 1 may be left out. To have one visited, make its successor differ from it.
/// </remarks>
public sealed class Subcircuit : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="successors">For each node, the one that comes next, or itself.</param>
    public Subcircuit(IEnumerable<Expr> successors)
        : base(successors ?? throw new ArgumentNullException(nameof(successors)))
    {
    }

    internal static Codec Codec => Codec.Of<Subcircuit>(
        "subcircuit",
        (writer, rule) => writer.List(rule.Operands, writer.Part),
        reader => new(reader.List(reader.Part<Expr>)));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var next = Array.ConvertAll(Operands, successor => solution[successor]);
        var visited = Enumerable.Range(0, next.Length).Where(node => next[node] != node).ToArray();
        long current = visited.FirstOrDefault();
        for (var steps = 1; steps <= visited.Length; steps++)
        {
            current = next[current];
            if (current < 0 || current >= next.Length || (current == visited[0]) != (steps == visited.Length))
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
        var arcs =
            Array.ConvertAll(successors, successor => ValueLiterals.OfIndex(setup, successor, successors.Length));
        if (arcs.Length > 1)
        {
            AllDifferentPoster.UseEveryValueIfNoneIsSpare(setup, arcs);
            setup.Add(new DistinctValues(successors, arcs));
            setup.Add(new SubtourPrevention(arcs, areOptional: true));
            setup.Add(new Reachability(arcs));
        }
    }

    /// <inheritdoc/>
    public override void Describe(Description description) => description.Tour(Operands);

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new Subcircuit(Operands.Select(excerpt.Of));
}
