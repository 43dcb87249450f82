namespace CpEngine.LocalSearch;

/// <summary>
/// Builds timetables from nothing, one near-linear pass a step. Each priority rule starts a series of passes that go backward and forward
/// in turn, each taking its priorities from the one before, for as long as they gain. Dispatching so learns where the queues are, and often
/// reaches the lower bound of a shop with many more jobs than machines. Serial passes are better where jobs are long and have little slack.
/// </summary>
internal sealed class ListPasses : IImprover
{
    /// <summary>Dispatching does not improve steadily, so its series ends only after this many round trips without a gain.</summary>
    const int DispatchPatience = 3;

    /// <summary>A series that still gains after this many round trips gains little.</summary>
    const int MostRoundTrips = 24;

    /// <summary>A drawn timetable gets as many round trips as visit this many tasks, so that drawing stays one short step.</summary>
    const int TasksPerDraw = 30_000;

    /// <summary>Noise adds up to this share of the range of the keys.</summary>
    const double MostNoise = 0.5;

    const int MostThrift = 4;

    readonly Direction forward;
    readonly TaskNetwork network;
    readonly Timetable best, current;
    readonly Random random;
    readonly PriorityRules rules;
    readonly Series[] plan;
    int started, trips, tripsLeft;
    bool mirrored;
    Score seriesBest;

    public ListPasses(Direction forward, Timetable best, Random random, int variant)
    {
        (this.forward, network, this.best, this.random) = (forward, forward.Network, best, random);
        current = new(network.TaskCount);
        rules = network.Priorities;
        PriorityRule[] useful = network.MinimizesMakespan
            ? [PriorityRule.LatestEnd, PriorityRule.Progress, PriorityRule.LatestStart, PriorityRule.Deadline]
            : [PriorityRule.LatestEnd, PriorityRule.WeightedWork, PriorityRule.EarliestStart, PriorityRule.Deadline];
        var series = new List<Series>();

        // With few precedences, as in an open shop, the other rules rank most tasks alike.
        if (network is { MinimizesMakespan: true, HasResources: false, HoldsSeveralMachines: true }
            && 2 * network.Successors.ItemCount < network.TaskCount)
        {
            series.Add(new(PriorityRule.Bottleneck, Dispatches: true, Thrift: 1));
        }

        foreach (var rule in useful)
        {
            if (!network.HasResources && rule != PriorityRule.Deadline)
            {
                series.Add(new(rule, Dispatches: true, Thrift: 1));
            }

            series.Add(new(rule, Dispatches: false, Thrift: 0));
            if (network.HasChoices)
            {
                series.Add(new(rule, Dispatches: false, MostThrift));
            }
        }

        int first = 3 * variant % series.Count;
        plan = [.. series[first..], .. series[..first]];
    }

    /// <summary>Whether every rule has had its turn. Further series have noise in their priorities.</summary>
    public bool HasTriedAll => started > plan.Length || (started == plan.Length && tripsLeft == 0);

    public void Adopt()
    {
    }

    public long Step()
    {
        long work;
        if (tripsLeft == 0)
        {
            var series = plan[started % plan.Length];
            work = Begin(series, current, noise: started++ < plan.Length ? 0 : random.NextDouble() * MostNoise);
            (seriesBest, trips) = (Score.Worst, 0);
        }
        else
        {
            mirrored = !mirrored;
            work = Turn(plan[(started - 1) % plan.Length], mirrored ? forward.Opposite : forward, current);
            if (mirrored)
            {
                return work;
            }
        }

        best.KeepIfBetter(current);
        if (!network.MinimizesMakespan || ++trips > MostRoundTrips)
        {
            tripsLeft = 0;
        }
        else if (current.Score.Beats(seriesBest))
        {
            (seriesBest, tripsLeft) = (current.Score, Patience(plan[(started - 1) % plan.Length]));
        }
        else
        {
            tripsLeft--;
        }

        return work;
    }

    /// <summary>Writes a fair timetable drawn at random, and returns the work done.</summary>
    public long Draw(Timetable timetable, int roundTrips)
    {
        var series = plan[random.Next(plan.Length)] with { Thrift = random.Next(MostThrift + 1) };
        long work = Begin(series, timetable, noise: random.NextDouble() * MostNoise);
        if (roundTrips == 0)
        {
            return work;
        }

        var trial = timetable.Clone();
        for (int trip = Math.Min(roundTrips, TasksPerDraw / network.TaskCount); trip > 0; trip--)
        {
            work += Turn(series, forward.Opposite, trial) + Turn(series, forward, trial);
            timetable.KeepIfBetter(trial);
        }

        return work;
    }

    static int Patience(Series series) => series.Dispatches ? DispatchPatience : 1;

    static long Turn(Series series, Direction direction, Timetable timetable) =>
        series.Dispatches ? direction.TurnByDispatch(timetable) : direction.Turn(timetable);

    /// <summary>The first pass of a series. Noise is a share of the range of the keys.</summary>
    long Begin(Series series, Timetable timetable, double noise)
    {
        long[] keys = forward.Sorter.Keys;
        rules[series.Rule].CopyTo(keys, 0);
        if (noise > 0)
        {
            double range = noise * Math.Max(keys.Max() - keys.Min(), keys.Length);
            for (int task = 0; task < keys.Length; task++)
            {
                keys[task] += (long)(range * random.NextDouble());
            }
        }

        if (series.Dispatches && !network.HasChoices)
        {
            network.FirstMode.AsSpan(0, network.TaskCount).CopyTo(timetable.Mode);
            return forward.Dispatcher.Schedule(keys, timetable);
        }

        Array.Fill(timetable.Mode, SerialScheduler.AnyMode);
        forward.Serial.Thrift = series.Thrift;
        return forward.ScheduleByKeys(timetable) + (4L * network.Modes.Length);
    }

    readonly record struct Series(PriorityRule Rule, bool Dispatches, int Thrift);
}
