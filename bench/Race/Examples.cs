namespace CpEngine.Race;

/// <summary>What a library of your own models looks like. Give the race its own file, Race.dll, to run this.</summary>
public static class Examples
{
    /// <summary>Eight jobs in two colours on a machine that stops at night, by tardiness and then by setups.</summary>
    public static Model PaintShop()
    {
        var model = new Model();
        var days = WorkCalendar.Repeating(period: 24, [(6, 22)]);
        var jobs = Enumerable.Range(0, 8).Select(job => model.NewInterval($"job {job}", 2 + (job * 5 % 4))).ToArray();
        var booth = model.AddSequence(jobs, SetupTimes.ByFamily(jobs.Select((_, job) => job % 2), [1, 3]));
        model.AddNoCrossingBreaks(jobs, days);
        model.Minimize(Expr.Sum(jobs.Select((task, job) => Expr.Max(0, task.End - (12 + (5 * job))))));
        model.ThenMinimize(booth.TotalSetupTime());
        return model;
    }
}
