using CpEngine;

namespace Manual;

static class OverTime
{
    public static void Run()
    {
        Prices();
        Speeds();
        Crews();
        OvenBatches();
    }

    static void Prices()
    {
        #region Prices
        var model = new Model();
        var price = StepFunction.Of((0, 5), (3, 1));                  // 5 for each unit until time 3, then 1
        var melt = model.NewInterval("melt", length: 2, deadline: 6);
        model.Minimize(price.SumOver(melt));
        Console.WriteLine(model.Solve()); // Optimal 2
        #endregion
    }

    static void Speeds()
    {
        #region Speeds
        var model = new Model();
        var percent = StepFunction.Of((0, 100), (4, 50));             // full speed until time 4, then half
        var cure = model.NewIntervalAtSpeed("cure", work: 10 * 100, percent);
        model.Minimize(cure.End);
        Console.WriteLine(model.Solve()); // Optimal 16
        #endregion
    }

    static void Crews()
    {
        #region Crews
        var model = new Model();
        var days = WorkCalendar.Repeating(period: 24, [(8, 16)]);
        var weld = model.NewPausingInterval("weld", work: 10, days);
        var paint = model.NewInterval("paint", length: 12);           // fits into the night, while weld pauses
        model.AddPausingCumulative([(weld, 1, days), (paint, 1, WorkCalendar.AlwaysOpen)], capacity: 1, "fitters");
        model.Minimize(Expr.Max(weld.End, paint.End));
        Console.WriteLine(model.Solve()); // Optimal 34
        #endregion
    }

    static void OvenBatches()
    {
        #region OvenBatches
        var model = new Model();
        var loaves = Enumerable.Range(0, 3).Select(i => model.NewInterval($"loaf {i}", length: 4)).ToArray();
        var oven = model.AddBatches(loaves.Select(loaf => (loaf, Family: 0, Size: 1)), room: 2, "oven");
        model.Minimize(Expr.Max(loaves.Select(loaf => loaf.End)));
        var result = model.Solve();
        Console.WriteLine($"{result} in {oven.In(result.Best!).Count} batches"); // Optimal 8 in 2 batches
        #endregion
    }
}
