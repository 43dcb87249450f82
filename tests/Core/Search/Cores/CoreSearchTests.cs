using CpEngine.Cores;
using CpEngine.Testing;
using CpEngine.Tests.Soundness;
using CpEngine.Tree;

namespace CpEngine.Tests.Cores;

public class CoreSearchTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1_000_000_007, 1_000_000_000_000)]
    public void Cores_reach_the_true_optimum_and_no_step_excludes_it(long scale, long offset)
    {
        var sums = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var model = Penalties(new(seed), scale, offset);
            var objective = model.Objectives[0];
            var best = BruteForce.Solutions(model).MinBy(solution => objective.Orient(solution[objective.Expression]));
            var audit = best is null ? null : new Audit(model, best, null);

            Assert.Equal(best?[objective.Expression], ByCores(model, audit)?[objective.Expression]);
            Assert.Null(audit?.Fault);
            sums += audit?.SumsDefined ?? 0;
        }

        Assert.InRange(sums, 100, int.MaxValue);
    }

    [Fact]
    public void Cores_prove_the_optimum_of_any_small_model() => SmallModel.ForAll((small, seed) =>
    {
        if (small.Model.Objectives is not [var objective, ..])
        {
            return null;
        }

        var best = BruteForce.Solutions(small.Model).Min(one => (long?)objective.Orient(one[objective.Expression]));
        var found = ByCores(small.Model, null) is { } last ? objective.Orient(last[objective.Expression]) : (long?)null;
        return found == best ? null : $"Cores give {found}, not {best}.";
    }).VerifySeeded(60);

    [Fact]
    public void A_total_is_taken_apart_through_the_variables_that_name_it()
    {
        var model = new Model();
        var (a, b, c) = (model.NewIntVar("a", 0, 5), model.NewIntVar("b", 0, 5), model.NewIntVar("c", 0, 5));
        var (gain, profit) = (model.NewIntVar("gain", 0, 25), model.NewIntVar("profit", -99, 99));
        model.Add(gain == (2 * a) + (3 * b));
        model.Add(profit == gain - (4 * c) + a + 7);
        model.Maximize(profit);

        var parts = CostParts.Of(model.Snapshot().ReadStructure(new()), model.Objectives[0]);

        Assert.Equal(["a -3", "b -3", "c 4"], parts.Terms.Select(term => $"{term.Atom} {term.Weight}").Order());
        Assert.Equal(-7, parts.Constant);
    }

    [Fact]
    public void A_core_holds_only_the_assumptions_that_clash_and_as_little_of_each_as_it_needs()
    {
        var model = new Model();
        var (x, y, z) = (model.NewIntVar("x", 0, 9), model.NewIntVar("y", 0, 9), model.NewIntVar("z", 0, 9));
        model.Add((x >= 4) | (y >= 7));
        var search = new TreeSearch(WorkerModel.Build(model.Snapshot(), new()), new(), new(0));

        search.Assume([x.View.AtMost(0), z.View.AtMost(0), y.View.AtMost(0)]);

        Assert.Equal(Outcome.Core, search.Run(long.MaxValue));
        Assert.Equal([x.View.AtMost(3), y.View.AtMost(6)], search.Core.OrderBy(literal => literal.Side));
        Assert.Equal(Outcome.Solution, search.Run(long.MaxValue));
    }

    /// <summary>Branch and bound would try every way to choose a member of each pair.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_automatic_search_proves_a_sum_of_many_small_clashes(bool isSecond)
    {
        var (model, costs) = (new Model(), new List<Expr>());
        for (var pair = 0; pair < 60; pair++)
        {
            var (one, other) = (model.NewIntVar("one", 0, 9), model.NewIntVar("other", 0, 9));
            model.Add(one * other >= 4);
            costs.Add((1 + (pair % 7)) * (one + other));
        }

        if (isSecond)
        {
            model.Minimize(model.NewIntVar("first", 0, 1));
        }

        model.ThenMinimize(Expr.Sum(costs));
        var result = model.Solve(new() { Workers = 1, WorkLimit = 50_000_000 });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(4 * Enumerable.Range(0, 60).Sum(pair => 1 + (pair % 7)), result.Objectives[^1].Value);
        Assert.Contains(result.Statistics.Strategies, strategy => strategy is { Name: "core search", Bounds: > 0 });
    }

    /// <summary>The optimum of the first objective, by core-guided search alone.</summary>
    static Solution ByCores(Model model, Audit audit)
    {
        var (snapshot, cost, best) = (model.Snapshot(), default(Reformulation), default(Solution));
        var parts = CostParts.Of(snapshot.ReadStructure(new()), snapshot.Objectives[0]);
        var worker = WorkerModel.Build(
            snapshot, new(), extend: setup => cost = new(setup, WorkerModel.CostOf(setup, 0), parts));
        var search = new TreeSearch(worker, new() { Observer = audit }, new(0));
        var guide = new CoreGuide(search, cost);
        var (objective, solutions) = (snapshot.Objectives[0], 0);
        for (Outcome outcome; (outcome = guide.Run(long.MaxValue)) != Outcome.Exhausted;)
        {
            // On such small models the first solutions would leave the cores little to do, so most are passed over.
            if (outcome == Outcome.Solution && ++solutions % 20 == 0)
            {
                best = search.Solution;
                search.Require(worker.Costs[0].AtMost(objective.Orient(best[objective.Expression]) - 1));
            }
        }

        return best;
    }

    /// <summary>Small numbers that rules push up against each other, with a price on each and on some facts.</summary>
    static Model Penalties(Random random, long scale, long offset)
    {
        var model = new Model();
        var numbers = Enumerable.Range(0, 7).Select(i => model.NewIntVar($"x{i}", 0, random.Next(1, 3))).ToArray();
        for (var rule = random.Next(6, 14); rule > 0; rule--)
        {
            random.Shuffle(numbers);
            var (a, b, c) = (numbers[0], numbers[1], numbers[2]);
            model.Add(random.Next(4) switch
            {
                0 => a + b + c >= random.Next(1, 4),
                1 => (a >= a.UpperBound) | (b >= 1),
                2 => (a >= 1) | (b >= 1) | (c > a),
                _ => a + b != 0,
            });
        }

        var terms =
            numbers.Select(number => (Expr)number).Append(Expr.Abs(Any() - 2)).Append((Any() <= Any()).AsExpr());
        var cost =
            Expr.Sum(terms.Select(term => scale * (random.Next(12) == 0 ? -2 : random.Next(4, 8)) * term)) + offset;
        if (random.Next(2) == 0)
        {
            model.Minimize(cost);
        }
        else
        {
            model.Maximize(-cost);
        }

        return model;

        IntVar Any() => numbers[random.Next(numbers.Length)];
    }
}
