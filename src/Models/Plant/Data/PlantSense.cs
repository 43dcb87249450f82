using System.Collections.Immutable;

namespace CpEngine.Models.Plants;

/// <summary>Refuses a plant whose parts are each well formed, but together are surely a mistake.</summary>
internal static class PlantSense
{
    public static void Check(PlantData plant)
    {
        RefuseCycles(plant);
        RefuseNegativeWeights(plant.Problem.Objective);
        var total = 0L;
        foreach (var task in plant.Tasks)
        {
            Require.Accumulate(ref total, task.Modes.Max(mode => mode.Duration));
            if (!task.IsOptional && task.End is null && !Array.Exists(task.Modes, mode => mode.IsAllowed && Fits(mode)))
            {
                throw task.Owner.Refuse(Misfit(plant, Array.Find(task.Modes, mode => mode.IsAllowed)!));
            }
        }

        foreach (var (index, line) in plant.SameOrder.Index())
        {
            Array.ForEach(line.Machines, machine => RequireOneVisit(machine, index));
        }
    }

    static bool Fits(ModeData mode)
    {
        var hours = mode.Hours;
        var fastest = hours.Speed?.Max ?? hours.FullSpeed;
        return mode.Duration == 0 || (hours.Finish(0, mode.Duration) is not null && (mode.Task.Given.Pauses
            || (Int128)mode.Duration * hours.FullSpeed <= (Int128)hours.LongestWindow * fastest));
    }

    static string Misfit(PlantData plant, ModeData mode)
    {
        var names = PlantWords.Closing(mode);
        var words = new PlantWords(plant, null);
        return mode.Hours.Finish(0, mode.Duration) is null
            ? $"fits in no shift: it takes {words.Length(mode.Duration)}, more than all the open time of {names}"
            : $"fits in no shift: it takes {words.Length(mode.Duration)}, and the longest open time of {names} is "
                + $"{words.Length(mode.Hours.LongestWindow)}. Let it pause, or lengthen a shift";
    }

    static void RefuseCycles(PlantData plant)
    {
        var next = plant.Links.Where(link => link.IsPrecedence).ToLookup(link => link.From, link => link.To.Index);
        var successors = plant.Tasks.Select(task => next[task].ToImmutableArray()).ToImmutableArray();
        PrecedenceOrder.Sort(
            PrecedenceOrder.Reverse(successors), successors, task => $"'{plant.Tasks[task].Name}'", "links", "tasks");
    }

    static void RefuseNegativeWeights(PlantObjective weights)
    {
        foreach (var term in CostTerms.Weighted)
        {
            new Owner("The objective", null, "objective").Amount(weights.Of(term), $"weight on {term.Name()}");
        }
    }

    /// <summary>The order of the jobs on a machine means something only if each comes at most once.</summary>
    static void RequireOneVisit(ResourceData machine, int line)
    {
        var owner = new Owner("Machine", machine.Name, "sameOrder", line);
        Dictionary<JobData, TaskData> visits = [];
        foreach (var task in machine.Users.Select(user => user.Mode.Task))
        {
            var job =
                task.Job ?? throw owner.Refuse($"keeps the jobs in one order, but its task '{task.Name}' has no job");
            if (!visits.TryAdd(job, task) && visits[job] != task)
            {
                throw owner.Refuse($"keeps the jobs in one order, but job '{job.Name}' has both "
                    + $"'{visits[job].Name}' and '{task.Name}' on it");
            }
        }
    }
}
