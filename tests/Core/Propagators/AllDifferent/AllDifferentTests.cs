using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class AllDifferentTests
{
    public static TheoryData<AllDifferentStrength> Strengths => [.. Enum.GetValues<AllDifferentStrength>()];

    [Theory]
    [MemberData(nameof(Strengths))]
    public void Obeys_the_laws(AllDifferentStrength strength) =>
        PropagatorLaws.All(draw => new AllDifferent(draw.Variables(0, 5, -1, 3), strength)).VerifySeeded(150);

    [Theory]
    [MemberData(nameof(Strengths))]
    public void Obeys_the_laws_over_shared_variables_and_optional_starts(AllDifferentStrength strength) => PropagatorLaws.All(draw =>
    {
        IntVar[] terms = [.. draw.Variables(1, 3, 0, 3), draw.Interval(horizon: 4).Start, draw.Number(0, 3)];
        return new AllDifferent(draw.Many(2, 4, () => (draw.Flag() ? draw.Pick(terms) : -draw.Pick(terms)) + draw.Number(0, 2)), strength);
    }).VerifySeeded();

    [Fact]
    public void Variables_without_literals_obey_the_laws() =>
        PropagatorLaws.All(draw => new DistinctWithoutLiterals(draw.Variables(2, 4, -2, 6))).VerifySeeded(150);

    [Theory]
    [InlineData(AllDifferentStrength.Bounds, Consistency.Bounds)]
    [InlineData(AllDifferentStrength.Domain, Consistency.Domain)]
    public void Reaches_its_level(AllDifferentStrength strength, Consistency level) =>
        PropagatorLaws.Reaches(level, draw => new AllDifferent(draw.Variables(3, 5, 0, 5), strength)).VerifySeeded(200);

    [Fact]
    public void Value_strength_matches_pairwise_disequalities() => PropagatorLaws.AtLeastAsStrong(
        Gen.Variables(3),
        v => new AllDifferent(v, AllDifferentStrength.Value),
        v => (v[0] != v[1]) & (v[0] != v[2]) & (v[1] != v[2])).VerifySeeded();

    [Theory]
    [MemberData(nameof(Strengths))]
    public void Wide_variables_are_kept_apart_by_their_bounds(AllDifferentStrength strength)
    {
        var model = new Model();
        IntVar[] wide = [.. Enumerable.Range(0, 4).Select(i => model.NewIntVar($"x{i}", 0, 1_000_000_000_000_000))];
        model.AddAllDifferent([.. wide, model.NewIntVar("narrow", 1, 2)], strength);
        model.Add(Expr.Max(wide) <= 4);

        Assert.Equal(48, model.EnumerateSolutions().Count());
    }

    [Theory]
    [MemberData(nameof(Strengths))]
    public void A_repeated_variable_is_infeasible(AllDifferentStrength strength)
    {
        var model = new Model();
        var (x, y) = (model.NewIntVar("x", 1, 4), model.NewIntVar("y", 1, 4));
        model.AddAllDifferent([y, x, y], strength);

        Assert.Equal(SolveStatus.Infeasible, model.Solve().Status);
    }

    [Fact]
    public void Constraints_over_nothing_hold()
    {
        var model = new Model();
        model.NewIntVar("x", 0, 1);
        model.AddAllDifferent([]);
        model.AddCircuit([]);
        model.AddInverse([], []);
        model.AddTable<long>([], []);

        Assert.Equal(2, model.EnumerateSolutions().Count());
    }

    sealed class DistinctWithoutLiterals(IntVar[] variables) : Constraint(variables)
    {
        public override bool IsSatisfiedBy(Solution solution) => variables.DistinctBy(x => solution[x]).Count() == variables.Length;

        public override void Post(Setup setup) =>
            setup.Add(new DistinctValues(Array.ConvertAll(variables, setup.View), new ValueLiterals[variables.Length]));
    }
}
