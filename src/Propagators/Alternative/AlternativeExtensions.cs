namespace CpEngine;

/// <summary>Adds constraints that tie an interval to optional ones.</summary>
public static class AlternativeExtensions
{
    /// <summary>Makes exactly one option take place, at the same time as the parent; none if the parent is absent.</summary>
    /// <param name="model">The model.</param>
    /// <param name="parent">The task, whichever way it is done. Make it elastic if the options differ in length.</param>
    /// <param name="options">The ways, as optional intervals.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static Alternative AddAlternative(this Model model, IntervalVar parent, IEnumerable<IntervalVar> options, string? name = null) =>
        (Alternative)model.Add(new Alternative(parent, options), name);

    /// <summary>
    /// Makes the parent run from the first start to the last end of the parts that are present, and be absent if none is.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="parent">The covering interval, which is usually elastic.</param>
    /// <param name="parts">What it covers.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    public static IntervalSpan AddSpan(this Model model, IntervalVar parent, IEnumerable<IntervalVar> parts, string? name = null) =>
        (IntervalSpan)model.Add(new IntervalSpan(parent, parts), name);
}
