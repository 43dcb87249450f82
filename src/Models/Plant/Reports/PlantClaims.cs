using System.Collections.Immutable;

namespace CpEngine.Models.Plants;

/// <summary>
/// Compares the lists of a valid schedule with what its tasks give. A list that is empty claims nothing.
/// </summary>
internal static class PlantClaims
{
    public static IEnumerable<string> Faults(Schedule schedule, Schedule actual, ScheduledTask?[] given)
    {
        foreach (var (claim, task) in given.Zip(actual.Tasks).Where(pair => pair.Second.Mode is not null))
        {
            if (claim is { Family: { } family } && family != task.Family)
            {
                yield return $"Task '{task.Name}' is not of the family '{family}'.";
            }

            if (claim is { Stretches.IsEmpty: false } && !claim.Stretches.SequenceEqual(
                task.Stretches.IsEmpty ? [new TimeRange(task.Start!.Value, task.End!.Value)] : task.Stretches))
            {
                yield return $"The stretches that are listed for task '{task.Name}' "
                    + "are not the times at which it works.";
            }
        }

        IEnumerable<string>[] lists =
        [
            Differences(schedule.Jobs, actual.Jobs, job => $"The times that are listed for job '{job.Name}'"),
            Differences(schedule.Setups, actual.Setups, setup => $"The setups that are listed for '{setup.Machine}'"),
            Differences(
                schedule.ClosedTimes,
                actual.ClosedTimes,
                closed => $"The closed times that are listed for '{closed.Resource}'"),
            Differences(Levels(schedule), Levels(actual), level => $"The levels that are listed for '{level.Name}'"),

            // Without the last plan, nothing is known of what has moved.
            actual.Measures.Any(measure => measure.Name == CostTerm.Moves.Name())
                ? Differences(schedule.Moves, actual.Moves, move => $"The moves that are listed for task '{move.Name}'")
                : [],
        ];
        foreach (var fault in lists.SelectMany(list => list))
        {
            yield return fault;
        }
    }

    static ImmutableArray<(string Name, StockLevel Level)> Levels(Schedule schedule) =>
        [.. schedule.Stocks.SelectMany(stock => stock.Levels.Select(level => (stock.Name, level)))];

    static IEnumerable<string> Differences<T>(
        ImmutableArray<T> claimed, ImmutableArray<T> actual, Func<T, string> subject) =>
        claimed.IsEmpty ? [] : claimed.Except(actual).Concat(actual.Except(claimed))
            .Select(subject).Distinct().Select(what => $"{what} are not what the problem and the tasks give.");
}
