using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class LinearLawTests
{
    [Fact]
    public void Sums_obey_the_laws() =>
        PropagatorLaws.All(draw => draw.Compare(draw.Sum(draw.Variables(1, 4), maxCount: 5), draw.Number(-6, 6))).VerifySeeded(300);

    [Fact]
    public void Sums_of_Booleans_obey_the_laws() =>
        PropagatorLaws.All(draw => draw.Compare(draw.Sum(draw.Many(1, 5, draw.Boolean), maxCount: 6), draw.Number(-2, 3)))
            .VerifySeeded(200);

    [Fact]
    public void Sums_over_optional_intervals_obey_the_laws() =>
        PropagatorLaws.All(draw => draw.Comparison([.. draw.Intervals(1, 3, horizon: 5).Times(), draw.Variable(0, 3)])).VerifySeeded(300);

    [Fact]
    public void Sums_with_huge_weights_obey_the_laws() => PropagatorLaws.All(draw => draw.Compare(
        Expr.Sum(draw.Variables(1, 3).Select(x => ((draw.Number(-2, 2) * 1_000_000_000_000_000) + draw.Number(-1, 1)) * x)),
        draw.Number(-3, 3) * 1_000_000_000_000_000)).VerifySeeded();

    [Fact]
    public void An_inequality_reaches_domain_consistency() =>
        PropagatorLaws.Reaches(Consistency.Domain, draw => draw.Sum(draw.Variables(1, 4), maxCount: 4) <= draw.Number(-6, 6))
            .VerifySeeded();

    [Fact]
    public void A_disequality_of_two_variables_reaches_domain_consistency() =>
        PropagatorLaws.Reaches(Consistency.Domain, draw => draw.Variable() != draw.Variable()).VerifySeeded();

    [Fact]
    public void Networks_of_precedences_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        var times = draw.Intervals(2, 3, horizon: 6).Times();
        var flags = draw.Many(1, 2, draw.Boolean);
        return Constraint.All(draw.Many(1, 4, () =>
        {
            var precedence = draw.Pick(times) + draw.Number(-2, 2) <= draw.Pick(times);
            return draw.Flag() ? precedence.OnlyIf(draw.Pick(flags)) : precedence;
        }));
    }).VerifySeeded(200);

    [Fact]
    public void Conditional_cycles_on_wide_domains_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        var first = draw.Model.NewInterval("first", draw.Number(0, 1), deadline: 150, presence: draw.Flag() ? draw.Boolean() : null);
        var second = draw.Model.NewInterval("second", 1, deadline: 150, presence: draw.Flag() ? first.Presence : null);
        return (first.End <= second.Start).OnlyIf(draw.Boolean()) & (second.End <= first.Start + draw.Number(0, 2));
    }).VerifySeeded(20);
}
