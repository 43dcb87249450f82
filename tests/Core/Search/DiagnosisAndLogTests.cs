namespace CpEngine.Tests;

public class DiagnosisAndLogTests
{
    static readonly SolveOptions OneWorker = new() { Workers = 1 };

    static (Model Model, IntervalVar[] Tasks) Saw(params int[] lengths)
    {
        var model = new Model();
        IntervalVar[] tasks = [.. lengths.Select(length => model.NewInterval($"cut {length}", length))];
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Sum(tasks.Select(task => task.End)));
        return (model, tasks);
    }

    [Fact]
    public void A_diagnosis_tells_feasible_from_infeasible_and_from_stopped()
    {
        var (model, tasks) = Saw(2, 3);

        var feasible = model.Diagnose(OneWorker);
        var stopped = model.Diagnose(OneWorker with { TimeLimit = TimeSpan.Zero });
        var infeasible = model.Diagnose(OneWorker with { Assumptions = [tasks[0].End <= 1] });

        Assert.Equal((SolveStatus.Feasible, null), (feasible.Status, feasible.Conflict));
        Assert.Empty(model.Check(feasible.Solution));
        Assert.Equal("Unknown (TimeLimit)", stopped.ToString());
        Assert.Equal((SolveStatus.Infeasible, 2), (infeasible.Status, infeasible.Conflict.Members.Count));
    }

    [Fact]
    public void A_solution_starts_a_rebuilt_model_by_name()
    {
        var best = Saw(2, 3, 4).Model.Solve(OneWorker).Best;
        var (same, _) = Saw(4, 3, 2);
        var (changed, tasks) = Saw(9, 3);

        var result = same.Solve(OneWorker with { Start = best.ToAssignment(same), TimeLimit = TimeSpan.Zero });
        var partial = best.ToAssignment(changed);

        Assert.Equal(2 + 5 + 9, result.Objectives[0].Value);
        Assert.Equal((null, 2), (partial[tasks[0].Start], partial[tasks[1].Start]));
    }

    [Fact]
    public void Absences_lengths_and_repeated_names_carry_over()
    {
        var old = new Model();
        old.Add(!old.NewOptionalInterval("skip", 1).Presence);
        old.NewInterval("bake", 5, release: 2, deadline: 7);
        old.NewIntVar("x", 1, 1);
        old.NewIntVar("x", 2, 2);
        var best = old.Solve(OneWorker).Best;
        old.NewInterval("later", 1);
        var model = new Model();
        var (first, second) = (model.NewIntVar("x", 0, 9), model.NewIntVar("x", 0, 9));
        var (skip, bake, later) =
            (model.NewOptionalInterval("skip", 1), model.NewElasticInterval("bake"), model.NewInterval("later", 1));

        var start = best.ToAssignment(model);

        IntVar[] variables = [first, second, skip.Presence, bake.End, later.Start];
        Assert.Equal([1, 2, 0, 7, null], variables.Select(variable => start[variable]));
    }

    [Fact]
    public void A_search_log_has_a_readable_line_for_each_report()
    {
        var log = new StringWriter();

        Saw(2, 3).Model.Solve(OneWorker with { Progress = new SearchLog(log) });

        Assert.Matches(@"\d\.\d{3} s  solution  best 7, bound \d, gap \d+\.\d%  \(\w", log.ToString());
    }

    [Fact]
    public void A_summary_gives_the_size_and_the_structure_that_was_found()
    {
        var (model, tasks) = Saw(2, 3, 4);
        model.AddCumulative(tasks, [1, 1, 1], 2);
        model.Add(tasks[0].End <= tasks[1].Start);
        model.AddAllDifferent(tasks.Select(task => task.End));

        var summary = model.Summarize();

        Assert.Equal((3, 3, 4), (summary.VariableCount, summary.IntervalCount, summary.ConstraintCount));
        Assert.Equal(
            [
                "size: 3 variables, 3 intervals, 4 constraints, 1 objective",
                "resources: 1 machine (up to 3 tasks), 1 cumulative (up to 3 tasks)",
                "rules: 1 difference",
                "left to propagation: 1 AllDifferent",
            ],
            summary.ToString().Split(Environment.NewLine));
    }
}
