using CpEngine;

namespace Manual;

static class Modelling
{
    public static void Run()
    {
        Workshop();
        Logic();
        OptionalTasks();
    }

    static void Workshop()
    {
        #region FirstModel
        var model = new Model();
        var cut = model.NewInterval("cut", length: 3);
        var weld = model.NewInterval("weld", length: 5, release: 2);
        var paint = model.NewInterval("paint", length: 4);
        model.Add(cut.End <= weld.Start);
        model.AddNoOverlap([cut, paint]);
        model.AddCumulative([(weld, 2), (paint, 1)], StepFunction.Of((0, 2), (8, 3)));
        var makespan = Expr.Max(weld.End, paint.End);
        model.Minimize(makespan);

        var result = model.Solve(new() { TimeLimit = TimeSpan.FromSeconds(10) });
        if (result.Best is { } best)
        {
            Console.WriteLine($"{result.Status}: done at {best[makespan]}"); // Optimal: done at 12
        }
        #endregion

        #region SolveAgain
        model.Add(paint.End <= 7, "paint dries overnight");
        model.Minimize(makespan);
        model.ThenMinimize((3 * paint.End) + cut.End);
        Console.WriteLine(model.Solve()); // Optimal 12, 19
        #endregion

        #region Ranked
        var shared = model.Solve(new()
        {
            TimeLimit = TimeSpan.FromSeconds(10),
            Objectives = [new() { TimeLimit = TimeSpan.FromSeconds(8), AbsoluteTolerance = 1 }],
        });
        Console.WriteLine(shared.StopReason); // Completed
        #endregion
    }

    static void Logic()
    {
        var model = new Model();
        var (a, b) = (model.NewInterval("a", 3), model.NewInterval("b", 4));

        #region Logic
        var rush = model.NewBoolVar("rush");
        model.Add((a.End <= b.Start) | (b.End <= a.Start) | (rush & (a.Start == 0)));
        model.Add(new NoOverlap([a, b]).OnlyIf(b.Start >= 2));
        var lateJobs = (a.End > 3).AsExpr() + (b.End > 5).AsExpr();
        model.Minimize((5 * lateJobs) + (2 * rush));
        Console.WriteLine(model.Solve()); // Optimal 2
        #endregion
    }

    static void OptionalTasks()
    {
        var model = new Model();

        #region Optional
        var order = model.NewElasticInterval("order");
        var onLathe = model.NewOptionalInterval("order on lathe", length: 4);
        var onMill = model.NewOptionalInterval("order on mill", length: 7);
        var service = model.NewOptionalInterval("service", length: 5, deadline: 6);
        model.AddAlternative(order, [onLathe, onMill]);
        model.AddNoOverlap([onLathe, service]);
        model.Minimize(order.End + service.EndOr(ifAbsent: 20));

        var best = model.Solve().Best!;
        Console.WriteLine($"{best.IsPresent(onMill)}, {best[order.End]}"); // True, 7
        #endregion
    }
}
