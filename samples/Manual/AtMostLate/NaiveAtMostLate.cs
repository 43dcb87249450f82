using CpEngine;
using CpEngine.Extending;

namespace Manual;

#region Naive
sealed class NaiveAtMostLate(IntVar[] ends, long due, int limit) : FilteringConstraint(ends)
{
    public override bool IsSatisfiedBy(Solution solution) => ends.Count(end => solution[end] > due) <= limit;

    protected override bool Filter(PropagationContext context)
    {
        var late = ends.Count(end => context.Min(end) > due);
        if (late != limit)
        {
            return late < limit;
        }

        // The quota is used up, so all the others must be on time.
        return ends.All(end => context.Min(end) > due || context.SetMax(end, due));
    }
}
#endregion
