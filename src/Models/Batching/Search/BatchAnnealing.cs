using System.Runtime.InteropServices;

namespace CpEngine.Models.Batching;

/// <summary>
/// Simulated annealing over sequences of batches. Missed deadlines, and costs beyond the limits that earlier objectives set,
/// are allowed on the way at a price. Each cooling is longer than the last, and starts from the best sequence.
/// </summary>
internal sealed class BatchAnnealing
{
    /// <summary>Temperatures, in mean durations: at first a needless batch is often accepted, and at last hardly any loss.</summary>
    const double Hot = 0.25;
    const double Cold = 0.01;

    const int FirstCoolingMoves = 2_000;
    const double CoolingGrowth = 1.5;

    /// <summary>What a unit of time beyond a deadline or limit costs at first. It doubles after a cooling that ends beyond one.</summary>
    const double FirstPenalty = 2;
    const double MaxPenalty = 1e6;

    /// <summary>The share of the makespan in the energy of other goals: a slope to follow where those are flat.</summary>
    const double MakespanShare = 0.1;

    readonly BatchingJobs jobs;
    readonly BatchingGoal goal;
    readonly BatchingCost limits;
    readonly Random random;
    readonly BatchDecoder decoder;
    readonly BatchMoves moves;
    readonly double meanDuration;
    readonly double meanWeight;
    readonly List<Batch> current = [];
    readonly List<Batch> candidate = [];
    readonly List<Batch> best = [];
    double energy;
    double penalty = FirstPenalty;
    bool isCurrentValid;
    long coolingMoves = FirstCoolingMoves;
    long movesMade;

    public BatchAnnealing(BatchingJobs jobs, BatchingGoal goal, BatchingCost limits, ReadOnlySpan<Batch> start, int seed)
    {
        (this.jobs, this.goal, this.limits) = (jobs, goal, limits);
        random = new Random(seed);
        decoder = new BatchDecoder(jobs);
        moves = new BatchMoves(jobs, random);
        meanDuration = Math.Max(1, (double)jobs.Durations.Sum() / Math.Max(1, jobs.Count));
        meanWeight = Math.Max(1, (double)jobs.Weights.Sum() / Math.Max(1, jobs.Count));
        MoveTo(start);
    }

    /// <summary>The best valid sequence so far, if <see cref="BestValue"/> says that there is one.</summary>
    public ReadOnlySpan<Batch> Best => CollectionsMarshal.AsSpan(best);

    public long BestValue { get; private set; } = BatchingCost.NoLimit;

    /// <summary>Goes on from a sequence that was found elsewhere.</summary>
    public void MoveTo(ReadOnlySpan<Batch> sequence)
    {
        decoder.Decode(sequence);
        Accept();
    }

    /// <summary>Searches on for about that much work, counted in jobs placed.</summary>
    public void Run(long work)
    {
        for (; work > 0 && current.Count > 0; work -= jobs.Count + current.Count)
        {
            if (++movesMade > coolingMoves)
            {
                Reheat();
            }

            candidate.Clear();
            candidate.AddRange(current);
            moves.Change(candidate);
            decoder.Decode(CollectionsMarshal.AsSpan(candidate));
            var rise = Energy() - energy;
            if (rise <= 0 || IsRecord() || random.NextDouble() < PortableMath.Exp(-rise / Temperature()))
            {
                Accept();
            }
        }
    }

    double Temperature() => meanDuration * Hot * PortableMath.Pow(Cold / Hot, (double)movesMade / coolingMoves);

    void Reheat()
    {
        penalty = isCurrentValid ? Math.Max(FirstPenalty, penalty / 2) : Math.Min(MaxPenalty, 2 * penalty);
        (movesMade, coolingMoves) = (0, (long)(coolingMoves * CoolingGrowth));
        MoveTo(CollectionsMarshal.AsSpan(best.Count > 0 ? best : current));
    }

    void Accept()
    {
        decoder.CopyBatchesTo(current);
        (energy, isCurrentValid) = (Energy(), IsValid());
        if (IsRecord())
        {
            BestValue = decoder.Cost[goal];
            decoder.CopyBatchesTo(best);
        }
    }

    bool IsValid() => decoder.Overrun == 0 && decoder.Cost.IsWithin(limits);

    bool IsRecord() => decoder.Cost[goal] < BestValue && IsValid();

    double Energy()
    {
        var excess = decoder.Overrun + Excess(BatchingGoal.Makespan) + Excess(BatchingGoal.Tardiness) + Excess(BatchingGoal.Batches);
        var slope = goal == BatchingGoal.Makespan ? 0 : MakespanShare * decoder.Cost.Makespan;
        return AsTime(goal, decoder.Cost[goal]) + slope + (penalty * excess);
    }

    double Excess(BatchingGoal limited) => AsTime(limited, Math.Max(0, decoder.Cost[limited] - limits[limited]));

    double AsTime(BatchingGoal measured, long value) => measured switch
    {
        BatchingGoal.Makespan => value,
        BatchingGoal.Tardiness => value / meanWeight,
        _ => value * meanDuration,
    };
}
