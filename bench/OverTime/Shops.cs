using CpEngine;
using static OverTime.Case;

namespace OverTime;

/// <summary>Job shops of ten machines, for the least makespan unless they have prices.</summary>
/// <remarks>The greedy pass always starts the operation that can start first, at its first free minute.</remarks>
static class Shops
{
    const int Machines = 10, Fitters = 4;

    /// <summary>
    /// Each machine runs at 100% in its day shift, at 60% in the next, and stands still in the third.
    /// </summary>
    public static Case WithSpeeds(int size)
    {
        long[] percents = [100, 60, 0];
        var speeds = Enumerable.Range(0, Machines).Select(machine => StepFunction.Of(
            from shift in Enumerable.Range(0, size)
            select (Now + (8 * shift * Hour), percents[(shift + machine) % 3]))).ToArray();
        return Create(
            size,
            (model, name, machine, length) => model.NewIntervalAtSpeed(name, 100 * length, speeds[machine], Now),
            (machine, time) => speeds[machine][time],
            fitters: null);
    }

    /// <summary>
    /// Each machine works one of three patterns of shifts, and its tasks need a fitter while it does.
    /// </summary>
    public static Case WithCrew(int size)
    {
        WorkCalendar[] calendars =
        [
            WorkCalendar.Repeating(Day, [(6 * Hour, 14 * Hour), (15 * Hour, 22 * Hour)]),
            WorkCalendar.Repeating(Day, [(12 * Hour, 28 * Hour)]),
            WorkCalendar.Repeating(Day, [(0, 11 * Hour), (13 * Hour, 18 * Hour)]),
        ];
        return Create(
            size,
            (model, name, machine, length) => model.NewPausingInterval(name, length, calendars[machine % 3], Now),
            (machine, time) => calendars[machine % 3].IsOpenAt(time) ? 100 : 0,
            machine => calendars[machine % 3]);
    }

    /// <summary>For the least bill under an hourly price, within 1.3 times the makespan of the greedy pass.</summary>
    public static Case WithPrices(int size)
    {
        var (model, greedy, makespan) = Create(
            size, (model, name, _, length) => model.NewInterval(name, length, Now), (_, _) => 100, fitters: null);
        var (price, tasks) = (Tariffs.Hourly(size, new(1)), model.Intervals);
        model.Add(Expr.Max(tasks.Select(task => task.End)) <= Now + (makespan * 13 / 10));
        model.Minimize(Expr.Sum(tasks.Select((task, i) => (1 + (i % 7)) * price.SumOver(task))));
        var bills = tasks.Select((task, i) =>
            (1 + (i % 7)) * Tariffs.Bill(price, greedy[task.Start]!.Value, task.Length.LowerBound));
        return new(model, greedy, bills.Sum());
    }

    static Case Create(
        int size,
        Func<Model, string, int, long, IntervalVar> newTask,
        Func<int, long, long> percent,
        Func<int, WorkCalendar>? fitters)
    {
        var (model, random) = (new Model(), new Random(1));
        var jobs = Enumerable.Range(0, size / Machines).Select(job => (
            from machine in Enumerable.Range(0, Machines).OrderBy(_ => random.Next()).ToArray()
            let length = random.Next(10, 240) * Minute
            select new Operation(newTask(model, $"{job}.{machine}", machine, length), machine, length)).ToArray())
                .ToArray();
        foreach (var (first, next) in jobs.SelectMany(job => job.Zip(job.Skip(1))))
        {
            model.Add(first.Task.End <= next.Task.Start);
        }

        var all = jobs.SelectMany(job => job).ToArray();
        all.GroupBy(step => step.Machine, step => step.Task).ToList().ForEach(tasks => model.AddNoOverlap(tasks));
        if (fitters is not null)
        {
            model.AddPausingCumulative(all.Select(step => (step.Task, 1, fitters(step.Machine))), Fitters);
        }

        model.Minimize(Expr.Max(jobs.Select(job => job[^1].Task.End)) - Now);
        return Dispatch(model, jobs, percent, fitters is null ? int.MaxValue : Fitters);
    }

    static Case Dispatch(Model model, Operation[][] jobs, Func<int, long, long> percent, int fitters)
    {
        var (greedy, done, busy) = (new Assignment(model), new int[jobs.Length], new Dictionary<long, int>());
        var (jobFree, machineFree) = (jobs.Select(_ => Now).ToArray(), Enumerable.Repeat(Now, Machines).ToArray());
        for (var left = jobs.Length * Machines; left > 0; left--)
        {
            var job = Enumerable.Range(0, jobs.Length).Where(job => done[job] < Machines)
                .MinBy(job => (Ready(job), -jobs[job].Skip(done[job]).Sum(step => step.Length)));
            var (start, (task, machine, length)) = (Ready(job), jobs[job][done[job]++]);
            var (minutes, work, end) = (new List<long>(), 100 * length, 0L);
            for (var minute = (start + Minute - 1) / Minute * Minute; work > 0; minute += Minute)
            {
                if (percent(machine, minute) is > 0 and var speed)
                {
                    minutes.Add(minute);
                    (end, work) = (minute + ((work + speed - 1) / speed), work - (speed * Minute));
                    (minutes, work) = busy.GetValueOrDefault(minute) < fitters ? (minutes, work) : ([], 100 * length);
                }
            }

            minutes.ForEach(minute => busy[minute] = busy.GetValueOrDefault(minute) + 1);
            greedy.Place(task, minutes[0], end);
            jobFree[job] = machineFree[machine] = end;
        }

        return new(model, greedy, jobFree.Max() - Now);

        long Ready(int job) => Math.Max(jobFree[job], machineFree[jobs[job][done[job]].Machine]);
    }

    sealed record Operation(IntervalVar Task, int Machine, long Length);
}
