using CpEngine.Improving;

namespace CpEngine.Tests.Search.Improving;

public class ImproverTests
{
    public static TheoryData<Rules> SingleRules => [.. Enum.GetValues<Rules>(), Rules.Modes | Rules.Budget];

    /// <summary>The shapes that have a search of their own.</summary>
    public static TheoryData<Rules> Routes =>
    [
        .. from shape in (Rules[])
               [Rules.SameOrder, Rules.OneRoute | Rules.NoWait, Rules.OneRoute | Rules.Holds, Rules.Holds]
           from setups in new[] { Rules.None, Rules.Setups }
           select shape | setups | Rules.Makespan,
    ];

    [Theory]
    [MemberData(nameof(SingleRules))]
    [MemberData(nameof(Routes))]
    public void Each_plan_is_a_solution_at_the_cost_that_it_claims(Rules rules) =>
        Assert.NotEmpty(CheckedCosts(new Factory(rules, orders: 8, seed: 1).Model, work: 400_000));

    [Theory]
    [MemberData(nameof(SingleRules))]
    [MemberData(nameof(Routes))]
    public void A_solve_gets_its_first_schedule_without_the_engine(Rules rules)
    {
        var model = new Factory(rules | Rules.Makespan, orders: 30, seed: 1).Model;
        var result = model.Solve(new() { Workers = 1, SolutionLimit = 1 });
        Assert.NotNull(result.Best);
        Assert.Equal(0, result.Statistics.Decisions);
    }

    [Fact]
    public void Plans_are_solutions_under_any_mix_of_rules()
    {
        var random = new Random(1);
        for (var seed = 0; seed < 60; seed++)
        {
            var rules = (Rules)(random.Next(1 << 17) & random.Next(1 << 17));
            rules &= rules.HasFlag(Rules.Shifts) ? ~Rules.NoWait : ~Rules.None;
            var costs = CheckedCosts(new Factory(rules, orders: 6, seed).Model, work: 150_000);
            Assert.True(costs.Count > 0, $"No plan for {rules}, seed {seed}.");
        }
    }

    [Theory]
    [InlineData(Rules.None)]
    [InlineData(Rules.Modes | Rules.Setups | Rules.Pauses)]
    [InlineData(Rules.Crew | Rules.Stock | Rules.Optional)]
    [InlineData(Rules.Holds | Rules.Makespan)]
    [InlineData(Rules.SameOrder | Rules.Setups | Rules.Makespan)]
    [InlineData(Rules.OneRoute | Rules.NoWait | Rules.Makespan)]
    public void It_reaches_the_optimum_of_a_small_factory(Rules rules)
    {
        var model = new Factory(rules, orders: 5, seed: 2).Model;
        var proved = model.Solve(new() { Workers = 1 });
        Assert.Equal(SolveStatus.Optimal, proved.Status);
        Assert.Equal(proved.Objectives[0].Value, CheckedCosts(model, work: 1_500_000)[^1]);
    }

    [Fact]
    public void A_solution_from_elsewhere_is_adopted_at_its_cost()
    {
        var rules = Rules.Modes | Rules.SetupCosts | Rules.Optional | Rules.Earliness | Rules.Crew | Rules.Stock;
        var model = new Factory(rules, orders: 5, seed: 3).Model;
        var result = model.Solve(new() { Workers = 1, WorkLimit = 2_000_000 });
        var (system, translator) = SystemReader.Read(model.Snapshot().ReadStructure(new()))!.Value;
        var (improver, plan) = (new Improver(system, new(system, 0, _ => 0), seed: 1), new Plan(system));
        translator.Read(result.Best!, system, plan);
        improver.Adopt(plan);
        Assert.Equal(new(0, result.Objectives[0].Value!.Value), improver.Best.Merit);
    }

    /// <summary>Its assertions say whether sorting the list by time has changed a machine's order.</summary>
    [Fact]
    public void Negative_lags_leave_the_sequences_as_they_are()
    {
        var (model, random) = (new Model(), new Random(1));
        var tasks = Enumerable.Range(0, 12).Select(i => model.NewInterval("task", 2 * (1 + (i % 3)))).ToArray();
        var setups = tasks.Select(_ => tasks.Select(_ => 5L * random.Next(2)).ToArray()).ToArray();
        model.AddNoOverlapWithSetups(tasks, SetupTimes.ByMatrix(setups, SetupScope.NextTask));
        Array.ForEach(tasks[..6], task => model.Add(model.NewInterval("late", 1, 30).Start - 30 <= task.Start));
        model.Minimize(Expr.Sum(tasks.Select(task => random.Next(1, 9) * task.End)));
        Assert.NotEmpty(CheckedCosts(model, work: 500_000));
    }

    [Fact]
    public void A_capacity_is_lowered_until_the_tasks_are_packed()
    {
        var model = new Model();
        var capacity = model.NewIntVar("capacity", 0, 200);
        var tasks = Enumerable.Range(0, 200).Select(i => model.NewInterval("task", 4 + (2 * (i % 2)), deadline: 100));
        model.AddCumulative([.. tasks.Select(task => (task, (IntVar)1))], capacity);
        model.Minimize(capacity);
        Assert.Equal(10, CheckedCosts(model, work: 1_000_000)[^1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Successors_that_are_written_out_are_grouped_by_family(bool hasMachine)
    {
        const int Count = 24, Families = 4;
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(0, Count).Select(i => model.NewInterval("task", 1 + (i % 5)))];
        IntVar[] next = [.. Enumerable.Range(0, Count + 1).Select(_ => model.NewIntVar("next", 0, Count))];
        model.AddCircuit(next);
        if (hasMachine)
        {
            model.AddNoOverlap(tasks);
        }

        foreach (var (i, j) in from i in Enumerable.Range(0, Count) from j in Enumerable.Range(0, Count) select (i, j))
        {
            model.Add(i == j ? next[i] != i : (next[i] == j).Implies(tasks[i].End + Setup(i, j) <= tasks[j].Start));
        }

        model.Minimize(Expr.Sum(next.Select((to, i) => Expr.Element(next.Select((_, j) => Setup(i, j)), to))));
        Assert.Equal(10 * (Families - 1), CheckedCosts(model, work: 100_000)[^1]);

        static long Setup(int i, int j) => i == Count || j == Count || i % Families == j % Families ? 0 : 10;
    }

    [Fact]
    public void A_length_that_is_an_element_of_the_start_waits_for_the_quick_hours()
    {
        var model = new Model();
        long[] lengths = [.. Enumerable.Range(0, 100).Select(time => time is >= 5 and < 20 ? 2L : 30)];
        IntervalVar[] tasks =
            [.. Enumerable.Range(0, 6).Select(_ => model.NewElasticInterval("task", 1, 30, deadline: 100))];
        Array.ForEach(tasks, task => model.Add(task.Length == Expr.Element(lengths, task.Start)));
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Max(tasks.Select(task => (Expr)task.End)));
        Assert.Equal(5 + (6 * 2), CheckedCosts(model, work: 300_000)[^1]);
    }

    [Fact]
    public void Crews_and_lengths_are_chosen_together()
    {
        var model = new Model();
        (IntervalVar Task, IntVar Crew)[] uses =
            [.. Enumerable.Range(0, 6)
                .Select(_ => (model.NewElasticInterval("task", 1, 12), model.NewIntVar("crew", 1, 4)))];
        Array.ForEach(uses, use => model.Add(use.Task.Length * use.Crew >= 12));
        model.AddCumulative(uses, 8);
        model.Minimize(Expr.Max(uses.Select(use => (Expr)use.Task.End)));
        Assert.Equal(6 * 12 / 8, CheckedCosts(model, work: 1_000_000)[^1]);
    }

    [Fact]
    public void A_tank_between_two_machines_is_filled_and_drawn_in_turn()
    {
        var model = new Model();
        IntervalVar[] fills = [.. Enumerable.Range(0, 50).Select(i => model.NewInterval("fill", 2 + (i % 7)))];
        IntervalVar[] draws = [.. Enumerable.Range(0, 50).Select(i => model.NewInterval("draw", 2 + (i % 5)))];
        model.AddNoOverlap(fills);
        model.AddNoOverlap(draws);
        model.AddReservoir(
            [.. fills.Select(task => (task.End, 3L)), .. draws.Select(task => (task.Start, -3L))], max: 7);
        model.Minimize(Expr.Max(draws.Select(task => (Expr)task.End)));
        Assert.NotEmpty(CheckedCosts(model, work: 1));
    }

    [Fact]
    public void Variables_for_lateness_get_their_values()
    {
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(0, 6).Select(i => model.NewInterval("task", 1 + i))];
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Sum(tasks.Select(Cost)));
        Assert.Equal(model.Solve(new() { Workers = 1 }).Objectives[0].Value, CheckedCosts(model, work: 200_000)[^1]);

        Expr Cost(IntervalVar task, int i)
        {
            var (isLate, lateness) = (model.NewBoolVar("late"), model.NewIntVar("lateness", 0, 100));
            model.Add((!isLate).Implies(task.End <= 12 - i));
            model.Add(lateness >= task.End - (12 - i));
            return (5 * isLate) + lateness;
        }
    }

    /// <summary>The costs of the improver's valid plans, each of which is held against the model.</summary>
    internal static List<long> CheckedCosts(Model model, long work)
    {
        var snapshot = model.Snapshot();
        var (system, translator) = SystemReader.Read(snapshot.ReadStructure(new()))!.Value;
        var (improver, costs) = (new Improver(system, new(system, 0, _ => 0), seed: 1), new List<long>());
        while (work > 0)
        {
            work -= improver.Step();
            improver.Collect();
            if (improver.Best.Merit is { Excess: 0, Cost: var cost } && (costs.Count == 0 || cost < costs[^1]))
            {
                var values = translator.AllValues(improver.Best.Plan);
                Assert.Empty(Checker.Violations(snapshot, values).Select(violation => violation.ToString()));
                var goal = snapshot.Objectives[0];
                Assert.Equal(cost, goal.Orient(new Solution(model, values)[goal.Expression]));
                costs.Add(cost);
            }
        }

        return costs;
    }
}
