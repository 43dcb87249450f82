namespace CpEngine;

/// <summary>Adds machines with setup times to a model.</summary>
public static class SetupExtensions
{
    /// <summary>
    /// Makes the intervals run one at a time, with setups between them. Absent ones, and those of length 0, take no part.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="intervals">The tasks.</param>
    /// <param name="setups">The setup times, for the tasks in the same order.</param>
    /// <param name="name">What to call the constraint in reports, such as the machine's name.</param>
    public static NoOverlapWithSetups AddNoOverlapWithSetups(
        this Model model, IEnumerable<IntervalVar> intervals, SetupTimes setups, string? name = null) =>
        (NoOverlapWithSetups)model.Add(new NoOverlapWithSetups(intervals, setups), name);
}
