using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

/// <summary>Each rule is tried as on a small machine, with a literal for each pair, and as on a large one.</summary>
public class SequenceLawTests
{
    const int Cases = 8;

    public static TheoryData<bool> Sizes => [true, false];

    internal static SetupTimes Setups(Draw draw, IntervalVar[] tasks)
    {
        var matrix = draw.Many(3, 3, () => draw.Many(3, 3, () => draw.Pick(0L, 0, 1, 3)));
        int[] families = [.. tasks.Select(_ => (int)draw.Number(0, 2))];
        var setups = draw.Number(0, 3) == 3
            ? SetupTimes.ByFamily(families, matrix[0])
            : SetupTimes.ByMatrix(families, matrix, SetupScope.NextTask);
        return draw.Flag() ? setups.WithFirst(draw.Many(3, 3, () => draw.Number(0, 3))) : setups;
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Neighbours_obey_the_laws(bool isSmall) => PropagatorLaws.All(draw =>
    {
        var lineup = Machine(draw, draw.Intervals(0, 3, horizon: 5, maxLength: 2), isSmall);
        IntVar[] indexes = [.. Enumerable.Range(0, lineup.Depot + 1).Select(i => Wide(draw, $"n{i}", 0, lineup.Depot))];
        return new NeighbourRule(lineup, indexes, isNext: draw.Flag());
    }).VerifySeeded(Cases);

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Positions_obey_the_laws(bool isSmall) => PropagatorLaws.All(draw =>
    {
        var lineup = Machine(draw, draw.Intervals(1, 3, horizon: 5, maxLength: 2), isSmall);
        return new PositionRule(lineup, [.. lineup.Tasks.Select(task => Wide(draw, $"p{task}", -1, lineup.Depot - 1))]);
    }).VerifySeeded(Cases);

    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_setup_cost_obeys_the_laws(bool isSmall) => PropagatorLaws.Only(LawsOfCosts(isSmall), draw =>
    {
        var lineup = Machine(draw, draw.Intervals(0, 4, horizon: 6, maxLength: 2), isSmall);
        return new SetupCostRule(lineup, Setups(draw, lineup.Tasks), draw.Variable(0, 7));
    }).VerifySeeded(Cases);

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Setup_work_obeys_the_laws(bool isSmall) => PropagatorLaws.All(draw =>
    {
        var tasks = draw.Intervals(1, 2, horizon: 6, maxLength: 2);
        var lineup = Lineup.Of(tasks, Setups(draw, tasks), isSmall);
        var calendar = draw.Flag() ? WorkCalendar.Repeating(3, [(draw.Number(0, 1), 2)]) : WorkCalendar.AlwaysOpen;
        return new SetupWorkRule(lineup, calendar, Array.ConvertAll(
            tasks, task => draw.Model.NewElasticInterval($"s{task}", 0, 4, 0, task.Start.UpperBound, task.Presence)));
    }).VerifySeeded(Cases);

    [Theory]
    [MemberData(nameof(Sizes))]
    public void The_same_order_obeys_the_laws(bool isSmall) => PropagatorLaws.All(draw =>
    {
        var (machines, jobs) = draw.Pick((2, 2), (2, 3), (3, 2));
        return new SameOrderRule(draw.Many(
            machines, machines, () => Machine(draw, draw.Intervals(jobs, jobs, horizon: 4, maxLength: 1), isSmall)));
    }).VerifySeeded(Cases);

    /// <summary>Each task meets only its neighbours, so that an excerpt leaves some out.</summary>
    [Fact]
    public void A_long_machine_is_restated_faithfully() => PropagatorLaws.Only(Laws.RemovesNoSolution, draw =>
    {
        var (model, release) = (draw.Model, 0L);
        var tasks = draw.Many(7, 8, () => (release += draw.Number(1, 4), draw.Number(0, 5)) switch
        {
            (var from, 0) => model.NewInterval("loose", 1, from, from + 6),
            (var from, 1) => model.NewOptionalInterval("optional", 1, from, from + 1),
            (var from, _) => model.NewInterval("fixed", 1, from, from + 1),
        });
        var lineup = Lineup.Of(tasks, Setups(draw, tasks), mayUsePairs: draw.Flag());
        model.Add(lineup.Machine);
        model.Add(new SetupCostRule(lineup, Setups(draw, tasks), model.NewIntVar("total", 0, 12)));
    }).VerifySeeded(Cases);

    /// <summary>Prices by dual ascent can fall as arcs go, so with arcs the order of the decisions matters.</summary>
    static Laws LawsOfCosts(bool isSmall) => isSmall ? Laws.All & ~Laws.RestoresState : Laws.All;

    static Lineup Machine(Draw draw, IntervalVar[] tasks, bool isSmall) =>
        Lineup.Of(tasks, draw.Number(0, 2) == 2 ? Setups(draw, tasks) : null, isSmall);

    /// <summary>Mostly the whole range, since narrow ones seldom leave a solution.</summary>
    static IntVar Wide(Draw draw, string name, long min, long max) =>
        draw.Number(0, 3) == 3 ? draw.Variable(min, max) : draw.Model.NewIntVar(name, min, max);
}
