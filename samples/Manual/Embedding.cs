using CpEngine;

namespace Manual;

static class Embedding
{
    public static void Run()
    {
        Replan();
        Watch();
        Explain();
    }

    static void Replan()
    {
        var model = new Model();
        var (running, repair) = (model.NewInterval("running", 500), model.NewInterval("repair", 30));
        var cleaning = model.NewOptionalInterval("cleaning", 10);
        model.AddNoOverlap([running, repair, cleaning], name: "press");
        model.Minimize(running.End + (2 * repair.End) + cleaning.EndOr(0));
        var yesterday = model.Solve().Best!;

        #region Replanning
        var start = yesterday.ToAssignment();          // or new Assignment(model), with only some values
        start.Place(repair, 480);
        start.SetAbsent(cleaning);                     // leaves out an optional interval
        var result = model.Solve(
            new() { Start = start, Assumptions = [running.Start == 0], TimeLimit = TimeSpan.FromSeconds(2) });
        foreach (var violation in result.StartViolations) Console.WriteLine(violation);
        #endregion
        Claim.That(result.StartViolations.Count > 0 && result.Best![repair.Start] == 500);
    }

    static void Watch()
    {
        var model = new Model();
        model.AddNoOverlap([model.NewInterval("cut", 3), model.NewInterval("weld", 5)]);
        model.Minimize(Expr.Max(model.Intervals.Select(task => task.End)));

        #region SearchLog
        Console.WriteLine(model.Summarize());
        var result = model.Solve(new() { Progress = new SearchLog(Console.Out) });
        #endregion
        Claim.That(result.Objectives[0].Value == 8);
    }

    static void Explain()
    {
        var model = new Model();

        #region Conflict
        var cut = model.NewInterval("cut", 3, release: 2);
        var weld = model.NewInterval("weld", 5, deadline: 9);
        model.Add(cut.End <= weld.Start, "cut before weld");
        Console.WriteLine(model.FindConflict());
        // cut before weld
        // cut starts at 2 or later
        // weld ends by 9
        #endregion
    }
}
