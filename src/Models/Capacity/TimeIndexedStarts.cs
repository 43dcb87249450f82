using CpEngine.Extending;

namespace CpEngine.Models.Charging;

/// <summary>The time-indexed formulation: a Boolean for each job and start time, one start a job, and a limit at each time.</summary>
internal sealed class TimeIndexedStarts
{
    readonly BoolVar[][] startsAt;

    public TimeIndexedStarts(Model model, IntervalVar[] tasks, StepFunction capacity, long horizon)
    {
        startsAt = new BoolVar[tasks.Length][];
        var running = Enumerable.Range(0, (int)horizon).Select(_ => new List<Expr>()).ToArray();
        foreach (var (job, task) in tasks.Index())
        {
            var duration = (int)task.Length.LowerBound;
            var times = Enumerable.Range(0, (int)horizon - duration + 1);
            startsAt[job] = [.. times.Select(time => model.NewBoolVar($"{task} starts at {time}", task.Start == time))];
            model.Add(Expr.Sum(startsAt[job]) == 1, $"{task} starts once");
            foreach (var (start, flag) in startsAt[job].Index())
            {
                Array.ForEach(running[start..(start + duration)], flags => flags.Add(flag));
            }
        }

        foreach (var (time, flags) in running.Index())
        {
            model.Add(Expr.Sum(flags) <= capacity[time], $"the capacity at {time}");
        }
    }

    public TimeIndexedStarts(ModelReader reader, int jobs) =>
        startsAt = reader.Exactly(jobs, () => reader.List(reader.Part<BoolVar>));

    /// <summary>A time by which some optimal schedule ends, if there is any schedule.</summary>
    /// <remarks>After the last step, a job that cannot start earlier waits only while the capacity is full.</remarks>
    /// <exception cref="NotSupportedException">The formulation would be too large.</exception>
    public static long CheckedHorizon(UnitJobs jobs)
    {
        var (lastStep, capacity) = jobs.Steps[^1];
        var longest = jobs.Durations.DefaultIfEmpty().Max();
        var horizon = capacity == 0 ? Math.Max(lastStep, longest) : lastStep + longest + ((jobs.TotalDuration - longest) / capacity);
        var (flags, terms) = ((decimal)jobs.Count * horizon, (double)jobs.TotalDuration * horizon);
        return flags <= CapacityModel.MaxTimeIndexedStarts && terms <= CapacityModel.MaxTimeIndexedTerms
            ? horizon
            : throw new NotSupportedException(string.Create(
                System.Globalization.CultureInfo.InvariantCulture,
                $"The time-indexed formulation is for small problems. This one has {jobs.Count:N0} jobs of total duration "
                + $"{jobs.TotalDuration:N0} and a horizon of {horizon:N0}; jobs × horizon may be {CapacityModel.MaxTimeIndexedStarts:N0} "
                + $"at most, and total duration × horizon {CapacityModel.MaxTimeIndexedTerms:N0}. Use the cumulative formulation."));
    }

    public void Write(int job, long start, Assignment assignment)
    {
        for (var time = 0; time < startsAt[job].Length; time++)
        {
            assignment.Set(startsAt[job][time], time == start);
        }
    }

    public void Write(ModelWriter writer) => writer.List(startsAt, flags => writer.List(flags, writer.Part));
}
