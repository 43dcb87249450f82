namespace CpEngine.Models.Plants;

/// <summary>Works out the terms of a valid timetable's cost, in the problem's units.</summary>
internal static class PlantCosts
{
    public static decimal Of(Timetable table, CostTerm term)
    {
        var (plant, unit) = (table.Plant, table.Plant.Units.Scale.Unit);
        return term switch
        {
            CostTerm.Makespan => unit * Placement.Makespan(table.Placements),
            CostTerm.Tardiness => OverJobs(job => job.Given.Weight * Math.Max(0, table.EndOf(job) - job.Due ?? 0)),
            CostTerm.Earliness =>
                OverJobs(job => job.Given.EarlinessWeight * Math.Max(0, job.Due - table.EndOf(job) ?? 0)),
            CostTerm.Completion => OverJobs(job => job.Given.Weight * (table.EndOf(job) ?? 0)),
            CostTerm.Setup => unit * table.Setups.Sum(setup => (decimal)setup.Duration),
            CostTerm.Rejection => plant.Jobs.Sum(job => table.EndOf(job) is null ? job.Given.RejectionCost ?? 0 : 0),
            CostTerm.Price =>
                unit * plant.Resources.Where(resource => resource.HasPrices).Sum(resource => Paid(table, resource)),
            _ => table.Running.Sum(task => Moved(table, task)),
        };

        decimal OverJobs(Func<JobData, decimal> cost) => unit * plant.Jobs.Sum(cost);
    }

    /// <summary>A task pays for the open time between its start and its end.</summary>
    static decimal Paid(Timetable table, ResourceData resource)
    {
        var (prices, total) = (resource.Prices, 0m);
        foreach (var task in table.SequenceOn(resource))
        {
            var (mode, run) = (table.ModeOf(task), table[task]);
            var first = Steps.At(prices, step => step.Time, run.Start);
            for (var i = first; i < prices.Count && prices[i].Time < run.End; i++)
            {
                var from = Math.Max(run.Start, prices[i].Time);
                var until = i + 1 < prices.Count ? Math.Min(run.End, prices[i + 1].Time) : run.End;
                total += prices[i].Value * mode.AmountOf(resource) * mode.Hours.OpenTime(from, until);
            }
        }

        return total;
    }

    static decimal Moved(Timetable table, TaskData task) => table.Plant.LastPlan is not { } last ? 0
        : (last.MoveCost * table.Plant.Units.Scale.Unit * Math.Abs(table[task].Start - task.PlannedStart ?? 0))
        + (task.PlannedMode is { IsAllowed: true } planned && planned != table.ModeOf(task) ? last.SwitchCost : 0);
}
