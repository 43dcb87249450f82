using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// Simulated annealing whose temperature is steered so that a falling share of the uphill moves is accepted (after Lam
/// and Delosme, 1988). So it needs to know nothing about the scale of the costs.
/// </summary>
/// <remarks>The threshold of acceptance is drawn before a move, so that its evaluation can stop early.</remarks>
internal abstract class Annealing(TaskSystem system, Goal goal, Dice dice) : IPlanSearch
{
    /// <summary>The result of a move that was taken back.</summary>
    protected const double Rejected = double.PositiveInfinity;

    const int StepWork = 3_000;

    /// <summary>The logarithm of the temperature moves by this much for each accepted uphill move.</summary>
    static readonly double Gain = Tune.Get("GAIN", 0.03);
    static readonly double Hot = Tune.Get("HOT", 0.03), Cool = Tune.Get("COOL", 20), Spread = Tune.Get("SPREAD", 4), Ripe = Tune.Get("RIPE", 1e6);
    static readonly int MovesPerAdaption = (int)Tune.Get("ADAPT", 200);

    double temperature = 1, firstTemperature, firstShare, share;
    long length, done, moves;

    public abstract bool IsCoarse { get; }

    public Record Best { get; } = new(system, goal);

    protected Penalties Penalties { get; } = new(goal);

    /// <summary>The plan that the search stands on.</summary>
    protected abstract Plan Current { get; }

    /// <summary>The number of things that moves act on.</summary>
    protected abstract int Size { get; }

    /// <summary>The work since it was last read.</summary>
    protected long Work { get; set; }

    public void Begin(Plan start, long work)
    {
        Load(start);
        Best.Clear();
        Best.Consider(Current);
        (length, done) = (work, 0);

        // A run that is short for its size cannot afford to melt much.
        var ripeness = Math.Min(1, Math.Sqrt(work / (Ripe * Size)));
        firstShare = Hot * ripeness * PortableMath.Pow(Spread, (2 * dice.Fraction()) - 1);
        temperature = firstTemperature > 0 ? firstTemperature : Math.Max(0.1, 1e-2 * Math.Abs(Best.Merit.Cost) / Size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Step()
    {
        var progress = (double)done / length;
        share = firstShare * PortableMath.Pow(Cool, -progress) * (progress > 0.95 ? 0.1 : 1);
        var drift = 0.0;
        while (Work < StepWork)
        {
            Work += 4;
            var rise = TryMove(temperature * dice.Exponential());
            drift += rise <= 0 ? 0 : rise == Rejected ? share : share - Math.Min(1, rise / temperature);
            if (rise != Rejected)
            {
                Best.Consider(Current);
            }

            if (++moves % MovesPerAdaption == 0)
            {
                Penalties.Adapt(Current.Totals, temperature);
                Refresh(moves / MovesPerAdaption);
            }
        }

        temperature = Math.Clamp(temperature * PortableMath.Exp(Math.Clamp(Gain * drift, -1, 1)), 1e-4, 1e18);
        firstTemperature = progress < 0.2 ? temperature : firstTemperature;
        (var work, Work) = (Work, 0);
        done += work;
        if (Tune.Log && Tune.Get("LOG", 0) > 1 && done * 10 / length != (done - work) * 10 / length) { Console.WriteLine($"    moves {moves} T {temperature:G3} share {share:G2} pen {Penalties.OfOverrun:G2} now {goal.MeritOf(Current.Totals)} best {Best.Merit.Cost}"); }
        return work;
    }

    protected abstract void Load(Plan start);

    /// <summary>Makes a move if it raises the energy by no more than an allowance, and returns the rise.</summary>
    protected abstract double TryMove(double allowance);

    /// <summary>Called at intervals, after the penalties have changed.</summary>
    protected virtual void Refresh(long count)
    {
    }
}
