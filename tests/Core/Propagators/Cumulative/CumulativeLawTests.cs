using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class CumulativeLawTests
{
    const int Cases = 80;

    [Theory]
    [InlineData(CumulativeRules.None)]
    [InlineData(CumulativeRules.NoOverlaps)]
    [InlineData(CumulativeRules.Overload)]
    [InlineData(CumulativeRules.EdgeFinding)]
    [InlineData(CumulativeRules.All)]
    internal void Each_rule_obeys_the_laws_with_any_tasks_and_capacity(CumulativeRules rules) =>
        PropagatorLaws.Only(LawsFor(rules), draw => new Cumulative(Tasks(draw), Capacity(draw), rules)).VerifySeeded(Cases / 2);

    [Theory]
    [InlineData(CumulativeRules.None)]
    [InlineData(CumulativeRules.Overload)]
    [InlineData(CumulativeRules.EdgeFinding)]
    internal void Each_rule_obeys_the_laws_on_a_crowded_resource(CumulativeRules rules) =>
        PropagatorLaws.Only(LawsFor(rules), draw => new Cumulative(
            draw.Many(4, 5, () => (draw.Interval(IntervalFeatures.None, horizon: 7), (IntVar)draw.Number(1, 2))),
            draw.Flag() ? (ResourceLimit)draw.StepFunction(1, 3) : draw.Number(2, 3),
            rules)).VerifySeeded(Cases / 2);

    [Fact]
    public void Repeated_intervals_and_shared_variables_obey_the_laws() => PropagatorLaws.Only(Laws.Soundness, draw =>
    {
        var (intervals, amounts) = (draw.Intervals(1, 2), draw.Variables(1, 2, 0, 4));
        return new Cumulative(draw.Many(2, 4, () => (draw.Pick(intervals), draw.Pick(amounts))), draw.Pick(amounts));
    }).VerifySeeded(Cases);

    [Fact]
    public void Long_segments_are_crossed_in_one_explained_jump() => PropagatorLaws.All(draw => new Cumulative(
        draw.Many(2, 2, () => (draw.Interval(horizon: 24, maxLength: draw.Pick(1, 12)), (IntVar)draw.Number(1, 2))),
        draw.StepFunction(0, 3, horizon: 24),
        CumulativeRules.None)).VerifySeeded(Cases);

    [Fact]
    public void A_minimum_usage_obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var from = draw.Number(0, 5);
        return new MinimumUsage(Tasks(draw), from, from + draw.Number(0, 4), draw.Flag() ? draw.Variable(-1, 4) : draw.Number(0, 3));
    }).VerifySeeded(2 * Cases);

    /// <summary>The energy rules skip turns on purpose, so they reach no fixpoint.</summary>
    static Laws LawsFor(CumulativeRules rules) => rules is CumulativeRules.None or CumulativeRules.NoOverlaps ? Laws.All : Laws.Soundness;

    static (IntervalVar, IntVar)[] Tasks(Draw draw) =>
        draw.Many(0, 4, () => (draw.Interval(horizon: 6), draw.Number(0, 3) == 3 ? draw.Variable(0, 3) : (IntVar)draw.Number(0, 3)));

    static ResourceLimit Capacity(Draw draw) => draw.Number(0, 2) switch
    {
        0 => draw.Number(0, 4),
        1 => draw.StepFunction(0, 4),
        _ => draw.Variable(-1, 4),
    };
}
