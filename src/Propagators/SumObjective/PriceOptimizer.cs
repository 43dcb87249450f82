namespace CpEngine.Propagators.SumObjective;

/// <summary>
/// Raises the Lagrangian bound of the time-indexed relaxation (Fisher, 1973): each task picks its cheapest start alone, and prices rise
/// where the tasks then exceed a capacity. Steps follow a running average of the excess, as in the volume algorithm
/// (Barahona and Anbil, 2000).
/// </summary>
internal sealed class PriceOptimizer
{
    /// <summary>The weight of the newest excess in the running average.</summary>
    const double Smoothing = 0.1;

    /// <summary>
    /// A step aims at a bound this much higher at first. The aim grows when it succeeds, and shrinks after a run of failures.
    /// </summary>
    const double FirstAim = 0.2;
    const double Growth = 1.1;
    const double Shrinkage = 0.66;
    const int FailuresBeforeShrinking = 12;

    /// <summary>An aim this small no longer moves the bound.</summary>
    const double LastAim = 1e-4;
    const double ResumedAim = 2 * LastAim;

    readonly PricedTask[] tasks;
    readonly TimePrices prices;
    readonly long[] supply;
    readonly long greatestRate;

    /// <summary>What it costs to delay every task by its own length. It sizes the steps while the bound is still near 0.</summary>
    readonly double typicalCost;

    readonly double[] center;
    readonly double[] trial;
    readonly double[] direction;
    readonly double[] excess;
    double aim = FirstAim;
    int failures;

    /// <param name="tasks">The tasks, which read <paramref name="prices"/>.</param>
    /// <param name="prices">The prices to improve.</param>
    /// <param name="supply">Capacity × time in each cell, resource by resource.</param>
    /// <param name="greatestRate">No price is set higher, so that no sum overflows.</param>
    public PriceOptimizer(PricedTask[] tasks, TimePrices prices, long[] supply, long greatestRate)
    {
        (this.tasks, this.prices, this.supply, this.greatestRate) = (tasks, prices, supply, greatestRate);
        typicalCost = tasks.Sum(task => task.SteepestSlope * task.Length);
        var size = supply.Length;
        (center, trial, direction, excess) = (new double[size], new double[size], new double[size], new double[size]);
    }

    /// <summary>The price of all the capacity there is. The bound is what the tasks pay, less this.</summary>
    public long SupplyValue { get; private set; }

    /// <summary>
    /// Takes some steps for the given windows of starts, leaves the best prices in force, and returns their bound and its effort.
    /// </summary>
    public (long Bound, int Steps) Improve(ReadOnlySpan<long> earliest, ReadOnlySpan<long> latest, int steps, Action poll)
    {
        // The windows have narrowed since the last call, so a search that had converged is worth a few more steps.
        aim = Math.Max(aim, ResumedAim);
        var best = Evaluate(center, earliest, latest);
        if (!direction.AsSpan().ContainsAnyExcept(0))
        {
            excess.CopyTo(direction, 0);
        }

        var step = 1;
        for (; step < steps && aim >= LastAim; step++)
        {
            poll();
            MoveFromCenter(aim * Math.Max(best, typicalCost));
            var bound = Evaluate(trial, earliest, latest);
            for (var at = 0; at < direction.Length; at++)
            {
                direction[at] += Smoothing * (excess[at] - direction[at]);
            }

            if (bound > best)
            {
                (best, failures, aim) = (bound, 0, Math.Min(1, aim * Growth));
                trial.CopyTo(center, 0);
            }
            else if (++failures == FailuresBeforeShrinking)
            {
                (failures, aim) = (0, aim * Shrinkage);
            }
        }

        Install(center);
        return (best, step);
    }

    void MoveFromCenter(double gain)
    {
        double squaredLength = 0;
        for (var at = 0; at < direction.Length; at++)
        {
            if (direction[at] > 0 || center[at] > 0)
            {
                squaredLength += direction[at] * direction[at];
            }
        }

        var distance = squaredLength > 0 ? gain / squaredLength : 0;
        for (var at = 0; at < direction.Length; at++)
        {
            trial[at] = Math.Clamp(center[at] + distance * direction[at], 0, greatestRate);
        }
    }

    void Install(double[] rates)
    {
        SupplyValue = 0;
        for (int resource = 0, at = 0; resource < prices.Resources; resource++)
        {
            foreach (ref long rate in prices.Rates(resource))
            {
                rate = (long)rates[at];
                SupplyValue += rate * supply[at++];
            }
        }

        prices.Accumulate();
    }

    long Evaluate(double[] rates, ReadOnlySpan<long> earliest, ReadOnlySpan<long> latest)
    {
        Install(rates);
        for (var at = 0; at < excess.Length; at++)
        {
            excess[at] = -supply[at];
        }

        var bound = -SupplyValue;
        for (var task = 0; task < tasks.Length; task++)
        {
            var (start, cost) = tasks[task].Cheapest(earliest[task], latest[task]);
            bound += cost;
            AddLoad(tasks[task], start);
        }

        return bound;
    }

    void AddLoad(PricedTask task, long start)
    {
        var end = Math.Min(start + task.Length, prices.End);
        for (long time = start, next; time < end; time = next)
        {
            next = Math.Min(end, prices.NextChange(time));
            foreach (var (resource, demand) in task.Uses)
            {
                excess[resource * prices.Cells + time / prices.CellWidth] += (double)demand * (next - time);
            }
        }
    }
}
