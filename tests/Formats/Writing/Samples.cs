using CpEngine.Models;

namespace CpEngine.Formats.Tests.Writing;

internal static class Samples
{
    /// <summary>A schedule that uses every field. The file version-1.json is this one, as the first release saved it.</summary>
    public static Schedule Everything { get; } = new()
    {
        ModelName = "qualification",
        Status = SolveStatus.Feasible,
        StopReason = StopReason.TimeLimit,
        Elapsed = TimeSpan.FromSeconds(1.5),
        Tasks =
        [
            new("cut", 0, 2.5m) { Machine = "saw", Group = "red", Due = 2 },
            new("trim", 3.5m, 6) { Machine = "saw", Group = "blue", Setup = 1, Release = 1, Deadline = 9 },
            new("spare", null, null),
        ],
        Objectives = [new("flow", 8.5m, 7) { IsTime = true }, new("losses", 1, null)],
        Measures = [new("batches", 2)],
        Machines = ["saw", "drill"],
        Resources = [new("crew", [new(0, 2), new(4, 1)], [2, 1, 1])],
        LostQualifications = [new("red", "drill", 4)],
        History = [new(TimeSpan.FromSeconds(0.25), null, 7), new(TimeSpan.FromSeconds(1.5), 8.5m, 7)],
        Conflict = new(["cut ends by 2"], isMinimal: true),
    };

    /// <summary>A schedule in which <paramref name="name"/> stands in every place where a user's text can.</summary>
    public static Schedule NamedEverywhere(string name) => new()
    {
        ModelName = name,
        Tasks = [new(name, 0, 5) { Machine = name, Group = name }],
        Objectives = [new(name, 5, 5)],
        Measures = [new(name, 1)],
        Resources = [new(name, [new(0, 1)], [1])],
        LostQualifications = [new(name, name, 2)],
        History = [new(TimeSpan.Zero, 5, 5)],
        Conflict = new([name], isMinimal: false),
    };
}
