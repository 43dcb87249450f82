namespace CpEngine.Models.Tests;

/// <summary>What the plant's tests share.</summary>
static class PlantCases
{
    public static readonly SolveOptions OneWorker = new() { Workers = 1, WorkLimit = 200_000_000 };

    public static readonly DateTime Monday = new(2027, 3, 1);

    /// <summary>Counts hours from the start of <see cref="Monday"/>.</summary>
    public static readonly TimeScale Hourly = new(new DateTimeOffset(Monday, TimeSpan.Zero), TimeSpan.FromHours(1));

    public static readonly WeeklyShift[] Days = [.. WeeklyShift.Weekdays(new(8, 0), new(16, 0))];

    /// <summary>Proves the best schedule, and has the checker confirm it.</summary>
    public static Schedule Best(PlantProblem problem)
    {
        var model = new PlantModel(problem);
        var schedule = model.Solve(OneWorker);
        Assert.Equal(SolveStatus.Optimal, schedule.Status);
        Assert.Empty(model.Check(schedule));
        return schedule;
    }

    public static decimal? Cost(this Schedule schedule) => schedule.Objectives[0].Value;

    public static ScheduledTask Task(this Schedule schedule, string name) =>
        schedule.Tasks.Single(task => task.Name == name);

    public static (decimal?, decimal?) Times(this Schedule schedule, string name) =>
        (schedule.Task(name).Start, schedule.Task(name).End);
}
