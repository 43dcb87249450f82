namespace CpEngine.Models.Charging;

/// <summary>
/// The capacity model's own search, on plain arrays. After a first schedule and a bound it goes in rounds, each longer than the last:
/// annealing, then the three improvement procedures, then more work on the bound.
/// </summary>
internal sealed class CapacitySearch(UnitJobs jobs, Random random)
{
    /// <summary>The moves for each job in the first cooling. They double each round, up to the second number.</summary>
    const long FirstMovesPerJob = 500, MostMovesPerJob = 64_000;

    /// <summary>Annealing pauses after this much work, about half a millisecond.</summary>
    const int WorkPerStep = 50_000;

    /// <summary>A profile that rises by more than this in all is left to the other procedures.</summary>
    const int MaxLanes = 100_000;

    /// <summary>Longer C-paths are cut to a random stretch of this many jobs, since the procedures are cubic in it.</summary>
    const int MaxPathJobs = 24;

    /// <summary>Draws of C-paths, re-solved windows and passes on the bound in each round. Together they take a small part of it.</summary>
    const int PathDraws = 100, Windows = 4, BoundPasses = 250;

    /// <summary>The paper's horizon is this multiple of the ideal duration. Here it only says how far capacity gets a price.</summary>
    const double HorizonFactor = 1.1;

    LagrangianBound? relaxation;

    /// <summary>The starts of the best schedule so far. Each better schedule is a new array.</summary>
    public long[]? Best { get; private set; }

    public long BestTardiness { get; private set; } = long.MaxValue;

    /// <summary>No schedule has less tardiness.</summary>
    public long Bound => relaxation?.Bound ?? 0;

    /// <summary>Whether it has yet to finish a round of full length. Until then, longer rounds are likely to narrow the gap.</summary>
    public bool IsGrowing { get; private set; } = true;

    /// <summary>About what it costs to sort the jobs.</summary>
    long SortWork => 20L * jobs.Count;

    /// <summary>Keeps a copy of a feasible schedule if it is the best so far.</summary>
    public void Consider(long[]? starts)
    {
        if (starts is not null && jobs.TotalTardiness(starts) is var tardiness && tardiness < BestTardiness)
        {
            (Best, BestTardiness) = ([.. starts], tardiness);
        }
    }

    /// <summary>The whole search, in short steps. Each gives the work that it took. It ends only if it has nothing left to try.</summary>
    public IEnumerable<long> Steps()
    {
        Consider(ListScheduler.Schedule(jobs, jobs.SortedBy(job => jobs.Dues[job])));
        yield return SortWork;
        if (jobs.IdealDuration() is not { } ideal)
        {
            yield break;
        }

        relaxation = new(jobs, Math.Max((long)(HorizonFactor * ideal), Best is null ? 0 : jobs.Makespan(Best)));
        foreach (var work in RaiseBound(relaxation, LagrangianBound.SlopePasses))
        {
            yield return work;
        }

        for (var moves = FirstMovesPerJob; BestTardiness > Bound; moves = Math.Min(2 * moves, MostMovesPerJob))
        {
            var round = Best is null
                ? TryRandomOrder()
                : Anneal(relaxation, moves * jobs.Count).Concat(ImprovePaths()).Concat(ResolveWindows());
            foreach (var work in round.Concat(RaiseBound(relaxation, BoundPasses)))
            {
                yield return work;
            }

            IsGrowing = moves < MostMovesPerJob;
        }
    }

    IEnumerable<long> RaiseBound(LagrangianBound bound, int passes)
    {
        for (var pass = 0; pass < passes && BestTardiness > Bound; pass++)
        {
            bound.Pass();
            yield return bound.PassCost / 10;
        }

        Consider(ListScheduler.Schedule(jobs, bound.PriorityList()));
        yield return SortWork;
    }

    /// <summary>
    /// Where the capacity ends, the jobs may fit in few orders. Long ones have the least choice, so they tend to go first.
    /// </summary>
    IEnumerable<long> TryRandomOrder()
    {
        Consider(ListScheduler.Schedule(jobs, jobs.SortedBy(job => -jobs.Durations[job] * (1 + random.NextDouble()))));
        yield return SortWork;
    }

    IEnumerable<long> Anneal(LagrangianBound bound, long moves)
    {
        if (LaneSchedule.LaneCount(jobs) > MaxLanes)
        {
            yield break;
        }

        var annealing = new LaneAnnealing(jobs, Best!, bound.PriceAt, moves, random.Next());
        while (!annealing.IsFinished)
        {
            annealing.Run(1 + (WorkPerStep / annealing.WorkPerMove));
            Consider(annealing.BestTardiness < BestTardiness ? annealing.BestStarts : null);
            yield return WorkPerStep;
        }
    }

    IEnumerable<long> ImprovePaths()
    {
        long[] starts = [.. Best!];
        var paths = new CPaths(starts, jobs.Durations);
        for (var draw = 0; draw < PathDraws; draw++)
        {
            var path = Draw(paths);
            if (PathResequencing.Improve(jobs, starts, path) || PathExchange.Improve(jobs, starts, path, Draw(paths)))
            {
                Consider(starts);
                paths = new CPaths(starts, jobs.Durations);
                yield return SortWork;
            }

            yield return path.Length * path.Length * 10;
        }
    }

    int[] Draw(CPaths paths)
    {
        var path = paths.Draw(random);
        var count = Math.Min(path.Length, MaxPathJobs);
        return path.AsSpan(random.Next(path.Length - count + 1), count).ToArray();
    }

    IEnumerable<long> ResolveWindows()
    {
        for (var window = 0; window < Windows; window++)
        {
            long[] starts = [.. Best!];
            Consider(WindowResolve.Improve(jobs, starts, random) ? starts : null);
            yield return SortWork + WindowResolve.WorkLimit;
        }
    }
}
