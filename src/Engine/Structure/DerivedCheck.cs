namespace CpEngine.Structure;

/// <summary>What a <see cref="DerivedFact"/> means: its variables have the values that it computes.</summary>
internal sealed class DerivedCheck(DerivedFact fact) : Constraint(fact.Source!.ScopeIntervals, fact.Source.Operands)
{
    public override bool IsSatisfiedBy(Solution solution) =>
        fact.Variables.Zip(fact.Compute(variable => solution.Evaluate(variable).Number))
            .All(pair => solution.Evaluate(pair.First) is var value && (value.IsAbsent || value.Number == pair.Second));
}
