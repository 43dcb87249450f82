namespace CpEngine;

/// <summary>Creates tasks whose speed varies over time.</summary>
public static class SpeedExtensions
{
    /// <summary>Creates an interval that ends as soon as the speeds of its units add up to its work.</summary>
    /// <param name="model">The model.</param>
    /// <param name="name">Its name in messages and charts.</param>
    /// <param name="work">
    /// The work that it needs, such as litres. For speeds in percent, 100 times its usual length.
    /// </param>
    /// <param name="speed">The work that is done in each unit of time. The task does not start while that is 0.</param>
    /// <param name="release">The earliest start.</param>
    /// <param name="deadline">The latest end, if there is one.</param>
    /// <param name="presence">Makes it optional: it takes place exactly when this is true.</param>
    /// <exception cref="ArgumentException">The work or a speed is negative, or the speed is always 0.</exception>
    /// <example><code>
    /// model.NewIntervalAtSpeed("fill", work: 1000, StepFunction.Of((0, 100), (4, 50)));
    /// </code></example>
    public static IntervalVar NewIntervalAtSpeed(
        this Model model,
        string name,
        long work,
        StepFunction speed,
        long release = 0,
        long? deadline = null,
        BoolVar? presence = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        var curve = WorkAtSpeed.Checked(name, speed, work);
        var shortest = WorkAtSpeed.LengthAt(curve.Max, work);
        long? longest = work == 0 || curve.Min == curve.Max ? shortest : null;
        var task = model.NewElasticInterval(name, shortest, longest, release, deadline, presence);
        model.Add(new WorkAtSpeed(task, curve, work));
        return task;
    }
}
