using System.Collections.Immutable;

namespace CpEngine.Models.Plants;

/// <summary>Fills a schedule with all that a planner's lists and charts show of a valid timetable.</summary>
internal sealed class PlantReport(Timetable table)
{
    /// <summary>No chart shows more closed times of one resource, or more pauses of one task.</summary>
    const int MaxRanges = 100_000;

    readonly PlantData plant = table.Plant;

    public Schedule Annotate(Schedule schedule)
    {
        var setups = table.Setups.Where(setup => setup != setup.Machine.State.Prepared)
            .ToDictionary(setup => (setup.Task, setup.Machine));
        var tasks = plant.Tasks.Select(task => Entry(task, schedule.Tasks[task.Index], setups)).ToImmutableArray();
        var end = Placement.Makespan(table.Placements);
        return schedule with
        {
            Tasks = tasks,
            Machines = [.. plant.Resources.Where(resource => resource.IsStation).Select(resource => resource.Name)],
            Resources = [.. OfKind(ResourceKind.Crew).Select(Profile)],
            Stocks = [.. OfKind(ResourceKind.Material).Select(Stock)],
            Jobs = [.. plant.Jobs.Select(Entry)],
            Setups =
            [
                .. table.Setups.SelectMany(setup => setup.Stretches.Take(MaxRanges).Select(stretch =>
                    new ScheduledSetup(setup.Machine.Name, setup.Task.Name, Time(stretch.Start), Time(stretch.End)))),
            ],
            ClosedTimes =
            [
                .. plant.Resources.SelectMany(resource => resource.Hours.Closed(0, end).Take(MaxRanges)
                    .Select(closed => new ClosedTime(resource.Name, Time(closed.Start), Time(closed.End)))),
            ],
            Moves = [.. plant.Tasks.Select(task => Move(task, tasks[task.Index])).OfType<MovedTask>()],
            Measures = [.. Measures()],
        };
    }

    decimal Time(long time) => plant.Units.Scale.ToDecimal(time);

    decimal? Time(long? time) => time is { } known ? Time(known) : null;

    IEnumerable<ResourceData> OfKind(ResourceKind kind) => plant.Resources.Where(resource => resource.Kind == kind);

    ScheduledTask Entry(TaskData task, ScheduledTask entry, Dictionary<(TaskData, ResourceData), SetupRun> setups)
    {
        if (!entry.IsScheduled)
        {
            return entry;
        }

        var (mode, run) = (table.ModeOf(task), table[task]);
        var stretches = table.Stretches(task).Take(MaxRanges).ToList();
        return entry with
        {
            Mode = mode.Index,
            Machine = mode.Station?.Name,
            Resources = [.. mode.Uses.Select(use => use.Resource.Name)],
            Setup = mode.Station is { } machine && setups.TryGetValue((task, machine), out var setup)
                ? Time(setup.Duration)
                : 0,
            Stretches = run.Length == 0 || (stretches is [var only] && only == (run.Start, run.End)) ? []
                : stretches.Count == 0 ? [new(Time(run.Start), Time(run.Start))]
                : [.. stretches.Select(stretch => new TimeRange(Time(stretch.Start), Time(stretch.End)))],
        };
    }

    ScheduledJob Entry(JobData job) => new(
        job.Name,
        Time(job.Tasks.Min(task => table[task].IsScheduled ? table[task].Start : (long?)null)),
        Time(table.EndOf(job)),
        Time(job.Due));

    ResourceProfile Profile(ResourceData crew) => new(
        crew.Name,
        [.. crew.Capacity.Select(step => new ResourceLevel(Time(step.Time), step.Value))],
        [.. plant.Tasks.Select(task => table[task].IsScheduled ? table.ModeOf(task).AmountOf(crew) : 0)])
    {
        Load =
            [.. table.Load(crew).Select(step => new ResourceLevel(Time(step.Time), long.CreateSaturating(step.Level)))],
    };

    StockProfile Stock(ResourceData material) => new(
        material.Name,
        [
            .. table.Stock(material).Select(step =>
                new StockLevel(Time(step.Time), material.Scale.ToDecimal(long.CreateSaturating(step.Level)))),
        ]);

    MovedTask? Move(TaskData task, ScheduledTask entry) =>
        task.Planned is { } old
            && (old.Start != entry.Start || (entry.IsScheduled && task.PlannedMode != table.ModeOf(task)))
            ? new MovedTask(task.Name, old.Start, entry.Start, old.Machine, entry.Machine)
            : null;

    /// <summary>The terms that the problem can have, weighed or not, and then the counts.</summary>
    IEnumerable<Measure> Measures()
    {
        var hasDues = Array.Exists(plant.Jobs, job => job.Due is not null);
        var hasOptionalJobs = Array.Exists(plant.Jobs, job => job.IsOptional);
        foreach (var term in CostTerms.All.Where(term => term switch
        {
            CostTerm.Makespan => true,
            CostTerm.Tardiness => hasDues,
            CostTerm.Earliness => hasDues && Array.Exists(plant.Jobs, job => job.Given.EarlinessWeight > 0),
            CostTerm.Completion => plant.Problem.Objective.Completion > 0,
            CostTerm.Setup => Array.Exists(plant.Resources, resource => resource.HasSetups),
            CostTerm.Rejection => hasOptionalJobs,
            CostTerm.Price => Array.Exists(plant.Resources, resource => resource.HasPrices),
            _ => plant.LastPlan is not null,
        }))
        {
            // Dividing by one with every decimal place drops the trailing zeros.
            yield return new Measure(term.Name(), PlantCosts.Of(table, term) / 1.0000000000000000000000000000m)
            {
                IsTime = term.IsTime(),
            };
        }

        if (hasDues)
        {
            yield return new Measure("late jobs", plant.Jobs.Count(job => table.EndOf(job) > job.Due));
        }

        if (hasOptionalJobs)
        {
            yield return new Measure("jobs left out", plant.Jobs.Count(job => table.EndOf(job) is null));
        }
    }
}
