using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class NoOverlapLawTests
{
    public static TheoryData<string> Selections =>
    [
        "All",
        "OrderBooleans",
        "DetectablePrecedences",
        "OrderBooleans, Overload",
        "OrderBooleans, DetectablePrecedences",
        "OrderBooleans, NotFirstNotLast",
        "OrderBooleans, EdgeFinding",
        "Overload, DetectablePrecedences, NotFirstNotLast, EdgeFinding",
    ];

    [Theory]
    [MemberData(nameof(Selections))]
    public void Each_rule_obeys_the_laws_on_intervals_of_every_kind(string rules) =>
        PropagatorLaws.All(draw => new NoOverlap(draw.Intervals(0, 4, horizon: 7), draw.Flag(), Enum.Parse<DisjunctiveRules>(rules)))
            .VerifySeeded(40);

    [Theory]
    [MemberData(nameof(Selections))]
    public void Each_rule_obeys_the_laws_on_a_crowded_machine(string rules) => PropagatorLaws.All(draw =>
    {
        var tasks = draw.Intervals(3, 5, draw.Pick(IntervalFeatures.None, IntervalFeatures.Optional), horizon: 10);
        return new NoOverlap(tasks, isStrict: false, Enum.Parse<DisjunctiveRules>(rules));
    }).VerifySeeded(25);

    [Fact]
    public void Intervals_that_share_variables_obey_the_laws() => PropagatorLaws.All(draw =>
    {
        var (starts, lengths) = (draw.Variables(1, 2, min: 0, max: 5), draw.Variables(1, 2, min: 0, max: 2));
        var tasks = draw.Many(2, 3, () => draw.Model.NewIntervalAt(
            $"t{draw.Model.Intervals.Count}",
            draw.Pick(starts) + draw.Number(0, 3),
            draw.Pick(lengths),
            draw.Flag() ? draw.Boolean() : null));
        return new NoOverlap(draw.Flag() ? [.. tasks, tasks[0]] : tasks, draw.Flag());
    }).VerifySeeded(50);

    [Fact]
    public void Edge_finding_explains_an_overload_that_lies_before_other_tasks() => PropagatorLaws.All(draw =>
    {
        (long Release, long Length, long Deadline)[] windows = [(5, 1, 6), (2, 3, 10), (0, 2, 3), (2, 3, 10), (0, 1, 7)];
        var tasks = windows.Select((window, i) => draw.Model.NewInterval($"t{i}", window.Length, window.Release, window.Deadline));
        return new NoOverlap([.. tasks], isStrict: false, DisjunctiveRules.OrderBooleans | DisjunctiveRules.EdgeFinding);
    }).VerifySeeded(20);

    [Fact]
    public void It_is_at_least_as_strong_as_a_disjunction_for_each_pair() => PropagatorLaws.AtLeastAsStrong(
        draw => draw.Intervals(2, 4, IntervalFeatures.None, horizon: 10),
        tasks => new NoOverlap(tasks),
        tasks => Constraint.All(
            tasks.SelectMany((a, i) => tasks[..i].Select(b => (a.End <= b.Start) | (b.End <= a.Start))))).VerifySeeded();
}
