using System.Globalization;
using CpEngine.Models;

namespace CpEngine.Formats.Writing;

/// <summary>A headline figure, such as "makespan", "55" and "bound 52, gap 5.5%".</summary>
internal sealed record Figure(string Name, string Value, string Remark)
{
    public override string ToString() => Remark.Length == 0 ? $"{Name} {Value}" : $"{Name} {Value} ({Remark})";
}

/// <summary>The wording that all reports and charts share.</summary>
internal sealed class ScheduleText(Schedule schedule, WriteOptions options)
{
    public string Title => options.Title;

    /// <summary>What was solved and how it ended, such as "jobshop, 36 tasks: optimal, proved in 0.02 s".</summary>
    public string Outcome
    {
        get
        {
            var size = schedule.Tasks.Length switch { 0 => "", 1 => "1 task", var count => $"{Number(count)} tasks" };
            var subject = string.Join(", ", new[] { schedule.ModelName, size }.Where(part => part.Length > 0));
            var seconds = schedule.Elapsed.TotalSeconds.ToString("0.00", CultureInfo.InvariantCulture);
            var isTimed = schedule.Elapsed > TimeSpan.Zero;
            var ending = schedule.Status switch
            {
                SolveStatus.Optimal => isTimed ? $"optimal, proved in {seconds} s" : "optimal",
                SolveStatus.Infeasible => isTimed ? $"infeasible, proved in {seconds} s" : "infeasible",
                SolveStatus.Feasible => isTimed ? $"feasible, the best found in {seconds} s" : "feasible",
                _ => !schedule.Tasks.IsEmpty ? "not checked" : isTimed ? $"no schedule found in {seconds} s" : "no schedule found",
            };
            return subject.Length > 0 ? $"{subject}: {ending}" : ending;
        }
    }

    public IEnumerable<Figure> Figures
    {
        get
        {
            foreach (var objective in schedule.Objectives.Where(objective => (objective.Value ?? objective.Bound) is not null))
            {
                yield return Describe(objective);
            }

            foreach (var measure in schedule.Measures.Where(measure => !schedule.Objectives.Any(other => other.Name == measure.Name)))
            {
                yield return new Figure(measure.Name, measure.IsTime ? Length(measure.Value) : Number(measure.Value), "");
            }

            if (schedule.Tasks.Any(task => task.Due is not null) && !IsMeasured("late"))
            {
                yield return new Figure("late", Number(schedule.Tasks.Count(task => task.IsLate)), "");
            }

            if (schedule.Tasks.Count(task => !task.IsScheduled) is > 0 and var leftOut && !IsMeasured("left out"))
            {
                yield return new Figure("left out", Number(leftOut), "");
            }

            bool IsMeasured(string words) => schedule.Measures.Any(measure => measure.Name.Contains(words, StringComparison.Ordinal));
        }
    }

    public string GroupNoun => GroupNounOf(schedule);

    /// <summary>
    /// The jobs that the schedule lists; or else a shop's groups; or else each task as a job of its own.
    /// </summary>
    public IEnumerable<ScheduledJob> Orders =>
        !schedule.Jobs.IsEmpty ? schedule.Jobs
        : schedule.Tasks.GroupBy(task => GroupNoun == "job" ? task.Group ?? task.Name : task.Name).Select(tasks =>
            new ScheduledJob(
                tasks.Key, tasks.Min(task => task.Start), tasks.Max(task => task.End), tasks.Max(task => task.Due)));

    /// <summary>What the schedule's model calls the group of a task.</summary>
    public static string GroupNounOf(Schedule schedule) => schedule.ModelName switch
    {
        "jobshop" or "openshop" or "flexible" or "plant" => "job",
        "batching" => "category",
        "qualification" => "family",
        _ => "group",
    };

    public static string Number(decimal value) => TimeNotation.Numbers.FormatLength(value);

    public string Time(decimal time) => options.Times.FormatTime(time);

    public string Length(decimal length) => options.Times.FormatLength(length);

    public string Lateness(ScheduledTask task) => Length(task.IsLate ? (task.End - task.Due).GetValueOrDefault() : 0);

    public string Value(ObjectiveValue objective, decimal? value) =>
        value is not { } known ? "none" : objective.IsTime ? Length(known) : Number(known);

    public Figure Describe(ObjectiveValue objective)
    {
        var bound = objective.Bound is null || objective.Bound == objective.Value ? "" : $"bound {Value(objective, objective.Bound)}";
        var gap = objective.Gap switch
        {
            >= 0.0001 and var share => string.Create(CultureInfo.InvariantCulture, $", gap {100 * share:0.##}%"),
            > 0 => ", gap under 0.01%",
            _ => "",
        };
        return new Figure(objective.Name, Value(objective, objective.Value), bound + gap);
    }

    public string Describe(LostQualification loss) => $"family {loss.Family} on machine {loss.Machine} at {Time(loss.Time)}";

    public string Describe(IEnumerable<TimeRange> stretches) =>
        string.Join(" | ", stretches.Select(stretch => $"{Time(stretch.Start)} to {Time(stretch.End)}"));

    public string Describe(MovedTask move)
    {
        var (was, now) = (Place(move.OldStart, move.OldMachine), Place(move.NewStart, move.NewMachine));
        return $"{move.Name}: {now}, was {was}";

        string Place(decimal? start, string? machine) => start is not { } time ? "left out"
            : machine is null || move.OldMachine == move.NewMachine ? Time(time)
            : $"{Time(time)} on {machine}";
    }

    /// <summary>What is late, and by how much: the jobs if the schedule lists them, and otherwise the tasks.</summary>
    public IEnumerable<string> Late()
    {
        // Nights pass during any long wait, and so does the past. Either is named only if nothing else held a job up.
        var waits = options.Delays.Where(delay => delay.Cause != DelayCause.Work)
            .OrderBy(delay => delay.Cause is DelayCause.Shift or DelayCause.Other)
            .ThenByDescending(delay => delay.Length).ToLookup(delay => delay.Job);
        return schedule.Jobs.IsEmpty
            ? schedule.Tasks.Where(task => task.IsLate).Select(task => $"{task.Name} by {Lateness(task)}")
            : from job in schedule.Jobs
              where job.Tardiness > 0
              orderby job.Tardiness descending
              let reason = waits[job.Name].FirstOrDefault() is { } wait ? $": {wait}" : ""
              select $"{job.Name} by {Length(job.Tardiness)}{reason}";
    }

    public static string NameOf(DelayCause cause) => cause.ToString().ToLowerInvariant();

    /// <summary>All that is known of a task, but for its name.</summary>
    public IEnumerable<(string Name, string Value)> Details(ScheduledTask task) =>
        from column in TaskColumn.All(this).Skip(1)
        let value = column.Cell(task)
        where value is not null
        select (column.Heading, value);
}
