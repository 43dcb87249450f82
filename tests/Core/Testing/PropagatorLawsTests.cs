using CpEngine.Extending;
using CpEngine.Testing;
using FsCheck;
using FsCheck.Xunit;

namespace CpEngine.Tests.Testing;

public class PropagatorLawsTests
{
    [Property(Replay = "1,3")]
    public Property A_right_propagator_obeys_the_laws() =>
        PropagatorLaws.All(Gen.Variables(3), v => new FlawedSum(v[0], v[1], v[2], Flaw.None));

    [Theory]
    [InlineData(Flaw.PrunesTooMuch, Laws.RemovesNoSolution, "loses the solution")]
    [InlineData(Flaw.IgnoresItsCondition, Laws.RemovesNoSolution, "condition = 0")]
    [InlineData(Flaw.ForgetsToFail, Laws.RejectsNonSolutions, "which is no solution")]
    [InlineData(Flaw.MissesAWatch, Laws.ReachesFixpoint, "another run of Filter")]
    [InlineData(Flaw.ClaimsIdempotence, Laws.ReachesFixpoint, "another run of Filter")]
    [InlineData(Flaw.KeepsUntrailedState, Laws.RestoresState, "a new engine")]
    [InlineData(Flaw.OmitsAPremise, Laws.ExplainsValidly, "also holds in the solution")]
    [InlineData(Flaw.SpendsSlackTwice, Laws.ExplainsValidly, "also holds in the solution")]
    [InlineData(Flaw.CitesAFalsePremise, Laws.ExplainsValidly, "was not true then")]
    public void Each_law_catches_its_flaw(Flaw flaw, Laws law, string detail)
    {
        var report = Failure(PropagatorLaws.Only(law, Sum(flaw)));

        Assert.Contains($"Broken law: {law}", report);
        Assert.Contains(detail, report);
        Assert.Contains("Broken law", Failure(PropagatorLaws.All(Sum(flaw))));
    }

    [Fact]
    public void An_exception_is_reported_with_its_case() => Assert.Contains("A tight sum.", Failure(PropagatorLaws.All(Sum(Flaw.Throws))));

    [Fact]
    public void A_weak_propagator_obeys_the_laws_but_reaches_no_consistency()
    {
        PropagatorLaws.All(Sum(Flaw.PrunesNothing)).Verify(seed: 1);
        PropagatorLaws.Reaches(Consistency.Bounds, Sum(Flaw.None)).Verify(seed: 1);

        Assert.Contains("ReachesBoundsConsistency", Failure(PropagatorLaws.Reaches(Consistency.Bounds, Sum(Flaw.PrunesNothing))));
    }

    [Fact]
    public void Bounds_consistency_is_not_domain_consistency()
    {
        static Constraint Equality(Draw draw) => draw.Variable() + draw.Variable() == draw.Variable();

        PropagatorLaws.Reaches(Consistency.Bounds, Equality).Verify(seed: 1);

        Assert.Contains("ReachesDomainConsistency", Failure(PropagatorLaws.Reaches(Consistency.Domain, Equality)));
    }

    [Fact]
    public void Strength_is_compared_one_way()
    {
        static Constraint Strong(IntVar[] v) => v[0] + v[1] <= v[2];
        static Constraint Weak(IntVar[] v) => new FlawedSum(v[0], v[1], v[2], Flaw.PrunesNothing);

        PropagatorLaws.AtLeastAsStrong(Gen.Variables(3), Strong, Weak).Verify(seed: 1);

        Assert.Contains("Only the other formulation removes", Failure(PropagatorLaws.AtLeastAsStrong(Gen.Variables(3), Weak, Strong)));
    }

    [Fact]
    public void Pushing_from_an_interval_that_may_be_absent_is_caught()
    {
        PropagatorLaws.All(Gen.OptionalIntervals(2), t => new Before(t[0], t[1], waitsForPresence: true)).Verify(seed: 1);
        PropagatorLaws.All(Gen.Intervals(2), t => new Before(t[0], t[1], waitsForPresence: false)).Verify(seed: 1);

        var report = Failure(PropagatorLaws.All(Gen.OptionalIntervals(2), t => new Before(t[0], t[1], waitsForPresence: false)));
        Assert.Contains("t0.Presence = 0", report);
    }

    [Fact]
    public void Reasons_about_helper_variables_are_checked()
    {
        var report = Failure(PropagatorLaws.Only(Laws.ExplainsValidly, draw => new ThroughHelper(draw.Variable(), draw.Variable())));

        Assert.Matches("Push explains .*helper", report);
    }

    [Fact]
    public void A_failure_shrinks_to_the_smallest_case()
    {
        var report = Failure(PropagatorLaws.All(draw => new FailsOnTwo(draw.Variables(0, 4, min: 0, max: 5))));

        Assert.Contains("Variables:\n  x0 in 2..2\nConstraints:", report);
        Assert.DoesNotContain("Decisions", report);
    }

    [Fact]
    public void The_seed_replays_a_failure()
    {
        var property = PropagatorLaws.All(Sum(Flaw.OmitsAPremise));
        var first = Assert.Throws<LawViolationException>(() => property.Verify(cases: 2000));

        Assert.Contains($"seed: {first.Seed}", first.Message);
        Assert.Equal(first.Message, Assert.Throws<LawViolationException>(() => property.Verify(cases: 2000, first.Seed)).Message);
    }

    [Fact]
    public void Step_functions_shrink_too()
    {
        var report = Failure(PropagatorLaws.All(draw => new FailsOnTwo([draw.StepFunction()[5]])));

        Assert.Contains("Drawn:\n  2 from 0\n", report);
    }

    [Fact]
    public void An_interval_without_a_deadline_is_refused() =>
        Assert.Contains(
            "'open.Start' has too many values", Failure(PropagatorLaws.All(draw => draw.Model.NewInterval("open", 2).End <= 5)));

    [Fact]
    public void Brute_force_counts_an_absent_interval_once()
    {
        var model = new Model();
        var task = model.NewOptionalInterval("task", length: 2, deadline: 5);
        model.Add(task.Start != model.NewIntVar("x", [0, 7]));

        Assert.Equal(2 + 3 + 4, BruteForce.Solutions(model).Count());
    }

    static Func<Draw, Constraint> Sum(Flaw flaw) => draw => new FlawedSum(draw.Variable(), draw.Variable(), draw.Variable(), flaw);

    static string Failure(Property property) => Assert.Throws<LawViolationException>(() => property.Verify(seed: 1)).Message;

    sealed class Before(IntervalVar first, IntervalVar second, bool waitsForPresence) : FilteringConstraint([first, second])
    {
        public override bool IsSatisfiedBy(Solution solution) => solution.Satisfies(first.End <= second.Start);

        protected override bool Filter(PropagationContext context) =>
            (waitsForPresence && !context.IsTrue(first.Presence)) || context.SetMin(second.Start, context.Min(first.End));
    }

    sealed class FailsOnTwo(IntVar[] variables) : FilteringConstraint(variables)
    {
        public override bool IsSatisfiedBy(Solution solution) => true;

        protected override bool Filter(PropagationContext context) => !variables.Any(v => context.IsFixed(v) && context.Min(v) == 2);
    }

    /// <summary>x ≤ helper ≤ y, where the helper's minimum is raised for no reason.</summary>
    sealed class ThroughHelper(IntVar x, IntVar y) : Constraint(x, y)
    {
        public override bool IsSatisfiedBy(Solution solution) => solution[x] <= solution[y];

        public override void Post(Setup setup)
        {
            var helper = setup.NewVariable(x.LowerBound, x.UpperBound);
            setup.AddPrecedence(helper, y);
            setup.Add(new Push(x, helper));
        }

        sealed class Push(IntView from, IntView to) : Propagator
        {
            public override void Attach(Watcher watcher) => watcher.Watch(from);

            public override bool Propagate(PropagationContext context) => context.Infer(to.AtLeast(context.Min(from)), []);
        }
    }
}
