using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Simulated annealing in runs, each of which cools to 0 and tells the next how hot to begin.</summary>
/// <remarks>
/// A run that ends worse than it began was too hot, and one that ends as it began was too cold. So nothing need be
/// known of the scale of the costs. The threshold of acceptance is drawn before a move, so that its evaluation can stop
/// early.
/// </remarks>
internal abstract class Annealing(TaskSystem system, Goal goal, Dice dice) : IPlanSearch
{
    /// <summary>The result of a move that was taken back.</summary>
    protected const double Rejected = double.PositiveInfinity;

    const int StepWork = 3_000, FewAscents = 3;
    const double LeastHeat = 0.02;

    /// <summary>The factors on the next run's heat after one that ends better, the same and worse.</summary>
    const double AfterGain = 1.2, AfterDraw = 1.8, AfterLoss = 0.65;

    /// <summary>The first heat, in mean steps of the first descent.</summary>
    const double FirstHeat = 0.2;

    /// <summary>
    /// Once runs gain little, one in so many tries up to so many times the heat, to leave the valley.
    /// </summary>
    const int RunsPerBoost = 3, MostBoost = 10;

    const int MovesPerAdaption = 200;

    /// <summary>
    /// The temperature at which a run begins; 0 in the first, which only descends and measures its steps.
    /// </summary>
    double heat;

    /// <summary>A factor on the heat of this run alone.</summary>
    double boost = 1;
    double descent;
    long length, done, moves, descents, ascents;
    Merit first, toBeat;
    bool isSettling;

    public abstract bool IsCoarse { get; }

    public Record Best { get; } = new(system, goal);

    /// <summary>Where it ends is taken further if it is no more than this above the plan that it began from.</summary>
    public double Tolerance => heat;

    protected double Temperature { get; private set; }

    protected Penalties Penalties { get; } = new(goal);

    /// <summary>The plan that the search stands on.</summary>
    protected abstract Plan Current { get; }

    public bool IsDone => done >= length;

    /// <summary>The work since it was last read.</summary>
    protected long Work { get; set; }

    public void Begin(Plan start, Merit record, long work)
    {
        if (length > 0 && boost > 1)
        {
            (heat, boost) = (Best.Merit.Beats(toBeat) ? heat * Math.Sqrt(boost) : heat, 1);
        }
        else if (length > 0)
        {
            var isStalled = !Best.Merit.Beats(toBeat) || IsSlight();
            boost = isStalled && dice.OneIn(RunsPerBoost) ? 2 + ((MostBoost - 2) * dice.Fraction()) : 1;
            var factor = Best.Merit.Beats(toBeat) ? AfterGain
                : Best.Merit == first ? AfterDraw
                : first.Beats(Best.Merit) ? AfterLoss
                : 1;
            heat = Math.Clamp(heat == 0 ? FirstHeat * descent / Math.Max(1, descents) : heat * factor, LeastHeat, 1e18);
        }

        Load(start);
        (length, done, ascents, first) = (work, 0, 0, goal.MeritOf(Current.Totals));
        Best.Clear();
        Best.Consider(Current);
        (isSettling, toBeat) = (false, record);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Step()
    {
        var progress = (double)done / length;
        Temperature = boost * heat * (1 - progress) * (1 - progress);
        if (progress > 0.25 && !isSettling)
        {
            Settle();
        }

        for (var temperature = Temperature; Work < StepWork; Work += 4)
        {
            var rise = TryMove(temperature * dice.Exponential());
            if (rise != Rejected && rise != 0)
            {
                ascents += rise > 0 ? 1 : 0;
                var cost = Best.Merit.Cost;
                if (Best.Consider(Current) && heat == 0 && Best.Merit.Cost < cost)
                {
                    (descent, descents) = (descent + cost - Best.Merit.Cost, descents + 1);
                }
            }

            if (++moves % MovesPerAdaption == 0)
            {
                Penalties.Adapt(Current.Totals, Math.Max(LeastHeat, heat));
                Refresh(moves / MovesPerAdaption);
            }
        }

        (var work, Work) = (Work, 0);
        done += work;
        return work;
    }

    protected abstract void Load(Plan start);

    /// <summary>Makes a move if it raises the energy by no more than an allowance, and returns the rise.</summary>
    protected abstract double TryMove(double allowance);

    /// <summary>Called at intervals, after the penalties have changed.</summary>
    protected virtual void Refresh(long count)
    {
    }

    /// <summary>Whether the run has gained no more than a few moves at its heat would.</summary>
    bool IsSlight() => toBeat.Cost - Best.Merit.Cost < 3 * heat;

    /// <summary>From here on the start no longer counts as a result, so that a run can be seen to end worse.</summary>
    void Settle()
    {
        isSettling = true;
        if (!Best.Merit.Beats(first))
        {
            Best.Clear();
            Best.Consider(Current);
        }

        // A run that has hardly left its start ends here, and the next is much hotter.
        if (heat > 0 && ascents < FewAscents && !Best.Merit.Beats(first))
        {
            (heat, length) = (2 * heat, done);
        }
    }
}
