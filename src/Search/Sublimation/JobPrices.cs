namespace CpEngine.Sublimation;

/// <summary>
/// The Lagrangian multipliers of "each job runs once", improved by subgradient steps along the average direction
/// (Sherali and Ulular, 1989).
/// </summary>
internal sealed class JobPrices
{
    /// <summary>The step shrinks by this factor when the bound stalls, and grows by <see cref="Growth"/> when it rises.</summary>
    const double Shrinkage = 0.85;
    const double Growth = 1.1;
    const double LargestStep = 2;
    const int StallsBeforeShrinking = 3;

    readonly double[] exact;
    readonly double[] direction;
    readonly double[] shortfall;
    readonly long[] best;
    readonly double ceiling;
    double step;
    int stalls;

    /// <summary>Starts from what each job costs in a good sequence, with the delay that it causes to those after it.</summary>
    public JobPrices(SequencingProblem problem, int[] sequence, long greatestPrice)
    {
        var count = problem.Count;
        (exact, direction, shortfall) = (new double[count], new double[count], new double[count]);
        (Values, best) = (new long[count + 2], new long[count + 2]);
        ceiling = greatestPrice;

        var ends = problem.Ends(sequence);
        double laterSlopes = 0;
        foreach (var job in Enumerable.Reverse(sequence))
        {
            var cost = problem.Cost(job, ends[job]);
            double slope = Math.Max(0, cost - problem.Cost(job, ends[job] - 1));
            Set(job, (cost + problem.Lengths[job] * (laterSlopes + slope / 2)) * SequencingProblem.Scale);
            laterSlopes += slope;
        }

        Values.CopyTo(best, 0);
    }

    /// <summary>The prices by job, then a 0 each for a network's source and sink.</summary>
    public long[] Values { get; }

    public long Total => Values.Sum();

    /// <summary>The best bound since <see cref="Restart"/>.</summary>
    public long BestBound { get; private set; }

    /// <summary>Returns to the best prices so far, with a full step.</summary>
    public void Restart()
    {
        for (var job = 0; job < exact.Length; job++)
        {
            Set(job, best[job]);
        }

        Array.Clear(direction);
        (step, stalls, BestBound) = (1, 0, long.MinValue);
    }

    /// <summary>
    /// Takes one step from the present prices, which gave the path and the bound, towards a bound of <paramref name="target"/>.
    /// </summary>
    public void Step(List<int> path, long bound, long target)
    {
        if (bound > BestBound)
        {
            (BestBound, stalls, step) = (bound, 0, Math.Min(LargestStep, step * Growth));
            Values.CopyTo(best, 0);
        }
        else if (++stalls == StallsBeforeShrinking)
        {
            (stalls, step) = (0, step * Shrinkage);
        }

        Array.Fill(shortfall, 1);
        foreach (var job in path)
        {
            shortfall[job]--;
        }

        var previous = SquaredLength(direction);
        var memory = previous > 0 ? Math.Sqrt(SquaredLength(shortfall) / previous) : 0;
        for (var job = 0; job < exact.Length; job++)
        {
            direction[job] = shortfall[job] + memory * direction[job];
        }

        var distance = step * (target - bound) / Math.Max(1, SquaredLength(direction));
        for (var job = 0; job < exact.Length; job++)
        {
            Set(job, exact[job] + distance * direction[job]);
        }
    }

    void Set(int job, double price) => Values[job] = (long)(exact[job] = Math.Clamp(price, -ceiling, ceiling));

    static double SquaredLength(double[] vector)
    {
        double sum = 0;
        foreach (var value in vector)
        {
            sum += value * value;
        }

        return sum;
    }
}
