using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class LogicLawTests
{
    [Fact]
    public void Formulas_over_Booleans_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        var flags = draw.Many(1, 4, draw.Boolean);
        return draw.Formula(() => draw.Pick(flags), depth: 3);
    }).VerifySeeded(200);

    [Fact]
    public void Formulas_over_comparisons_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        var variables = draw.Variables(1, 3, min: -2, max: 2);
        return draw.Formula(() => draw.Comparison(variables), depth: 2);
    }).VerifySeeded(300);

    [Fact]
    public void Formulas_over_optional_intervals_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        var tasks = draw.Intervals(1, 3, horizon: 4, maxLength: 2);
        return draw.Formula(() => draw.Pick(0, 0, 1, 2) switch
        {
            0 => draw.Comparison(tasks.Times()),
            1 => draw.Pick(tasks).Presence,
            _ => new NoOverlap(tasks),
        }, depth: 2);
    }).VerifySeeded(300);

    [Fact]
    public void A_constraint_with_only_a_checker_obeys_the_laws() =>
        PropagatorLaws.All(draw => new Even(draw.Sum([.. draw.Intervals(1, 2, horizon: 4).Times(), draw.Variable()]))).VerifySeeded();

    [Fact]
    public void A_clause_of_bounds_reaches_domain_consistency() => PropagatorLaws.Reaches(
        Consistency.Domain,
        draw => Constraint.Any(
            draw.Variables(0, 3).Select(x => draw.Flag() ? x >= draw.Number(-2, 3) : x <= draw.Number(-2, 3)))).VerifySeeded();

    sealed class Even(Expr value) : Constraint(value)
    {
        public override bool IsSatisfiedBy(Solution solution) => solution[value] % 2 == 0;
    }
}
