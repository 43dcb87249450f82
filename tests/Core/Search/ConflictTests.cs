using FsCheck.Xunit;

namespace CpEngine.Tests.Searching;

public class ConflictTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_search_ends_where_a_rule_that_must_fail_is_only_checked(bool isNamed)
    {
        var apart = new Model();
        var rule = new NoOverlap([apart.NewInterval("early", 2, 0, 5), apart.NewInterval("late", 2, 5, 9)]);
        apart.Add(isNamed ? rule.AsExpr() == 0 : !rule, "they overlap");

        var conflict = apart.FindConflict(new() { Workers = 1, TimeLimit = TimeSpan.FromSeconds(60) });

        Assert.Equal(conflict.IsMinimal ? StopReason.Completed : StopReason.WorkLimit, conflict.StopReason);
        Assert.Superset(
            new HashSet<string> { "they overlap", "early ends by 5", "late starts at 5 or later" },
            conflict.Members.Select(member => member.Description).ToHashSet());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_search_ends_where_a_users_rule_is_only_checked(bool isDeadlineAdded)
    {
        var model = new Model();
        var task = model.NewInterval("task", 2, deadline: isDeadlineAdded ? null : 5);
        model.Add(new StartsBeforeZero(task), "the rule");
        model.Add(task.End <= (isDeadlineAdded ? 5 : Limits.MaxTime), "task ends by 5");

        var conflict = model.FindConflict(new() { Workers = 1, TimeLimit = TimeSpan.FromSeconds(60) });

        Assert.Equal(StopReason.WorkLimit, conflict.StopReason);
        Assert.Superset(
            new HashSet<string> { "the rule", "task starts at 0 or later" },
            conflict.Members.Select(member => member.Description).ToHashSet());
    }

    [Fact]
    public void A_conflict_names_constraints_releases_and_deadlines()
    {
        var model = new Model();
        var (cut, weld) = (model.NewInterval("cut", 3, release: 2), model.NewInterval("weld", 5, deadline: 9));
        var paint = model.NewInterval("paint", 4, deadline: 50);
        model.AddNoOverlap([cut, paint], "the bench");
        model.Add(cut.End <= weld.Start);
        model.Add(weld.End <= paint.Start);

        var conflict = model.FindConflict()!;

        Assert.True(conflict.IsMinimal);
        Assert.Equal(
            ["cut.End <= weld.Start", "cut starts at 2 or later", "weld ends by 9"], conflict.Members.Select(member => member.Description));
    }

    [Fact]
    public void A_hint_does_not_outweigh_an_assumption()
    {
        var model = new Model();
        var (x, b) = (model.NewIntVar("x", 0, 2), model.NewBoolVar("b"));
        model.Add(b.Implies(x >= 3), "rule");
        var options = new SolveOptions { Assumptions = [b], Start = new(model) { [b] = 1 } };

        Assert.Equal(SolveStatus.Infeasible, model.Solve(options).Status);
        Assert.Equal(["rule", "the assumption b", "x <= 2"], model.FindConflict(options)!.Members.Select(member => member.Description));
        Assert.Null(model.FindConflict());
    }

    [Fact]
    public void Stopping_early_gives_a_valid_set_marked_as_not_minimal()
    {
        using var source = new CancellationTokenSource();
        var model = new Model();
        var (x, posts) = (model.NewIntVar("x", 0, 9), 0);
        model.Add(x >= 5);
        model.Add(new OnPost(x, () =>
        {
            if (++posts > 1)
            {
                source.Cancel();
            }
        }));
        model.Add(x <= 4);
        model.Add(x <= 8);

        var conflict = model.FindConflict(new() { Workers = 1 }, source.Token)!;

        Assert.False(conflict.IsMinimal);
        Assert.Superset(new HashSet<string> { "x >= 5", "x <= 4" }, conflict.Members.Select(member => member.Description).ToHashSet());
    }

    [Property(Replay = "(3,5)", MaxTest = 60)]
    public void A_conflict_has_no_solution_but_does_without_any_one_member(int seed)
    {
        var random = new Random(seed);
        var windows = Enumerable.Range(0, 4).Select(_ => (Release: random.Next(4), Length: random.Next(1, 4), Slack: random.Next(6)))
            .ToArray();
        var arcs = Enumerable.Range(0, 3).Select(_ => (random.Next(4), random.Next(4))).Distinct().ToArray();
        if (Build(null).FindConflict(new() { Workers = 1 }) is not { } conflict)
        {
            Assert.Equal(SolveStatus.Optimal, Build(null).Solve().Status);
            return;
        }

        var members = conflict.Members.Select(member => member.Description).ToHashSet();
        Assert.Equal(SolveStatus.Infeasible, Build(members).Solve().Status);
        Assert.All(members, left => Assert.Equal(SolveStatus.Optimal, Build([.. members.Where(member => member != left)]).Solve().Status));

        Model Build(HashSet<string> kept)
        {
            var model = new Model();
            var tasks = windows.Select((w, i) => model.NewInterval(
                $"t{i}",
                w.Length,
                Keeps($"t{i} starts at {w.Release} or later") ? w.Release : -100,
                Keeps($"t{i} ends by {w.Release + w.Length + w.Slack}") ? w.Release + w.Length + w.Slack : null)).ToArray();
            var constraints = arcs.Select(arc => tasks[arc.Item1].End <= tasks[arc.Item2].Start).Append(new NoOverlap(tasks));
            constraints.Where(constraint => Keeps(constraint.ToString())).ToList().ForEach(constraint => model.Add(constraint));
            return model;

            bool Keeps(string member) => kept?.Contains(member) ?? true;
        }
    }

    sealed class OnPost(IntVar variable, Action act) : Constraint(variable)
    {
        public override bool IsSatisfiedBy(Solution solution) => true;

        public override void Post(Extending.Setup setup) => act();
    }

    sealed class StartsBeforeZero(IntervalVar task) : Constraint([task])
    {
        public override bool IsSatisfiedBy(Solution solution) => solution[task.Start] < 0;
    }
}
