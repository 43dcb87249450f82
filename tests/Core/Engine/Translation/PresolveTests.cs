using CpEngine.Kernel;
using CpEngine.Testing;
using CpEngine.Tests.Soundness;
using CpEngine.Tree;

namespace CpEngine.Tests.Translation;

public class PresolveTests
{
    readonly Model model = new();

    [Fact]
    public void Every_explanation_is_valid() =>
        PropagatorLaws.Only(Laws.Soundness, draw => { _ = new RestatingModel(draw); }).VerifySeeded(40);

    [Fact]
    public void No_solution_is_lost_gained_or_excluded_on_the_way() => RestatingModel.ForAll((drawn, seed) =>
    {
        var expected = BruteForce.Solutions(drawn).ToList();
        var found = drawn.EnumerateSolutions(new() { Seed = seed }).ToList();
        return !Texts(found).SequenceEqual(Texts(expected)) ? $"It lists {found.Count} solutions, not {expected.Count}."
            : expected.MinBy(solution => solution[drawn.Objectives[0].Expression]) is { } best
                ? Audit.Run(drawn, best, new() { Workers = 1, Seed = seed }).Fault ?? ExcludedByProbing(drawn, expected)
                : null;
    }).VerifySeeded(150);

    [Fact]
    public void A_Boolean_that_names_a_value_is_its_literal()
    {
        var x = model.NewIntVar("x", 0, 9);
        model.Add(x != 5 | model.NewBoolVar("other"));
        var (five, notFive) = (model.NewBoolVar("five", x == 5), model.NewBoolVar("not five", x + 1 != 6));

        var setup = Build().Setup;

        Assert.Equal(0, Helpers(setup.State));
        Assert.Equal(five, setup.State.Values.Equality(x, 5));
        Assert.Equal(setup.View(!five), setup.View(notFive));
    }

    [Fact]
    public void A_comparison_and_its_opposite_share_one_literal()
    {
        var (x, y) = (model.NewIntVar("x", 0, 9), model.NewIntVar("y", 0, 9));
        var (a, b) = (model.NewBoolVar("a"), model.NewBoolVar("b"));
        model.Add(Constraint.Any(a, b, x < y));
        model.Add(Constraint.Any(!a, b, y - x >= 1));
        model.Add(Constraint.Any(a, !b, y <= x));

        Assert.Equal(1, Helpers(Build().State));
    }

    [Fact]
    public void Equal_variables_share_their_holes()
    {
        var (x, y) = (model.NewIntVar("x", 0, 9), model.NewIntVar("y", 0, 9));
        model.Add(x + y == 9);
        model.Add(y != 5);

        Assert.False(Propagated().Setup.Contains(x, 4));
    }

    [Fact]
    public void A_big_M_row_is_a_switched_precedence()
    {
        var (x, y) = (model.NewIntVar("x", 0, 99), model.NewIntVar("y", 0, 99));
        model.Add((2 * x) + 6 <= (2 * y) + (1000 * model.NewBoolVar("b")));

        var state = Build().State;

        Assert.Equal((0, 2), (state.Propagators.Slots.Count, state.Precedences.Count));
    }

    [Fact]
    public void A_choice_costs_at_least_its_cheapest_option()
    {
        BoolVar[] modes = [model.NewBoolVar("a"), model.NewBoolVar("b"), model.NewBoolVar("c")];
        model.Minimize(Expr.WeightedSum(modes, [7, 4, 9]));
        model.Add(Expr.Sum(modes) == 1);

        var built = Propagated();

        Assert.Equal((4, 9), (built.Setup.Min(built.Costs[0]), built.Setup.Max(built.Costs[0])));
    }

    [Fact]
    public void A_cell_of_a_table_knows_its_column()
    {
        var (row, column, cell) =
            (model.NewIntVar("row", 0, 3), model.NewIntVar("column", 0, 4), model.NewIntVar("cell", 0, 19));
        model.Add(cell == (5 * row) + column);
        model.Add(column != 2);

        Assert.Equal(16, Propagated().Setup.Size(cell));
    }

    [Fact]
    public void A_bound_crosses_a_run_of_holes_in_one_event()
    {
        var (x, b) = (model.NewIntVar("x", 0, 99), model.NewBoolVar("b"));
        model.Add(Constraint.All(Enumerable.Range(1, 90).Select(value => x != value)));
        model.Add(b.Implies(x >= 1));
        var built = Propagated();

        built.State.Decide(b);

        Assert.True(built.State.Propagate());
        Assert.Equal((91, 3), (built.Setup.Min(x), built.State.Trail.Count));
    }

    [Fact]
    public void Probing_finds_failed_literals_and_the_bounds_of_both_branches()
    {
        var (x, a, b) = (model.NewIntVar("x", 0, 9), model.NewBoolVar("a"), model.NewBoolVar("b"));
        model.Add(a.Implies(x >= 3) & (!a).Implies(x >= 5));
        model.Add(b.Implies(x >= 8) & b.Implies(x <= 6));
        var built = Propagated();

        new RootProbing().Run(new(built, new(), new(0)), work: 1_000_000);

        Assert.Equal((3, 0), (built.Setup.Min(x), built.Setup.Max(b)));
    }

    static int Helpers(EngineState state) => state.SealedVariables - state.ModelVariables - 1;

    static IEnumerable<string> Texts(List<Solution> solutions) =>
        solutions.Select(solution => string.Join(",", solution.Values)).Order(StringComparer.Ordinal);

    static string ExcludedByProbing(Model drawn, List<Solution> solutions)
    {
        var search = new TreeSearch(WorkerModel.Build(drawn.Snapshot(), new()), new() { Enumerates = true }, new(0));
        new RootProbing().Run(search, work: 1_000_000);
        var count = 0;
        for (Outcome outcome; (outcome = search.Run(long.MaxValue)) != Outcome.Exhausted;)
        {
            if (outcome == Outcome.Solution)
            {
                count++;
                search.SkipSolution();
            }
        }

        return count == solutions.Count ? null : $"Probing leaves {count} solutions of {solutions.Count}.";
    }

    WorkerModel Build() => WorkerModel.Build(model.Snapshot(), new());

    WorkerModel Propagated()
    {
        var built = Build();
        Assert.True(built.State.Propagate());
        return built;
    }
}
