using CpEngine.Extending;

namespace CpEngine.Tests.Branching;

using Search = CpEngine.Search;

public class BranchingTests
{
    readonly Model model = new();

    public static TheoryData<string, int> FirstChoices => new()
    {
        { nameof(VariableOrder.Input), 1 },
        { nameof(VariableOrder.SmallestDomain), 2 },
        { nameof(VariableOrder.ConflictWeighted), 2 },
        { nameof(VariableOrder.LargestDomain), 3 },
        { nameof(VariableOrder.SmallestMin), 4 },
        { nameof(VariableOrder.LargestMin), 5 },
        { nameof(VariableOrder.SmallestMax), 6 },
        { nameof(VariableOrder.LargestMax), 7 },
    };

    [Fact]
    public void Without_learning_the_search_does_not_go_through_the_values_of_helpers()
    {
        var x = model.NewIntVar("x", 0, 3);
        model.Add(new AtLeastTwo(x));
        model.Minimize(x);

        var result = model.Solve(new() { Learning = false, WorkLimit = 100_000 });

        Assert.Equal((SolveStatus.Optimal, 2), (result.Status, result.Best?[x]));
    }

    [Theory]
    [MemberData(nameof(FirstChoices))]
    public void Each_variable_order_picks_its_variable(string order, int expected)
    {
        long[][] domains = [[-50], [0, 1, 2], [0, 9], [0, 1, 2, 3, 4], [-9, 0, 1], [6, 7, 8], [-3, -2, -1], [0, 1, 20]];
        var variables = domains.Select((values, i) => model.NewIntVar($"x{i}", values)).ToArray();
        var search = Search.AssignValue(variables, (VariableOrder)typeof(VariableOrder).GetProperty(order)!.GetValue(null));

        Assert.Equal(variables[expected].AtMost(domains[expected][0]), Decisions(search)[0]);
    }

    [Fact]
    public void A_key_orders_the_variables_and_ties_go_to_the_first()
    {
        IntVar[] flags = [.. Enumerable.Range(0, 4).Select(i => model.NewBoolVar($"b{i}"))];
        double[] keys = [0.5, -0.25, -2, -0.25];
        var search = Search.AssignValue(flags, VariableOrder.By((_, flag) => keys[Array.IndexOf(flags, flag)]));

        Assert.Equal(new[] { 2, 1, 3, 0 }.Select(i => flags[i].AtMost(0)), Decisions(search));
    }

    [Fact]
    public void Splitting_halves_the_range_and_rounds_down()
    {
        var x = model.NewIntVar("x", -7, 2);

        Assert.Equal([x.AtMost(-3), x.AtMost(-5), x.AtMost(-6), x.AtMost(-7)], Decisions(Search.SplitDomain([x])));
        Assert.Equal([x.AtLeast(-2), x.AtLeast(1), x.AtLeast(2)], Decisions(Search.SplitDomain([x], valueOrder: ValueOrder.Descending)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Values_come_in_the_order_given(bool learning)
    {
        var x = model.NewIntVar("x", [1, 2, 4, 5, 8]);
        long[] Values(ValueOrder order) =>
            [.. model.EnumerateSolutions(new() { Search = Search.AssignValue([x], valueOrder: order), Learning = learning })
                .Select(s => s[x])];

        Assert.Equal([1, 2, 4, 5, 8], Values(ValueOrder.Ascending));
        Assert.Equal([8, 5, 4, 2, 1], Values(ValueOrder.Descending));
        Assert.Equal([4, 5, 8, 2, 1], Values(ValueOrder.By((_, _) => 3)));
    }

    [Fact]
    public void A_value_inside_a_wide_domain_is_assigned_in_two_steps()
    {
        var x = model.NewIntVar("x", 0, 1_000_000_000);
        var middle = ValueOrder.By((context, variable) => (context.Min(variable) + context.Max(variable)) / 2);

        Assert.Equal([x.AtLeast(500_000_000), x.AtMost(500_000_000)], Decisions(Search.AssignValue([x], valueOrder: middle)));
    }

    [Fact]
    public void Random_orders_follow_the_seed()
    {
        IntVar[] variables = [.. Enumerable.Range(0, 8).Select(i => model.NewIntVar($"x{i}", 0, 99))];
        var search = Search.AssignValue(variables, VariableOrder.Random, ValueOrder.Random);

        Assert.Equal(Decisions(search, seed: 1), Decisions(search, seed: 1));
        Assert.NotEqual(Decisions(search, seed: 1), Decisions(search, seed: 2));
    }

    [Fact]
    public void A_phase_starts_when_the_one_before_is_done_and_the_rest_is_completed()
    {
        var (x, y, z) = (model.NewIntVar("x", 0, 3), model.NewIntVar("y", 0, 3), model.NewIntVar("z", 0, 9));
        model.Add(z > x + y);
        var search = Search.Sequence(
            Search.SplitDomain([y]), Search.Sequence(), Search.AssignValue([x], valueOrder: ValueOrder.Descending));

        Assert.Equal([y.AtMost(1), y.AtMost(0), x.AtLeast(3)], Decisions(search));
        Assert.True(model.Solve(new() { Search = search }).Best![z] > 3);
    }

    [Fact]
    public void Alternatives_are_tried_in_order_and_share_no_solution()
    {
        var x = model.NewIntVar("x", 0, 9);
        var choice = model.Add((x == 7) | ((x >= 6) & ((x <= 7) | (x == 9))) | (2 * x <= 2));

        var values = model.EnumerateSolutions(
            new() { Search = Search.Sequence(Search.SettleDisjunction(choice), Search.SplitDomain([x])) });

        Assert.Equal([7, 6, 9, 0, 1], values.Select(solution => solution[x]));
    }

    [Fact]
    public void A_machine_is_settled_pair_by_pair()
    {
        IntervalVar[] tasks = [.. "abc".Select(name => model.NewInterval($"{name}", 2, deadline: 6))];
        var machine = model.AddNoOverlap(tasks);

        var solutions = model.EnumerateSolutions(new() { Search = Search.SettleDisjunction(machine), Learning = false });

        Assert.Equal(["abc", "acb", "cab", "bac", "bca", "cba"], solutions.Select(solution => string.Concat(machine.SequenceIn(solution))));
    }

    [Fact]
    public void What_is_no_disjunction_is_refused() =>
        Assert.Contains(
            "x <= 1", Assert.Throws<ArgumentException>(() => Search.SettleDisjunction(model.NewIntVar("x", 0, 3) <= 1)).Message);

    [Fact]
    public void A_variable_of_another_model_is_refused()
    {
        var foreign = new Model().NewInterval("foreign", 1);
        Search[] searches =
            [Search.SplitDomain([foreign.Start]), Search.SetTimes(foreign), Search.SettleDisjunction(new NoOverlap([foreign]))];

        Assert.All(searches, search => Assert.Throws<ArgumentException>(() => model.Solve(new() { Search = search })));
    }

    [Fact]
    public void Set_times_goes_from_left_to_right()
    {
        var (late, loose, tight) =
            (model.NewInterval("late", 1, release: 1), model.NewInterval("loose", 3), model.NewInterval("tight", 2, deadline: 20));
        model.AddNoOverlap([late, loose, tight]);

        Assert.Equal([tight.Start.AtMost(0), late.Start.AtMost(2), loose.Start.AtMost(3)], Decisions(Search.SetTimes(late, loose, tight)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Set_times_finds_an_optimum_in_which_tasks_wait(bool learning)
    {
        var (a, b) = (model.NewInterval("a", 2, deadline: 12), model.NewInterval("b", 2, deadline: 12));
        model.AddNoOverlap([a, b]);
        model.Minimize(Expr.Max(a.End - 5, 5 - a.End) + Expr.Max(b.End - 9, 9 - b.End));

        Assert.Equal("Optimal 0", model.Solve(new() { Search = Search.SetTimes(a, b), Learning = learning }).ToString());
    }

    [Fact]
    public void An_exception_in_a_key_reaches_the_caller()
    {
        var error = new FormatException();
        var search = Search.SplitDomain([model.NewIntVar("x", 0, 3)], VariableOrder.By((_, _) => throw error));

        Assert.Same(error, Assert.Throws<FormatException>(() => model.Solve(new() { Search = search })));
    }

    List<Literal> Decisions(Search search, int seed = 0)
    {
        var recorder = new Recorder(search);
        model.Solve(new() { Search = recorder, Seed = seed });
        return recorder.Decisions;
    }

    sealed class Recorder(Search inner) : Search
    {
        public List<Literal> Decisions { get; } = [];

        public override Brancher CreateBrancher(Setup setup) => new Recording(inner.CreateBrancher(setup), Decisions);

        sealed class Recording(Brancher inner, List<Literal> decisions) : Brancher
        {
            public override Literal? Decide(BranchingContext context)
            {
                var decision = inner.Decide(context);
                decisions.AddRange(decision is { } literal ? [literal] : []);
                return decision;
            }
        }
    }

    /// <summary>Shows a small value to be wrong only once the last of its many helpers are decided.</summary>
    sealed class AtLeastTwo(IntVar x) : Constraint(x)
    {
        public override bool IsSatisfiedBy(Solution solution) => solution[x] >= 2;

        public override void Post(Setup setup)
        {
            Literal[] helpers = [.. Enumerable.Range(0, 40).Select(_ => setup.NewBoolean())];
            foreach (var one in (Literal[])[helpers[^2], !helpers[^2]])
            {
                setup.AddClause(x.AtLeast(2), one, helpers[^1]);
                setup.AddClause(x.AtLeast(2), one, !helpers[^1]);
            }
        }
    }
}
