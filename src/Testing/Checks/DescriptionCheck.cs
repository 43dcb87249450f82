using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Structure;
using CpEngine.Testing.Cases;

namespace CpEngine.Testing.Checks;

/// <summary>
/// Checks that whatever satisfies a constraint meets its description, and the converse if that claims to be complete.
/// Each word means what the built-in constraint for it does.
/// </summary>
internal sealed class DescriptionCheck(Instance instance)
{
    /// <summary>A case with more assignments than this gets as many again, in short runs from random places.</summary>
    const int Budget = 1500, Runs = 50;

    readonly Wording wording = new(instance.Model);

    public Breach? Run()
    {
        var all = Constraint.All(instance.Model.Constraints.Select(added => added.Constraint));
        var pending = new Stack<(Constraint, int Depth)>(PartsOf(all, depth: 0));
        Solution[]? assignments = null;
        while (pending.TryPop(out var next))
        {
            var (constraint, depth) = next;
            var description = Description.Of(constraint, depth);
            var words = description.ToConstraints(Arithmetic.Instance);
            Constraint[] relaxed = [.. description.Relaxed.SelectMany(MeaningOf)];
            description.Implied.SelectMany(implied => PartsOf(implied, depth + 1)).ToList().ForEach(pending.Push);
            if (words.Length + relaxed.Length == 0 && !description.IsComplete)
            {
                continue;
            }

            // The engine deals with absent operands, so the description need not.
            var faults = (assignments ??= Assignments())
                .Where(values => !Array.Exists(constraint.Operands, operand => values.Evaluate(operand).IsAbsent))
                .Select(values => Fault(constraint, words, description.IsComplete, values)
                    ?? Fault(constraint, relaxed, isComplete: false, values));
            if (faults.FirstOrDefault(fault => fault is not null) is { } detail)
            {
                return new("DescribesTruly", detail, null);
            }
        }

        return null;
    }

    static IEnumerable<(Constraint, int Depth)> PartsOf(Constraint formula, int depth) =>
        NodeWalk.PostOrder(formula, _ => true).OfType<Constraint>().Select(part => (part, depth));

    static IEnumerable<Constraint> MeaningOf(RelaxedFact fact) => fact switch
    {
        DistinctFact distinct => [new AllDifferent(distinct.Values)],
        TourFact tour => [new Subcircuit(tour.Successors)],
        _ => ((RowsFact)fact).Comparisons(),
    };

    string? Fault(Constraint constraint, Constraint[] words, bool isComplete, Solution values) =>
        (values.Satisfies(constraint), Array.Find(words, word => !values.Satisfies(word))) switch
        {
            (true, { } word) =>
                $"{constraint} is said to imply {word}, which excludes its solution {wording.Solution(values.Values)}.",
            (false, null) when isComplete =>
                $"The description of {constraint} is said to be complete, "
                + $"but it allows {wording.Solution(values.Values)}.",
            _ => null,
        };

    /// <summary>Assignments in which every interval ends at its start plus its length.</summary>
    Solution[] Assignments()
    {
        var (model, random) = (instance.Model, new Random(instance.Case.Seed));
        var definitions = model with { Constraints = Array.FindAll(model.Constraints, added => added.IsDefinition) };
        var enumerator = new AssignmentEnumerator(definitions, fillsHoles: false);
        var found = enumerator.Solutions(Budget).ToList();
        for (var run = enumerator.IsExhausted ? Runs : 0; run < Runs; run++)
        {
            found.AddRange(enumerator.Solutions(model.Variables.Length + (Budget / Runs), random));
        }

        return [.. found.Select(values => new Solution(model.Model, values))];
    }
}
