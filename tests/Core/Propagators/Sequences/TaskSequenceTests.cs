namespace CpEngine.Tests.Propagators;

public class TaskSequenceTests
{
    static readonly SolveOptions OneWorker = new() { Workers = 1 };

    [Fact]
    public void The_words_read_the_order_and_pass_over_absent_and_empty_tasks()
    {
        var model = new Model();
        var (a, b, empty) = (model.NewInterval("a", 2), model.NewInterval("b", 3), model.NewInterval("empty", 0));
        var absent = model.NewOptionalInterval("absent", 1);
        var setups = SetupTimes.ByFamily([0, 1, 1, 0], [4, 7]).WithFirst([1, 2]);
        var machine = model.AddSequence([a, b, empty, absent], setups);
        IntVar[] words =
        [
            .. machine.Tasks.Select(machine.Next), .. machine.Tasks.Select(machine.Previous),
            .. machine.Tasks.Select(machine.Position), machine.First(), machine.Last(), machine.TotalSetupTime(),
            machine.SetupCost([0, 1, 0, 0], [[0, 10], [20, 0]], firstCosts: [100, 200]),
        ];
        model.Add(!absent.Presence);
        model.Add(machine.Next(b) == machine.IndexOf(a));
        model.Minimize(a.End);

        var best = model.Solve(OneWorker).Best!;

        Assert.Equal([4, 0, 2, 3, 1, 4, 2, 3, 1, 0, -1, -1, 1, 0, 6, 220], words.Select(word => best[word]));
        Assert.Equal([b, a], machine.OrderIn(best));
        Assert.Equal(11, best[a.End]);
    }

    [Fact]
    public void An_empty_machine_has_no_first_task_and_no_cost()
    {
        var model = new Model();
        var machine = model.AddSequence([model.NewOptionalInterval("task", 1)]);
        var (first, cost) = (machine.First(), machine.SetupCost([0], [[0]], [5]));
        model.Minimize(cost);

        var best = model.Solve(OneWorker).Best!;

        Assert.Equal((machine.None, 0), (best[first], best[cost]));
    }

    [Fact]
    public void A_setup_is_work_that_needs_open_time()
    {
        var (model, shift) = (new Model(), WorkCalendar.Repeating(24, [(8, 16)]));
        IntervalVar[] jobs = [model.NewPausingInterval("a", 8, shift), model.NewPausingInterval("b", 8, shift)];
        model.AddSequence(jobs, SetupTimes.ByFamily([0, 1], [4, 4])).AddSetupTasks(shift);
        var end = Expr.Max(jobs.Select(job => job.End));
        model.Minimize(end);

        var result = model.Solve(OneWorker);

        Assert.Equal((SolveStatus.Optimal, 60), (result.Status, result.Best[end]));
    }

    [Fact]
    public void One_crew_sets_up_two_machines_in_turn_and_may_do_so_early()
    {
        var model = new Model();
        IntervalVar[] tasks = [model.NewInterval("a", 1, release: 6), model.NewInterval("b", 1, release: 6)];
        var setups = SetupTimes.ByFamily([0], [0]).WithFirst([4]);
        model.AddNoOverlap([.. tasks.SelectMany(task => model.AddSequence([task], setups).AddSetupTasks())]);
        model.Minimize(tasks[0].End + tasks[1].End);

        var result = model.Solve(OneWorker);

        Assert.Equal((SolveStatus.Optimal, 7 + 9), (result.Status, result.Best[tasks[0].End + tasks[1].End]));
    }

    [Theory]
    [InlineData(false, 12)]
    [InlineData(true, 14)]
    public void The_same_order_forbids_overtaking(bool isShared, long makespan)
    {
        var model = new Model();
        long[][] lengths = [[1, 4], [4, 1], [4, 1], [1, 4]];
        var tasks = Array.ConvertAll(lengths, row => Array.ConvertAll(row, length => model.NewInterval("t", length)));
        var machines = Array.ConvertAll(tasks, own => model.AddSequence(own));
        foreach (var (before, after) in tasks.Zip(tasks.Skip(1)).SelectMany(pair => pair.First.Zip(pair.Second)))
        {
            model.Add(before.End <= after.Start);
        }

        model.AddSameOrder(isShared ? machines : []);
        var end = Expr.Max(tasks[^1].Select(task => task.End));
        model.Minimize(end);

        var result = model.Solve(OneWorker);

        Assert.Equal((SolveStatus.Optimal, makespan), (result.Status, result.Best[end]));
    }

    [Fact]
    public void The_least_setup_cost_is_that_of_the_best_order_and_choice()
    {
        foreach (var random in Effort.Seeds(6).Select(seed => new Random(seed)))
        {
            var (model, count) = (new Model(), random.Next(2, 7));
            int[] Numbers(int length, int limit) => [.. Enumerable.Range(0, length).Select(_ => random.Next(limit))];
            var (families, firsts, refusals) = (Numbers(count, 4), Numbers(4, 30), Numbers(count, 30));
            var costs = Array.ConvertAll(firsts, _ => Numbers(4, 20));
            var tasks = Array.ConvertAll(
                refusals, refusal => refusal < 15 ? model.NewOptionalInterval("t", 1) : model.NewInterval("t", 1));
            var cost = model.AddSequence(tasks).SetupCost(families, costs, firsts);
            model.Minimize(cost + Expr.Sum(tasks.Select((task, i) => refusals[i] * !task.Presence)));

            var result = model.Solve(OneWorker);

            var least = Least(null, [.. Enumerable.Range(0, count)]);
            Assert.Equal((SolveStatus.Optimal, least), (result.Status, result.Objectives[0].Value));

            long Least(int? last, int[] left) => left
                .Select(next => (last is { } task ? costs[families[task]] : firsts)[families[next]]
                    + Least(next, [.. left.Where(other => other != next)]))
                .Append(left.Sum(task => tasks[task].IsOptional ? refusals[task] : 1000L)).Min();
        }
    }

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    public void Each_family_but_one_must_be_entered(int count)
    {
        var model = new Model();
        var families = Enumerable.Range(0, count).Select(task => task % 4).ToArray();
        var tasks = Array.ConvertAll(
            families, family => model.NewInterval("t", 1, release: 1000 * family, 1000 * (family + 1)));
        var total = model.AddSequence(tasks, SetupTimes.ByFamily(families, [9, 2, 3, 4])).TotalSetupTime();
        model.Add(total < 2 + 3 + 4);

        var result = model.Solve(OneWorker);

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void A_machine_that_several_words_imply_is_read_once()
    {
        var model = new Model();
        var machine = model.AddSequence([model.NewInterval("a", 1), model.NewInterval("b", 1)]);
        _ = (machine.First(), machine.SetupCost([0, 0], [[1]]));

        var structure = model.Snapshot().ReadStructure(new());

        Assert.Equal(
            (1, 1, 2, 0),
            (structure.Resources.Count, structure.SetupCosts.Count, structure.Derived.Count, structure.Residue.Count));
    }

    [Fact]
    public void Bad_input_is_named()
    {
        var model = new Model();
        var (a, b) = (model.NewInterval("a", 1), model.NewInterval("b", 1, release: -1));
        var (saw, press) =
            (model.AddSequence([a], name: "saw"), model.AddSequence([a, b], SetupTimes.ByFamily([0, 0], [1]), "press"));

        Refuses("'a' is listed twice", () => model.AddSequence([a, a]));
        Refuses("'b' is no task of 'saw'", () => saw.Next(b));
        Refuses("'saw' has 1 tasks, but its costs are for 2", () => saw.SetupCost([0, 0], [[1]]));
        Refuses("from 0 to 0 is -1", () => saw.SetupCost([0], [[-1]]));
        Refuses("1 families, but 2 first setups", () => saw.SetupCost([0], [[1]], [1, 2]));
        Refuses("'saw' has 1 and 'press' has 2", () => model.AddSameOrder([saw, press]));
        Refuses("no setup times", () => saw.AddSetupTasks());
        Refuses("'b' may start before time 0", () => press.AddSetupTasks());

        static void Refuses(string message, Action action) =>
            Assert.Contains(message, Assert.ThrowsAny<SystemException>(action).Message, StringComparison.Ordinal);
    }
}
