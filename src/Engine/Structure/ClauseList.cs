using System.Collections;

namespace CpEngine.Structure;

/// <summary>
/// A model's disjunctions. Each is taken apart when asked for, since the parts would weigh as much again.
/// </summary>
internal sealed class ClauseList : IReadOnlyList<IReadOnlyList<Constraint>>
{
    readonly List<Constraint> formulas = [];

    public int Count => formulas.Count;

    /// <summary>How many have several alternatives that are no Boolean variables, and so need literals made.</summary>
    public int CompoundCount { get; private set; }

    public IReadOnlyList<Constraint> this[int index] => Formula.Alternatives(formulas[index])!;

    public void Add(Constraint formula, List<Constraint> alternatives)
    {
        formulas.Add(formula);
        CompoundCount += alternatives.Count(alternative => Formula.FlagOf(alternative) is null) > 1 ? 1 : 0;
    }

    public IEnumerator<IReadOnlyList<Constraint>> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
