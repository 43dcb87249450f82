using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>An automaton accepts the expressions' values, read in order.</summary>
public sealed class Regular : Constraint
{
    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="sequence">What is read, such as one person's shift on each day.</param>
    /// <param name="automaton">The sequences allowed.</param>
    /// <param name="cost">If given, it equals the sum of the costs of the transitions taken.</param>
    /// <exception cref="ArgumentException">There is a cost, and a state has two transitions for one value.</exception>
    /// <exception cref="OverflowException">
    /// The costs could add up to more than <see cref="Limits.MaxValue"/>.
    /// </exception>
    public Regular(IEnumerable<Expr> sequence, Automaton automaton, Expr? cost = null)
        : base(Joined(sequence, cost))
    {
        ArgumentNullException.ThrowIfNull(automaton);
        (Automaton, Cost, Sequence) = (automaton, cost, cost is null ? Operands : Operands[..^1]);
        var seen = new HashSet<(int, long)>();
        foreach (var (from, value, _, price) in cost is null ? [] : automaton.Transitions)
        {
            if (!seen.Add((from, value)))
            {
                throw new ArgumentException(
                    $"State {from} has two transitions for the value {value}, so a sequence has no single cost.",
                    nameof(automaton));
            }

            if (Int128.Abs(price) * Sequence.Length > Limits.MaxValue)
            {
                throw new OverflowException(
                    $"The cost {price} from state {from}, {Sequence.Length} times over, passes ±{Limits.MaxValue}.");
            }
        }
    }

    internal Expr[] Sequence { get; }

    internal Automaton Automaton { get; }

    internal Expr? Cost { get; }

    internal static Codec Codec => Codec.Of<Regular>(
        "regular",
        (writer, rule) =>
        {
            writer.List(rule.Sequence, writer.Part);
            writer.Part(rule.Automaton);
            writer.Part(rule.Cost);
        },
        reader => new(reader.List(reader.Part<Expr>), reader.Part<Automaton>(), reader.PartOrNull<Expr>()));

    internal static Codec NegationCodec => Codec.Of<RefusedSequence>(
        "refused-sequence",
        (writer, rule) => writer.Part(rule.Negate()),
        reader => reader.Part<Regular>().Negate() as RefusedSequence
            ?? throw new InvalidDataException("It has a cost."));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        HashSet<(int State, long Cost)> runs = [(Automaton.Start, 0)];
        foreach (var value in Sequence.Select(expression => solution[expression]))
        {
            runs =
            [
                .. from run in runs
                   from step in Automaton.Leaving(run.State)
                   where step.Value == value
                   select (step.To, Cost is null ? 0 : run.Cost + step.Cost),
            ];
        }

        return runs.Any(run => Automaton.Accepting.Contains(run.State) && (Cost is null || run.Cost == solution[Cost]));
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        var graph = Unroll(setup);
        if (graph.IsEmpty)
        {
            setup.AddClause();
            return;
        }

        var literals = PathClauses.Require(setup, graph);
        PathRows.Offer(setup, graph, literals, Cost is null ? (IntView?)null : setup.View(Cost));
        if (Cost is not null)
        {
            setup.Add(new CheapestPath(graph, literals.IsTaken, setup.View(Cost), sign: 1));
            setup.Add(new CheapestPath(graph, literals.IsTaken, -setup.View(Cost), sign: -1));
        }
    }

    /// <inheritdoc/>
    public override Constraint? Negate() => Cost is null ? new RefusedSequence(this) : null;

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) =>
        new Regular(Sequence.Select(excerpt.Of), Automaton, Cost is null ? null : excerpt.Of(Cost));

    static IEnumerable<Expr> Joined(IEnumerable<Expr> sequence, Expr? cost)
    {
        ArgumentNullException.ThrowIfNull(sequence);
        return cost is null ? sequence : sequence.Append(cost);
    }

    LayeredGraph Unroll(Setup setup) =>
        new(setup, Array.ConvertAll(Sequence, setup.View), Automaton, hasCosts: Cost is not null);

    sealed class RefusedSequence(Regular regular) : Constraint(regular.Operands)
    {
        public override bool IsSatisfiedBy(Solution solution) => !regular.IsSatisfiedBy(solution);

        public override void Post(Setup setup) => PathClauses.Forbid(setup, regular.Unroll(setup));

        public override Constraint Negate() => regular;
    }
}
