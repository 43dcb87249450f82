using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>Puts the members of an engine's conflict into the problem's own names and units.</summary>
internal sealed class ConflictWording(SchedulingModel model, Func<decimal, string> formatTime)
{
    /// <summary>The deadline constraints by name, each worded again with the user's notation for times.</summary>
    readonly Dictionary<string, string> deadlines = Enumerable.Range(0, model.Problem.TaskCount)
        .Select(model.Describe)
        .Where(task => task.Deadline is not null)
        .ToDictionary(task => Deadline(task.Name, task.Deadline!.Value), task => EndsBy(task.Name, formatTime(task.Deadline!.Value)));

    /// <summary>The name for a constraint that states a task's deadline, given in the user's units.</summary>
    public static string Deadline(string task, decimal deadline) => EndsBy(task, ScheduleChecker.Number(deadline));

    public ScheduleConflict Of(Conflict conflict)
    {
        // Each task in a conflict tends to bring its own "starts at 0 or later", which is better said once.
        var fromZero = conflict.Members.ToLookup(member => member is { Interval: not null, LowerBound: 0 });
        var rules = fromZero[false].Select(member => model.Word(member, formatTime) ?? Describe(member))
            .Distinct().ToImmutableArray();
        return new ScheduleConflict(fromZero[true].Any() ? rules.Add($"nothing starts before {Time(0)}") : rules, conflict.IsMinimal);
    }

    static string EndsBy(string task, string time) => $"{task} ends by {time}";

    string Describe(ConflictMember member) => member switch
    {
        { Interval: { } task, LowerBound: { } release } => $"{task} starts at {Time(release)} or later",
        { Interval: { } task, UpperBound: { } deadline } => EndsBy(task.Name, Time(deadline)),
        _ => deadlines.GetValueOrDefault(member.Description, member.Description),
    };

    string Time(long time) => formatTime(model.Problem.Scale.ToDecimal(time));
}
