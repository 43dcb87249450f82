using CpEngine.Extending;
using CpEngine.Relaxing;
using CpEngine.Testing;
using CpEngine.Tests.Soundness;

namespace CpEngine.Tests.Relaxing;

public class RelaxationTests
{
    static readonly SolveOptions Forced = new() { Workers = 1, ForcesRelaxation = true };

    [Theory]
    [InlineData("numbers", 48)]
    [InlineData("tour", 10)]
    [InlineData("roster", 36)]
    [InlineData("shop", 9)]
    [InlineData("workshop", 10)]
    public void No_row_cut_or_reason_excludes_a_solution(string kind, int count)
    {
        var (cuts, reasons) = (0, 0);
        Assert.All(Effort.Seeds(count), seed =>
        {
            var audit = new RelaxationAudit(ModelOf(kind, seed), isLean: seed % 4 == 3);
            Assert.Equal(audit.Optimum, audit.Run(isLight: seed % 7 == 6));
            (cuts, reasons) = (cuts + audit.Cuts, reasons + audit.Reasons);
        });

        Assert.True(cuts > 0 && reasons > 0, $"Only {cuts} cuts and {reasons} reasons were checked.");
    }

    [Theory]
    [InlineData("numbers", 12)]
    [InlineData("long tour", 2)]
    [InlineData("roster", 6)]
    [InlineData("shop", 2)]
    public void No_step_of_a_whole_solve_excludes_the_optimum(string kind, int count) =>
        Assert.All(Effort.Seeds(count), seed =>
        {
            var model = ModelOf(kind, seed);
            if (model.Solve(new() { Workers = 1 }).Best is { } optimal)
            {
                Assert.Null(Audit.Run(model, optimal, Forced).Fault);
            }
        });

    [Fact]
    public void It_proves_the_optima_that_brute_force_finds() => SmallModel.ForAll((small, seed) =>
    {
        var best = BruteForce.Solutions(small.Model).MinBy(small.Rank, StringComparer.Ordinal);
        return best is not null ? Audit.Run(small.Model, best, Forced with { Seed = seed }).Fault
            : small.Model.Solve(Forced).Status == SolveStatus.Infeasible ? null : "It is not proved infeasible.";
    }).VerifySeeded(25);

    [Fact]
    public void Any_multipliers_give_a_valid_sum()
    {
        var (sum, large) = (new Combination(2, new(1)), 1L << 50);
        Row[] rows =
            [Row.AtMost([new(0, large + 1), new(1, 3)], 1L << 61), Row.AtMost([new(0, -1), new(1, large)], large)];
        double[] values = [0, 1, -1, 1e-300, 1e300, 1e-9, 1e17, double.NaN, double.PositiveInfinity];
        foreach (var (first, second) in values.SelectMany(_ => values, (first, second) => (first, second)))
        {
            sum.Imply([new(rows[0], first), new(rows[1], second)]);
            Assert.All<(long X, long Y)>(
                [(2047, 1), (0, 1), (-large, 0), (0, -large)],
                point => Assert.True(Math.BigMul(sum[0], point.X) + Math.BigMul(sum[1], point.Y) <= sum.Bound));
        }
    }

    [Fact]
    public void The_automatic_search_proves_a_knapsack_of_several_dimensions()
    {
        var (random, model) = (new Random(1), new Model());
        BoolVar[] items = [.. Enumerable.Range(0, 50).Select(i => model.NewBoolVar($"item{i}"))];
        Expr Total() => Expr.WeightedSum(items, Array.ConvertAll(items, _ => random.Next(10, 1000)));
        Enumerable.Range(0, 4).ToList().ForEach(_ => model.Add(Total() <= 10_000));
        model.Maximize(Total());

        Assert.Equal(SolveStatus.Optimal, model.Solve(new() { Workers = 1, WorkLimit = 30_000_000 }).Status);
    }

    [Fact]
    public void Completion_cuts_give_the_cost_of_shortest_first()
    {
        var model = new Model();
        var lengths = Enumerable.Range(1, 12).ToArray();
        var tasks = Array.ConvertAll(lengths, length => model.NewInterval($"t{length}", length, deadline: 1000));
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Sum(tasks.Select(task => task.End)));

        Assert.Equal(lengths.Sum(last => last * (last + 1) / 2), RootBound(model));
    }

    [Fact]
    public void Energy_cuts_weigh_the_modes_against_the_makespan()
    {
        var (model, crew) = (new Model(), new List<(IntervalVar, int)>());
        IntervalVar[] tasks = [.. Enumerable.Range(0, 10).Select(i => model.NewElasticInterval($"t{i}", deadline: 99))];
        var thrifty = Array.ConvertAll(tasks, _ => model.NewBoolVar("thrifty"));
        foreach (var (task, isThrifty) in tasks.Zip(thrifty))
        {
            crew.Add((model.NewInterval("slow", 4, deadline: 99, presence: isThrifty), 1));
            crew.Add((model.NewInterval("fast", 3, deadline: 99, presence: model.NewBoolVar("fast")), 2));
            model.AddAlternative(task, [crew[^2].Item1, crew[^1].Item1]);
        }

        model.AddCumulative(crew, 4);
        model.Add(Expr.Sum(thrifty) <= 4);
        model.Minimize(Expr.Max(tasks.Select(task => task.End)));

        Assert.Equal(((4 * 4) + (6 * 6)) / 4, RootBound(model));
    }

    /// <summary>Two to four days on and two or three off. No clause says that a third of the days are off.</summary>
    [Fact]
    public void The_flow_through_an_automaton_bounds_a_count()
    {
        var model = new Model();
        IntVar[] days = [.. Enumerable.Range(0, 60).Select(day => model.NewIntVar($"day{day}", 0, 1))];
        (int, long, int)[] on = [(0, 1, 1), (1, 1, 2), (2, 1, 3), (3, 1, 4), (6, 1, 1), (7, 1, 1)];
        model.AddRegular(days, new(0, [6, 7], [.. on, (2, 0, 5), (3, 0, 5), (4, 0, 5), (5, 0, 6), (6, 0, 7)]));
        model.Maximize(Expr.Sum(days));

        Assert.Equal(-40, RootBound(model));
    }

    [Fact]
    public void A_light_relaxation_has_the_sums_and_their_bound_but_none_of_the_clauses()
    {
        var (random, model) = (new Random(1), new Model());
        BoolVar[] items = [.. Enumerable.Range(0, 100).Select(i => model.NewBoolVar($"item{i}"))];
        Array.ForEach(new int[400], _ => model.Add(!items[random.Next(100)] | !items[random.Next(100)]));
        model.Add(Expr.Sum(items) == 15);
        var costs = Array.ConvertAll(items, _ => random.Next(100, 200));
        model.Minimize(Expr.WeightedSum(items, costs));
        var state = Relaxation.Translate(model.Snapshot(), new());
        Assert.True(state.State.Propagate());

        var light = new Relaxation(state, state.Costs[0], isLight: true);
        while (light.Examine() is not null)
        {
            Assert.True(state.State.Propagate());
        }

        Assert.Equal(2, light.ModelRows.Count);
        Assert.InRange(state.RootBound(stage: 0), costs.Order().Take(15).Sum(), 15 * 200);
    }

    [Fact]
    public void A_textbook_shop_gets_no_relaxation()
    {
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(1, 6).Select(i => model.NewInterval($"t{i}", i))];
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Max(tasks.Select(task => task.End)));

        Assert.False(RelaxedSearch.Suits(model.Snapshot().ReadStructure(new())));
    }

    [Fact]
    public void The_rows_of_a_description_give_the_bound()
    {
        var model = new Model();
        IntVar[] numbers = [.. Enumerable.Range(0, 30).Select(i => model.NewIntVar($"x{i}", 0, 3))];
        model.Add(new FewZeros(numbers, () => [Expr.Sum(numbers.Select(x => (x == 0).AsExpr())) <= 10]));
        model.Minimize(Expr.Sum(numbers));
        var result = model.Solve(Forced with { WorkLimit = 2_000_000 });

        Assert.Equal(20, result.Objectives[0].Bound);
    }

    [Fact]
    public void A_row_that_is_not_linear_is_refused_by_name()
    {
        var model = new Model();
        IntVar[] numbers = [model.NewIntVar("x", 0, 3), model.NewIntVar("y", 0, 3)];
        model.Add(new FewZeros(numbers, () => [numbers[0] != numbers[1]]));

        Assert.Contains("x != y", Assert.Throws<ArgumentException>(() => model.Solve(Forced)).Message);
    }

    /// <summary>The bound of a lean state after the relaxation's first visit to the root.</summary>
    static long RootBound(Model problem)
    {
        var model = Relaxation.Translate(problem.Snapshot(), new(), isRootOnly: true);
        Assert.True(model.State.Propagate());
        var relaxation = new Relaxation(model, model.Costs[0]);
        while (relaxation.Examine() is not null)
        {
            Assert.True(model.State.Propagate());
        }

        return model.RootBound(stage: 0);
    }

    static Model ModelOf(string kind, int seed) => kind switch
    {
        "numbers" => LinearModels.Numbers(seed),
        "tour" => LinearModels.Tour(seed, size: 7),
        "long tour" => LinearModels.Tour(seed, size: 12),
        "roster" => LinearModels.Roster(seed),
        "shop" => LinearModels.Shop(seed),
        _ => new Workshop(seed).Model,
    };

    /// <summary>It has only a checker and rows, so that nothing else can know the bound.</summary>
    sealed class FewZeros(IntVar[] numbers, Func<IEnumerable<Constraint>> rows) : Constraint(numbers)
    {
        public override bool IsSatisfiedBy(Solution solution) => numbers.Count(x => solution[x] == 0) <= 10;

        public override void Describe(Description description) => description.Rows(rows);
    }
}
