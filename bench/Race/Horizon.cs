namespace CpEngine.Race;

/// <summary>CP-SAT needs an end of time, which CpEngine's models do not have.</summary>
internal static class Horizon
{
    /// <summary>
    /// The last release or change of capacity, and then every task one after another. That holds a best schedule of each ready-made
    /// model that can be translated, though not of any model whatever.
    /// </summary>
    public static long Of(ModelSnapshot model)
    {
        var constraints = model.Constraints.Select(added => added.Constraint).ToList();
        var options = constraints.OfType<Alternative>().SelectMany(alternative => alternative.Options).ToHashSet();
        var lastEvent = model.Intervals.Select(task => task.Start.LowerBound)
            .Concat(constraints.OfType<Cumulative>().SelectMany(resource => resource.Capacity.Profile.Steps).Select(step => step.Start))
            .Append(0)
            .Max();
        return lastEvent + model.Intervals.Where(task => !options.Contains(task)).Sum(task => task.Length.UpperBound);
    }
}
