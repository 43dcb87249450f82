namespace CpEngine.Models.Qualification;

/// <summary>
/// Simulated annealing on the machines' sequences, in runs that grow longer. A run minimises the flow with a set number of
/// qualifications to keep. It may miss thresholds and qualifications, at a price per unit of time that rises while it does so.
/// </summary>
internal sealed class Annealing
{
    // The first run gives a good plan within milliseconds; later ones search more thoroughly.
    const double FirstRunMovesPerJob = 100;
    const double LongestRunMovesPerJob = 3000;
    const double RunGrowth = 1.15;

    // Temperatures, as shares of the flow that a typical job adds to a machine: from nearly random to frozen.
    const double Hot = 0.6;
    const double Cold = 0.02;

    // The temperature and the price are adjusted once in this many moves, the price by this factor and within this range.
    const int MovesPerAdjustment = 100;
    const double PriceStep = 1.03;
    const double LeastPrice = 0.5;
    const double GreatestPricePerJob = 4;

    /// <summary>The work of drawing a move.</summary>
    const int WorkPerMove = 30;

    readonly Plant plant;
    readonly bool lossesFirst;
    readonly Random random;
    readonly MoveGenerator moves;
    readonly KeptQualifications kept;
    readonly MachineLine[] lines;
    readonly double typicalFlow;
    MachineLine spare;
    MachineLine otherSpare;

    int runs;
    double movesPerJob = FirstRunMovesPerJob;
    long movesLeft;
    double temperature;
    double cooling;
    double price;
    int toKeep;
    bool isSeeking;
    (long Flow, long Missed) current;

    public Annealing(Plant plant, bool lossesFirst, int seed)
    {
        this.plant = plant;
        this.lossesFirst = lossesFirst;
        random = new Random(seed);
        moves = new MoveGenerator(plant, random);
        kept = new KeptQualifications(plant);
        lines = [.. plant.FamiliesOn.Select(_ => new MachineLine(plant))];
        spare = new MachineLine(plant);
        otherSpare = new MachineLine(plant);
        typicalFlow = (double)plant.Horizon / plant.Machines;
    }

    /// <summary>The best plan that was found or given.</summary>
    public Plan? Best { get; private set; }

    /// <summary>Takes note of a plan found elsewhere.</summary>
    public void Consider(Plan? plan)
    {
        if (plan is not null && plan.Beats(Best, lossesFirst))
        {
            Best = plan;
        }
    }

    /// <summary>Goes on until the budget is spent. The plant must have a job.</summary>
    public void Run(WorkBudget budget)
    {
        while (!budget.IsSpent)
        {
            if (movesLeft == 0)
            {
                StartRun();
            }

            if (--movesLeft % MovesPerAdjustment == 0)
            {
                temperature *= cooling;
                AdjustPrice();
            }

            budget.Spend(TryMove());
            if (isSeeking && current.Missed == 0)
            {
                // The rest of the run lowers the flow of what it has found.
                isSeeking = false;
                price = GreatestPricePerJob * plant.Jobs;
            }
        }
    }

    void AdjustPrice()
    {
        if (!isSeeking)
        {
            price = Math.Clamp(current.Missed > 0 ? price * PriceStep : price / PriceStep, LeastPrice, GreatestPricePerJob * plant.Jobs);
        }
    }

    double Cost((long Flow, long Missed) parts) => (isSeeking ? 0 : parts.Flow) + (price * parts.Missed);

    void StartRun()
    {
        movesLeft = (long)(movesPerJob * plant.Jobs);
        movesPerJob = Math.Min(movesPerJob * RunGrowth, LongestRunMovesPerJob);
        temperature = Hot * typicalFlow;
        cooling = PortableMath.Pow(Cold / Hot, (double)MovesPerAdjustment / movesLeft);

        // Runs take turns: lower the flow; seek another plan as good in losses; seek one that keeps one more qualification.
        int turn = runs++ % 3;
        bool seeksMore = turn == 2 && lossesFirst && Best is { Losses: > 0 };
        isSeeking = turn > 0;
        toKeep = lossesFirst && Best is not null ? plant.Qualifications - Best.Losses + (seeksMore ? 1 : 0) : 0;
        bool isFromBest = Best is not null && (seeksMore || !isSeeking) && random.Next(2) == 0;
        price = isFromBest && !isSeeking ? GreatestPricePerJob * plant.Jobs : (double)plant.Jobs / plant.Machines;
        int[][] sequences = isFromBest ? Best!.Sequences : RandomSequences();
        for (int machine = 0; machine < lines.Length; machine++)
        {
            lines[machine].Set(sequences[machine], [], []);
        }

        IsWithin(double.PositiveInfinity, out current);
        Record();
    }

    int[][] RandomSequences()
    {
        var sequences = lines.Select(_ => new List<int>()).ToArray();
        for (int family = 0; family < plant.Families; family++)
        {
            int[] machines = plant.MachinesFor[family];
            for (int job = 0; job < plant.Counts[family]; job++)
            {
                sequences[machines[random.Next(machines.Length)]].Add(family);
            }
        }

        return [.. sequences.Select(sequence => sequence.ToArray())];
    }

    /// <summary>Returns the work done.</summary>
    long TryMove()
    {
        int one = random.Next(lines.Length), other = random.Next(2) == 0 ? one : random.Next(lines.Length);
        if (!(one == other ? moves.TryWithin(lines[one], spare) : moves.TryBetween(lines, one, other, spare, otherSpare)))
        {
            return WorkPerMove;
        }

        // Drawing the limit first lets most evaluations stop early.
        double limit = Cost(current) - (temperature * PortableMath.Log(1 - random.NextDouble()));
        Exchange(one, other);
        if (IsWithin(limit, out var cost))
        {
            current = cost;
            Record();
        }
        else
        {
            Exchange(one, other);
        }

        return ((long)(lines[one].Count + lines[other].Count) * (toKeep > 0 ? plant.Families : 1)) + plant.Qualifications + WorkPerMove;
    }

    void Exchange(int one, int other)
    {
        (lines[one], spare) = (spare, lines[one]);
        if (other != one)
        {
            (lines[other], otherSpare) = (otherSpare, lines[other]);
        }
    }

    bool IsWithin(double limit, out (long Flow, long Missed) cost)
    {
        cost = default;
        foreach (var line in lines)
        {
            cost.Flow += line.Flow;
            cost.Missed += line.Overrun;
        }

        if (toKeep > 0 && Cost(cost) <= limit)
        {
            cost.Missed += kept.Choose(lines, toKeep);
            if (Cost(cost) <= limit)
            {
                cost.Flow += kept.IdleFlow(lines);
            }
        }

        return Cost(cost) <= limit;
    }

    void Record()
    {
        foreach (var line in lines)
        {
            if (line.Overrun > 0)
            {
                return;
            }
        }

        if (Best is null || MayBeat(Best))
        {
            Consider(Plan.Of(plant, CopySequences(), savesQualifications: lossesFirst));
        }
    }

    bool MayBeat(Plan best)
    {
        if (!lossesFirst)
        {
            return current.Flow < best.Flow || (current.Flow == best.Flow && kept.LossesWithoutIdling(lines) < best.Losses);
        }

        if (toKeep == 0)
        {
            kept.Choose(lines, 0);
        }

        return kept.Losses < best.Losses || (kept.Losses == best.Losses && current.Flow < best.Flow);
    }

    int[][] CopySequences() => [.. lines.Select(line => line.Sequence.ToArray())];
}
