using CpEngine.Kernel;
using CpEngine.LocalSearch;

namespace CpEngine.Tests.Search.LocalSearch;

public class ExtractionTests
{
    static readonly (int Machine, int Length)[][] Routes = RandomNetworks.RandomJobs(1, jobs: 6, machines: 4);

    public static TheoryData<Wording> Wordings => [.. Enum.GetValues<Wording>()];

    [Theory]
    [MemberData(nameof(Wordings))]
    public void A_job_shop_gives_the_same_network_however_it_is_written(Wording wording)
    {
        var model = ShopModels.JobShop(Routes, wording).Model;
        var found = Extract(model);
        var plain = RandomNetworks.JobShop(Routes, 4);
        Assert.Equal((24, 4, 18), (found.Network.TaskCount, found.Network.MachineCount, found.Network.Successors.ItemCount));
        long bound = LowerBounds.Makespan(plain);
        Assert.Equal(wording == Wording.NegatedObjective ? (3 * bound) - 7 : bound, found.CostBound());

        var best = Improve(found.Network);
        Assert.Equal(Improve(plain).Score, best.Score);
        if (wording != Wording.OrderBooleans)
        {
            AssertSolves(model, found, best);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Weighted_tardiness_on_one_machine_suits_dynasearch(bool withVariables)
    {
        var model = new Model();
        IntervalVar[] tasks = [.. Enumerable.Range(0, 6).Select(i => model.NewInterval("task", 1 + (i * 5 % 7)))];
        model.AddNoOverlap(tasks);
        Expr Cost(IntervalVar task, int i)
        {
            if (!withVariables)
            {
                return (1 + i) * Expr.Max(0, task.End - (2 * i));
            }

            var (late, cost) = (model.NewIntVar("late", 0, 1000), model.NewIntVar("cost", 0, 9000));
            model.Add((late >= task.End - (2 * i)) & (cost == (1 + i) * late));
            return cost;
        }

        var total = model.NewIntVar("total", 0, 100_000);
        model.Add(total >= Expr.Sum(tasks.Select(Cost)));
        model.Minimize(total);

        var found = Extract(model);
        Assert.True(Dynasearch.Suits(found.Network));
        var best = Improve(found.Network);
        Assert.Equal(model.Solve(new() { Learning = false }).Best![total], AssertSolves(model, found, best)[total]);
    }

    [Fact]
    public void A_penalty_on_the_last_of_several_tasks_and_two_on_one_task_become_milestones()
    {
        var model = new Model();
        IntervalVar a = model.NewInterval("a", 3), b = model.NewInterval("b", 4), c = model.NewInterval("c", 2);
        model.AddNoOverlap([a, b, c]);
        var cost = (5 * Expr.Max(a.End, b.End)) + c.End + (9 * Expr.Max(0, c.End - 6));
        model.Minimize(cost);

        var found = Extract(model);
        Assert.Equal(5, found.Network.TaskCount);
        Assert.Equal(47, AssertSolves(model, found, Improve(found.Network))[cost]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Options_become_modes_with_or_without_an_alternative(bool withAlternative)
    {
        var model = new Model();
        List<IntervalVar>[] machines = [[], [], [], []];
        var ends = new List<Expr>();
        foreach (var route in Routes)
        {
            Expr ready = 0;
            foreach (var (machine, length) in route)
            {
                var task = model.NewElasticInterval("task");
                IntervalVar[] options = [.. Enumerable.Range(0, 2)
                    .Select(i => model.NewIntervalAt("option", task.Start, length + (9 * i), model.NewBoolVar("on")))];
                if (withAlternative)
                {
                    model.AddAlternative(task, options);
                }
                else
                {
                    model.Add((Expr.Sum(options.Select(o => o.Presence)) == 1) & Constraint.All(options.Select(o => o.End == task.End)));
                }

                machines[machine].Add(options[0]);
                machines[(machine + 1) % 4].Add(options[1]);
                model.Add(ready <= task.Start);
                ready = task.Start + task.Length;
            }

            ends.Add(ready);
        }

        Array.ForEach(machines, tasks =>
            model.Add(new NoOverlapWithSetups(tasks, SetupTimes.ByFamily(tasks.Select((_, i) => i % 2), [3, 8]))));
        var makespan = model.NewIntVar("makespan", 0, 10_000);
        ends.ForEach(end => model.Add(end <= makespan));
        model.Minimize(makespan);

        var found = Extract(model);
        Assert.Equal((24, 48, 18), (found.Network.TaskCount, found.Network.Modes.Length, found.Network.Successors.ItemCount));
        Assert.Equal(withAlternative, found.CostBound() is not null);
        var best = Improve(found.Network);
        Assert.Equal(best.Score.Cost, AssertSolves(model, found, best)[makespan]);
    }

    [Fact]
    public void A_choice_of_machine_and_one_of_worker_combine_and_their_costs_count()
    {
        var model = new Model();
        List<IntervalVar>[] resources = [[], [], [], []];
        Expr cost = 0;
        for (int i = 0; i < 5; i++)
        {
            var task = model.NewInterval("task", 2 + i);
            Array.ForEach(resources, options => options.Add(model.NewOptionalInterval("option", 2 + i)));
            model.AddAlternative(task, [resources[0][^1], resources[1][^1]]);
            model.AddAlternative(task, [resources[2][^1], resources[3][^1]]);
            cost += task.End + (4 * resources[3][^1].Presence);
        }

        Array.ForEach(resources, options => model.AddNoOverlap(options));
        model.Minimize(cost);

        var found = Extract(model);
        Assert.Equal(20, found.Network.Modes.Length);
        var best = Improve(found.Network);
        Assert.Equal(best.Score.Cost, AssertSolves(model, found, best)[cost]);
    }

    [Fact]
    public void Fixed_tasks_and_a_capacity_that_changes_are_respected()
    {
        var (model, jobs) = ShopModels.JobShop(Routes, Wording.Intervals);
        var maintenance = model.NewIntervalAt("maintenance", 100, 50);
        model.AddNoOverlap([maintenance, .. jobs.Select(job => job[1])]);
        model.AddCumulative(jobs.SelectMany(job => job), Enumerable.Repeat(1L, 24), StepFunction.Of((10, 2), (200, 1), (260, 3)));
        var found = Extract(model);
        AssertSolves(model, found, Improve(found.Network));
    }

    [Theory]
    [InlineData(Wording.Intervals)]
    [InlineData(Wording.ReifiedDisjunctions)]
    public void Commitments_to_a_solution_make_unknown_rules_hold_and_leave_machines_free(Wording wording)
    {
        var (model, jobs) = ShopModels.JobShop(Routes, wording);
        var extra = model.NewOptionalInterval("extra", 40);
        model.AddNoOverlap([extra, jobs[0][0], jobs[1][0]]);
        model.Add(extra.Presence | (jobs[0][0].Start >= 900));
        model.Add(model.NewBoolVar("late", jobs[2][0].Start >= 150) | ((jobs[3][0].Start >= 160) & (jobs[4][0].Start >= 170)));
        model.Add(jobs[5][0].Start + jobs[1][0].Start >= 200);
        var guide = model.Solve(new() { Search = CpEngine.Search.Sequence(), SolutionLimit = 1 }).Best!;

        var found = new NetworkSource(model.Snapshot(), new()).Committed(0, guide, new(1))!;
        Assert.Equal(18, found.Network.Successors.ItemCount);
        Assert.Null(found.CostBound());
        var cost = model.Objectives[0].Expression;
        Assert.InRange(AssertSolves(model, found, Improve(found.Network))[cost], 0, guide[cost]);
    }

    [Fact]
    public void A_constraint_in_which_an_optional_interval_cancels_out_says_nothing_certain()
    {
        var model = new Model();
        IntervalVar a = model.NewInterval("a", 3), b = model.NewInterval("b", 4), maybe = model.NewOptionalInterval("maybe", 1);
        model.AddNoOverlap([a, b]);
        model.Add(a.Start + maybe.Start - maybe.Start >= 50);
        model.Minimize(Expr.Max(a.End, b.End));
        Assert.Equal(7, Extract(model).CostBound());
    }

    [Fact]
    public void A_model_without_resources_has_no_network()
    {
        var model = new Model();
        model.Add(model.NewInterval("a", 3).End <= model.NewInterval("b", 4).Start);
        model.AddNoOverlap([]);
        Assert.Null(Extract(model));
    }

    internal static ModelNetwork Extract(Model model) => new NetworkSource(model.Snapshot(), new StopSignal()).Relaxed(0, null)!;

    internal static Timetable Improve(TaskNetwork network)
    {
        var search = new NetworkSearch(network, seed: 1);
        for (int step = 0; step < 3000; step++)
        {
            search.Step();
        }

        return search.Best;
    }

    /// <summary>The timetable gives a solution with no help from the engine, and that solution gives the timetable back.</summary>
    internal static Solution AssertSolves(Model model, ModelNetwork found, Timetable timetable)
    {
        long[] values = found.Translator.Complete(found.Network, timetable);
        Assert.Empty(Checker.Violations(model.Snapshot(), values));
        var solution = Checker.Accept(model.Snapshot(), values)!;
        var read = new Timetable(found.Network.TaskCount);
        found.Translator.Read(solution, found.Network, read);
        Assert.Equal(timetable.Mode, read.Mode);
        Assert.Equal(timetable.End, read.End);
        return solution;
    }
}
