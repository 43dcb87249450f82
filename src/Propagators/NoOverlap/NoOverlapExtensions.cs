namespace CpEngine;

/// <summary>Adds no-overlap constraints to a model.</summary>
public static class NoOverlapExtensions
{
    /// <summary>Makes the intervals run one at a time. Absent ones, and those of length 0, conflict with nothing.</summary>
    /// <param name="model">The model.</param>
    /// <param name="intervals">The tasks.</param>
    /// <param name="name">What to call the constraint in reports, such as the machine's name.</param>
    public static NoOverlap AddNoOverlap(this Model model, IEnumerable<IntervalVar> intervals, string? name = null) =>
        (NoOverlap)model.Add(new NoOverlap(intervals), name);
}
