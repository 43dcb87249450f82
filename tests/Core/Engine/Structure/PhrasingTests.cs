using CpEngine.Excerpts;
using CpEngine.Projects;
using CpEngine.Propagators.MachineLoads;
using CpEngine.Sublimation;
using CpEngine.Tests.Search.Improving;
using CpEngine.Tests.Search.LocalSearch;
using CpEngine.Tree;

namespace CpEngine.Tests.Describing;

/// <summary>How a rule is phrased does not change what the strategies find.</summary>
public class PhrasingTests
{
    static readonly string[] Machines = ["no-overlap", "setups", "cumulative", "pairs", "described"];
    static readonly string[] Costs = ["expression", "variables", "copies", "negated", "described"];

    public static TheoryData<Phrasing> All => [.. Enum.GetValues<Phrasing>()];

    [Theory]
    [MemberData(nameof(All))]
    public void A_sum_on_a_machine_gets_the_same_network_and_both_relaxations(Phrasing phrasing)
    {
        var expected = Findings(Phrasing.OneByOne, Machines[0], Costs[0]);
        Assert.InRange(expected.PricedBound, expected.Optimum / 2, expected.Optimum);
        Assert.Equal(expected.Optimum, expected.LocalOptimum);

        foreach (var (machine, cost) in Machines.SelectMany(_ => Costs, (machine, cost) => (machine, cost)))
        {
            Assert.Equal((machine, cost, expected), (machine, cost, Findings(phrasing, machine, cost)));
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_project_gets_the_same_tree_and_the_same_exclusions(Phrasing phrasing)
    {
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(0, 5).Select(i => model.NewInterval($"t{i}", 2, deadline: 50))];
        var makespan = model.NewIntVar("makespan", 0, 50);
        (int, int)[] clashes = [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];
        model.Add(
            phrasing,
            [
                tasks[0].End <= tasks[1].Start,
                tasks[4].Start > 2,
                .. tasks.Select(task => task.End <= makespan),
                .. clashes.Select(pair => new Cumulative([(tasks[pair.Item1], 3), (tasks[pair.Item2], 2)], 4)),
            ]);
        model.Maximize(10 - (3 * makespan));

        var found = ProjectRelaxation.Find(model.Snapshot().ReadStructure(new()));
        var tree = new PrecedenceTree(found.Project, SmallProject.MaxValue);
        tree.Search(int.MaxValue);
        Assert.Equal((3, 14), (found.Project.Releases.Max(), found.CostOf(tree.Bound)));

        model.Add(makespan <= 7);
        Assert.False(WorkerModel.Build(model.Snapshot(), new()).State.Propagate());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Choices_among_machines_give_modes_loads_and_whole_tasks_to_free(Phrasing phrasing)
    {
        foreach (var machine in Machines.Except(["pairs"]))
        {
            var model = new Model();
            IntervalVar[] tasks = [.. Enumerable.Range(0, 7).Select(i => model.NewElasticInterval($"t{i}"))];
            IntervalVar[][] on = [.. Enumerable.Range(0, 2)
                .Select(m => tasks.Select(task => model.NewOptionalInterval($"{task} on {m}", 3 + m)).ToArray())];
            var choices = tasks.Select((task, i) => new Alternative(task, [on[0][i], on[1][i]]));
            model.Add(phrasing, [.. choices, Machine(machine, on[0]), Machine(machine, on[1])]);
            model.Minimize(Expr.Max(tasks.Select(task => task.End)));

            var worker = WorkerModel.Build(model.Snapshot(), new());
            Assert.True(worker.State.Propagate());
            var selection = new Selection(worker.Model.ReadStructure(new()));
            selection.Clear();
            selection.Add(tasks[0]);

            Assert.Equal(14, ExtractionTests.Extract(model).Network.Modes.Length);
            Assert.Equal(2, Workload.Find(worker.Setup).MachineCount);
            Assert.True(selection.Contains(on[0][0]) && selection.Contains(on[1][0]) && !selection.Contains(tasks[1]));
        }
    }

    [Theory]
    [InlineData("scaled")]
    [InlineData("fixed lag")]
    [InlineData("variable lag")]
    [InlineData("named wait")]
    [InlineData("length by comparison")]
    [InlineData("length by difference")]
    [InlineData("demand by comparison")]
    public void A_number_may_come_through_a_variable(string phrasing)
    {
        var (expected, found) = (LocalResult("plain"), LocalResult(phrasing));

        Assert.NotNull(expected.Bound);
        Assert.Equal(expected, found);

        static (long Value, long? Bound) LocalResult(string phrasing)
        {
            var model = Shop(phrasing);
            var network = ExtractionTests.Extract(model);
            var solution = ExtractionTests.AssertSolves(model, network, ExtractionTests.Improve(network.Network));
            return (solution[model.Objectives[0].Expression], network.CostBound());
        }
    }

    /// <summary>Four jobs on two machines, with a wait of at least 2 between the steps of each.</summary>
    static Model Shop(string phrasing)
    {
        var model = new Model();
        IntervalVar[][] jobs = [.. Enumerable.Range(0, 4).Select(job => new[] { Step(1 + job), Step(6 - job) })];
        foreach (var (end, start) in jobs.Select(job => (job[0].End, job[1].Start)))
        {
            model.Add(phrasing switch
            {
                "scaled" => (60 * end) + 61 <= 60 * start,
                "fixed lag" => end + model.NewIntVar("lag", 2, 2) <= start,
                "variable lag" => end + model.NewIntVar("lag", 2, 5) <= start,
                "named wait" => model.NewIntVar("wait", 2, 99) == start - end,
                _ => end + 2 <= start,
            });
        }

        for (var machine = 0; machine < 2; machine++)
        {
            model.Add(new Cumulative([.. jobs.Select((job, i) => (job[(i + machine) % 2], Demand()))], 1));
        }

        model.Minimize(Expr.Max(jobs.Select(job => job[1].End)));
        return model;

        IntervalVar Step(int length)
        {
            var isElastic = phrasing.StartsWith("length", StringComparison.Ordinal);
            var task = isElastic ? model.NewElasticInterval("step") : model.NewInterval("step", length);
            model.Add(phrasing == "length by difference" ? task.End == task.Start + length : task.Length == length);
            return task;
        }

        IntVar Demand()
        {
            var demand = phrasing == "demand by comparison" ? model.NewIntVar("demand", 0, 1) : 1;
            model.Add(demand == 1);
            return demand;
        }
    }

    static (long Optimum, long LocalOptimum, long PricedBound, int Groups) Findings(
        Phrasing phrasing, string machine, string wording)
    {
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(0, 6).Select(i => model.NewInterval($"t{i}", 1 + (i * 5 % 7)))];
        List<Constraint> rules = [Machine(machine, tasks), tasks[5].Start >= 2];
        var cost = Cost(model, wording, tasks, rules);
        model.Add(phrasing, rules);
        (wording == "negated" ? () => model.Maximize(-cost) : (Action)(() => model.Minimize(cost)))();

        var structure = model.Snapshot().ReadStructure(new());
        var relaxation = MachineRelaxation.Find(structure, model.Objectives[0]);
        var solver = new SublimationSolver(relaxation.Problem, [.. Enumerable.Range(0, tasks.Length)], () => { });
        _ = solver.Run().Sum();
        var worker = WorkerModel.Build(structure.Model, new());
        Assert.True(worker.State.Propagate());
        var found = ExtractionTests.Extract(model);
        ExtractionTests.AssertSolves(model, found, ExtractionTests.Improve(found.Network));
        var local = ImproverTests.CheckedCosts(model, work: 30_000)[^1];
        var propagated = worker.Setup.Min(worker.Costs[0]);
        return (relaxation.Constant + solver.Bound, local, propagated, structure.Incidence.ResourceCount);
    }

    static Constraint Machine(string kind, IntervalVar[] tasks) => kind switch
    {
        "no-overlap" => new NoOverlap(tasks),
        "setups" => new NoOverlapWithSetups(tasks, SetupTimes.ByFamily(tasks.Select(_ => 0), [5])),
        "cumulative" => new Cumulative(tasks.Select(task => (task, (IntVar)2)), 3),
        "pairs" => Constraint.All(
            tasks.SelectMany((a, i) => tasks.Take(i).Select(b => (a.End <= b.Start) | !(b.End > a.Start)))),
        _ => new Described(new NoOverlap(tasks), words => words.Sequence(tasks), isComplete: true),
    };

    /// <summary>A weighted tardiness, and the rules that its variables need.</summary>
    static Expr Cost(Model model, string wording, IntervalVar[] tasks, List<Constraint> rules)
    {
        var sum = Expr.Sum(tasks.Select((task, i) => (1 + i) * Expr.Max(0, task.End - (2 * i))));
        if (wording is "expression" or "negated")
        {
            return sum;
        }

        var total = model.NewIntVar("total", 0, 100_000);
        if (wording == "described")
        {
            rules.Add(new Described(total == sum, words => words.Cost(total, sum)));
            return total;
        }

        var late = Array.ConvertAll(tasks, task => model.NewIntVar($"{task} late", 0, 1000));
        rules.AddRange(tasks.Select((task, i) => late[i] >= task.End - (2 * i)));
        rules.Add(total == Expr.Sum(late.Select((each, i) => (1 + i) * each)));
        for (var copies = wording == "copies" ? 2 : 0; copies > 0; copies--)
        {
            var copy = model.NewIntVar("copy", 0, 100_000);
            rules.Add(copies == 1 ? copy >= total : copy == total);
            total = copy;
        }

        return total;
    }
}
