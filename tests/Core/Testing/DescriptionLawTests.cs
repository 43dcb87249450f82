using CpEngine.Extending;
using CpEngine.Testing;
using CpEngine.Tests.Describing;

namespace CpEngine.Tests.Testing;

/// <summary>The laws pass true descriptions and restatements, and name the false ones.</summary>
public class DescriptionLawTests
{
    static readonly WorkCalendar Calendar = WorkCalendar.Repeating(4, [(0, 3)]);
    static readonly StepFunction Shifts = StepFunction.Of([(0, 1), (2, 2)]);
    static readonly SetupTimes Setups = SetupTimes.ByFamily([0, 1, 0], [1, 2]);

    /// <summary>Each word, with the constraint that it stands for.</summary>
    static readonly Dictionary<string, Func<IntervalVar[], (Constraint Meaning, Action<Description> Say)>> Words = new()
    {
        ["difference"] = t => (
            (t[0].End + 1 <= t[1].Start) & (t[1].Start <= t[0].End + 2), d => d.Difference(t[0].End, t[1].Start, 1, 2)),
        ["sequence"] = t => (new NoOverlap(t), d => d.Sequence(t)),
        ["setups"] = t => (new NoOverlapWithSetups(t, Setups), d => d.Sequence(t, Setups)),
        ["resource"] = t => (new Cumulative(Uses(t), 2), d => d.Resource(Uses(t), 2)),
        ["shifts"] = t => (new Cumulative(Uses(t), Shifts), d => d.Resource(Uses(t), Shifts)),
        ["choice"] = t => (new Alternative(t[0], t[1..]), d => d.Choice(t[0], t[1..])),
        ["span"] = t => (new IntervalSpan(t[0], t[1..]), d => d.Span(t[0], t[1..])),
        ["stock"] = t => (new Reservoir(Changes(t)), d => d.Stock(Changes(t))),
        ["states"] = t => (new SameState(t.Zip([0, 1, 0])), d => d.States(t.Zip([0, 1, 0]))),
        ["no start"] = t => (new NoStartInBreaks(t[0], Calendar), d => d.NoStartInBreaks(t[0], Calendar)),
        ["no crossing"] = t => (new NoCrossingBreaks(t[0], Calendar), d => d.NoCrossingBreaks(t[0], Calendar)),
        ["pause"] = t => (new PauseOverBreaks(t[0], Calendar, 2), d => d.PauseOverBreaks(t[0], Calendar, 2)),
    };

    public static TheoryData<string> Vocabulary => [.. Words.Keys];

    [Theory]
    [MemberData(nameof(Vocabulary))]
    public void A_constraint_that_only_describes_itself_is_sound(string word) =>
        PropagatorLaws.Only(Laws.Soundness, draw =>
        {
            var (meaning, say) = Words[word](Tasks(draw));
            return new Described(meaning, say, isComplete: true);
        }).VerifySeeded(30);

    [Theory]
    [MemberData(nameof(Vocabulary))]
    public void A_word_that_excludes_a_solution_is_named(string word) => AssertBreaks(
        @"DescribesTruly\n.* is said to imply .* which excludes its solution",
        tasks => new Machine(tasks, holds: _ => true) { Describes = Words[word](tasks).Say });

    [Fact]
    public void A_false_claim_to_be_complete_is_named() => AssertBreaks(
        @"DescribesTruly\n.* is said to be complete, but it allows",
        tasks => new Described(new NoOverlap(tasks), words => words.Sequence(tasks[1..]), isComplete: true));

    [Fact]
    public void Words_that_only_the_relaxation_reads_never_make_a_description_complete()
    {
        var model = new Model();
        Expr[] values = [model.NewIntVar("x", 0, 3), model.NewIntVar("y", 0, 3)];

        var rule = new Described(new AllDifferent(values), words => words.Distinct(values), isComplete: true);

        Assert.False(Description.Of(rule).IsComplete);
    }

    [Fact]
    public void A_false_description_is_found_inside_a_formula_that_another_implies() => AssertBreaks(
        "DescribesTruly",
        tasks =>
        {
            var liar = new Machine(tasks) { Describes = words => words.Difference(tasks[0].End, tasks[1].Start) };
            return new Machine(tasks) { Describes = words => words.Implies(liar | Constraint.Any()) };
        });

    [Fact]
    public void A_description_without_end_is_an_error()
    {
        static Machine Endless(IntervalVar[] tasks) =>
            new(tasks) { Describes = words => words.Implies(Endless(tasks)) };

        AssertBreaks(@"ThrowsNothing\n.*without end", Endless);
        Assert.Contains("without end", Assert.Throws<ArgumentException>(() => Solve(Endless)).Message);
    }

    [Fact]
    public void A_restatement_of_the_tasks_nearby_is_faithful() => PropagatorLaws.All(draw =>
    {
        var tasks = Tasks(draw);
        return new Machine(tasks)
        {
            Restates = (self, cut) => new Machine([.. cut.Near(self).Select(i => cut.Of(tasks[i]))]),
        };
    }).VerifySeeded();

    [Fact]
    public void A_restatement_that_forgets_the_pinned_tasks_is_named() => AssertBreaks(
        @"RestatesFaithfully\n.* which accepts",
        tasks => new Machine(tasks)
        {
            Restates = (_, cut) => new NoOverlap(tasks.Where(task => cut.IsFree(task.Start)).Select(cut.Of)),
        });

    [Fact]
    public void A_restatement_that_is_stricter_is_named() => AssertBreaks(
        @"RestatesFaithfully\n.* which rejects",
        tasks => new Machine(tasks) { Restates = (_, cut) => new NoOverlap(tasks.Select(cut.Of), isStrict: true) });

    [Fact]
    public void A_restatement_over_the_wrong_variables_is_an_error()
    {
        AssertBreaks("Pass each through Excerpt.Of", tasks => new Machine(tasks) { Restates = (self, _) => self });
        AssertBreaks(
            "no variable of the model that is being solved",
            tasks => new Machine(tasks) { Restates = (_, cut) => new NoOverlap(tasks.Select(cut.Of).Select(cut.Of)) });
    }

    static IntervalVar[] Tasks(Draw draw) => draw.Intervals(3, 3, horizon: 4, maxLength: 2);

    static (IntervalVar, IntVar)[] Uses(IntervalVar[] tasks) => [.. tasks.Select(task => (task, (IntVar)1))];

    static (IntVar, long)[] Changes(IntervalVar[] tasks) =>
        [(tasks[0].End, 2), (tasks[1].Start, -1), (tasks[2].Start, -1)];

    static void AssertBreaks(string pattern, Func<IntervalVar[], Constraint> create)
    {
        var property = PropagatorLaws.All(Tasks, create);
        for (var seed = 1UL; seed <= 2; seed++)
        {
            Assert.Matches(pattern, Assert.Throws<LawViolationException>(() => property.Verify(seed: seed)).Message);
        }
    }

    static void Solve(Func<IntervalVar[], Constraint> create)
    {
        var model = new Model();
        model.Add(create([model.NewInterval("a", 1), model.NewInterval("b", 1)]));
        model.Solve(new() { Workers = 1 });
    }

    /// <summary>A no-overlap, unless it is given another meaning. It enforces nothing but its checker.</summary>
    sealed class Machine(IntervalVar[] tasks, Func<Solution, bool> holds = null) : Constraint(tasks)
    {
        public Action<Description> Describes { get; init; }

        public Func<Machine, Excerpt, Constraint> Restates { get; init; }

        public override bool IsSatisfiedBy(Solution solution) =>
            holds?.Invoke(solution) ?? new NoOverlap(tasks).IsSatisfiedBy(solution);

        public override void Describe(Description description) => Describes?.Invoke(description);

        public override Constraint Restate(Excerpt excerpt) => Restates?.Invoke(this, excerpt);
    }
}
