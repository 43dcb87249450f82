namespace CpEngine.Propagators.MachineLoads;

/// <summary>
/// Weighs the machines so that the least weighted work comes as near as it can to the weighted time available. These are the duals of
/// the linear assignment problem, found by multiplicative updates. Any weights are valid, so rounding cannot make an inference wrong.
/// </summary>
internal sealed class LoadWeights(Workload workload)
{
    /// <summary>The heaviest machine's weight, which sets the precision of the others.</summary>
    public const long Heaviest = 1 << 12;

    /// <summary>Enough for three digits of the bound; each later call goes on from the weights that the last one found.</summary>
    public const int Steps = 150;

    /// <summary>The first step's size, and the number of steps over which it halves.</summary>
    const double FirstStep = 1;
    const double StepDecay = 8;

    /// <summary>No weight falls below this, so that each can recover.</summary>
    const double Lightest = 1e-4;

    readonly double[] best = [.. Enumerable.Repeat(1.0, workload.MachineCount)];
    readonly double[] trial = new double[workload.MachineCount];
    readonly long[] loads = new long[workload.MachineCount];

    public long this[int machine] => (long)(best[machine] * Heaviest);

    /// <param name="isOpen">By option: whether it may still be chosen.</param>
    /// <param name="spans">By machine: the time available.</param>
    public void Tune(bool[] isOpen, long[] spans)
    {
        best.CopyTo(trial, 0);
        var highest = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            var usage = Usage(isOpen, spans);
            if (usage > highest)
            {
                highest = usage;
                trial.CopyTo(best, 0);
            }

            var heaviest = 0.0;
            for (var machine = 0; machine < trial.Length; machine++)
            {
                var excess = Math.Min(1, (loads[machine] / (spans[machine] + 1.0)) - usage);
                trial[machine] *= PortableMath.Exp(excess * FirstStep / (1 + (step / StepDecay)));
                heaviest = Math.Max(heaviest, trial[machine]);
            }

            foreach (ref var weight in trial.AsSpan())
            {
                weight = Math.Max(Lightest, weight / heaviest);
            }
        }
    }

    /// <summary>Gives each operation its cheapest option, and returns the weighted work as a share of the weighted time.</summary>
    double Usage(bool[] isOpen, long[] spans)
    {
        Array.Clear(loads);
        for (var operation = 0; operation < workload.OperationCount; operation++)
        {
            var (least, machine, length) = (double.MaxValue, 0, 0L);
            for (var i = workload.Starts[operation]; i < workload.Starts[operation + 1]; i++)
            {
                ref readonly var option = ref workload.Options[i];
                if (isOpen[i] && trial[option.Machine] * option.Length < least)
                {
                    (least, machine, length) = (trial[option.Machine] * option.Length, option.Machine, option.Length);
                }
            }

            loads[machine] += length;
        }

        double work = 0, time = double.Epsilon;
        for (var machine = 0; machine < trial.Length; machine++)
        {
            (work, time) = (work + (trial[machine] * loads[machine]), time + (trial[machine] * spans[machine]));
        }

        return Math.Min(work / time, 2);
    }
}
