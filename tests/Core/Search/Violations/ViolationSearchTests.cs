using CpEngine.Testing;
using CpEngine.Tests.Soundness;
using CpEngine.Violations;

namespace CpEngine.Tests.Violations;

public class ViolationSearchTests
{
    [Fact]
    public void No_rule_is_broken_at_a_solution() => SmallModel.ForAll((small, seed) =>
    {
        var (graph, walk) = Compile(small.Model, seed);
        return BruteForce.Solutions(small.Model).Take(50).Select(solution =>
        {
            walk.Jump(FreeGates(graph).Select(gate => (gate, solution.Values[graph.GateAt(gate).Variable.Index])));
            return walk.BrokenCount == 0 ? null : $"A rule is broken at {string.Join(",", solution.Values)}.";
        }).FirstOrDefault(fault => fault is not null);
    }).VerifySeeded(60);

    [Fact]
    public void A_walk_has_no_broken_rule_just_where_the_checker_finds_none() => SmallModel.ForAll((small, seed) =>
    {
        var (graph, walk) = Compile(small.Model, seed);
        var rules = small.Model.Snapshot() with { Objectives = [] };
        for (var step = 0; step < 60; step++)
        {
            if (walk.BrokenCount == 0 != Checker.Accept(rules, [.. graph.ModelValues]) is not null)
            {
                return $"{walk.BrokenCount} rules are broken at {string.Join(",", graph.ModelValues)}.";
            }

            (walk.BrokenCount == 0 ? walk.Kick : (Action)walk.Step)();
        }

        return null;
    }).VerifySeeded(100);

    [Fact]
    public void Only_the_variables_that_no_equation_computes_are_free()
    {
        var model = new Model();
        var (total, isLarge) = (model.NewIntVar("total", 0, 30), model.NewBoolVar("isLarge"));
        var (x, y, size) = (model.NewIntVar("x", 0, 9), model.NewIntVar("y", 0, 9), model.NewIntVar("size", 0, 9));
        model.Add(total == x + y + isLarge);
        model.Add(isLarge == (size >= 5).AsExpr());
        model.Add(size == Expr.Max(x, y));
        var (graph, walk) = Compile(model, 0);

        walk.Jump(FreeGates(graph).Select(gate => (gate, 6L)));

        Assert.Equal(["x", "y"], FreeGates(graph).Select(gate => graph.GateAt(gate).Variable.Name));
        Assert.Equal([0, 13, 1, 6, 6, 6], graph.ModelValues);
    }

    /// <summary>Clause learning is lost on large random formulas, which local search finds easy.</summary>
    [Fact]
    public void It_solves_a_random_formula_that_the_tree_search_does_not()
    {
        var (model, random) = (new Model(), new Random(1));
        var flags = Enumerable.Range(0, 1000).Select(i => model.NewBoolVar($"b{i}")).ToArray();
        for (var clause = 0; clause < 3850; clause++)
        {
            model.Add(Constraint.Any(
                random.GetItems(flags, 3).Select(flag => (Constraint)(random.Next(2) == 0 ? flag : !flag))));
        }

        var result = model.Solve(new() { Workers = 1, WorkLimit = 100_000_000 });

        Assert.NotNull(result.Best);
        Assert.Equal("violation search", result.Statistics.Strategies.Single(strategy => strategy.Solutions > 0).Name);
    }

    static (InvariantGraph Graph, ViolationWalk Walk) Compile(Model model, int seed)
    {
        var compiler = new GraphCompiler(model.Snapshot().ReadStructure(new()));
        return (compiler.Graph, new(compiler.Graph, compiler.Rules, seed));
    }

    static IEnumerable<int> FreeGates(InvariantGraph graph) => Enumerable.Range(0, graph.Count)
        .Where(gate => graph.GateAt(gate) is { Operation: Operation.Free, Variable: not null });
}
