using CpEngine.Extending;

namespace CpEngine.Portfolio;

/// <summary>Asks for bigger improvements while solutions come easily, so that a wide objective does not fall by one unit at a time.</summary>
internal sealed class ObjectiveProbe
{
    long step = 1;

    public void NoteSolution(bool isBetter) => step = isBetter ? Math.Min(2 * step, Limits.MaxValue) : step;

    /// <summary>The literal to decide first until the next restart. A restart without a new solution shrinks the step.</summary>
    public Literal Next(IntView cost, long bound, long best, bool isNew)
    {
        step = Math.Max(1, Math.Min(isNew ? step : step / 4, (best - bound) / 2));
        return cost.AtMost(best - step);
    }
}
