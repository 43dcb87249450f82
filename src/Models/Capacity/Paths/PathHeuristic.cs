using CpEngine.Extending;

namespace CpEngine.Models.Charging;

/// <summary>Applies the three improvement procedures to the best schedule of any source, one round a turn.</summary>
internal sealed class PathHeuristic(CapacityEncoding encoding) : Heuristic
{
    /// <summary>Longer C-paths are cut to a random stretch of this many jobs: the procedures are cubic in it.</summary>
    const int MaxPathJobs = 24;

    /// <summary>The C-paths that a round draws before it re-solves a window.</summary>
    const int PathDraws = 25;

    /// <summary>After this many rounds in a row without a gain, it leaves its share of the effort to others.</summary>
    const int IdleRounds = 20;

    readonly UnitJobs jobs = encoding.Jobs;
    int idle;

    public override string Name => "C-paths";

    /// <summary>About what it costs to sort the jobs.</summary>
    long SortWork => 20L * jobs.Count;

    public override bool HeedsCeilings => true;

    public static Codec Codec => Codec.OfHeuristic<PathHeuristic>(
        "capacity.paths",
        (writer, heuristic) => writer.Part(heuristic.Source),
        reader =>
        {
            var shared = reader.Part<CapacityEncoding>();
            return () => new(shared);
        });

    CapacityEncoding Source => encoding;

    public override void Run(HeuristicContext context)
    {
        var objective = context.Objectives.ElementAtOrDefault(context.ObjectiveIndex)?.Expression;
        if (idle == IdleRounds || !encoding.Tardiness.Equals(objective))
        {
            context.Retire();
            return;
        }

        if (context.Best is not { } best)
        {
            return;
        }

        var starts = encoding.Read(best);
        var hasGained = ImprovePaths(starts, context);
        if (context.KeepGoing(SortWork))
        {
            hasGained |= WindowResolve.Improve(jobs, starts, context.Random);
            context.KeepGoing(WindowResolve.WorkLimit);
        }

        idle = hasGained && Offer(starts, context) ? 0 : idle + 1;
    }

    bool Offer(long[] starts, HeuristicContext context)
    {
        var candidate = new Assignment(encoding.Model);
        encoding.Write(starts, candidate);
        return context.Offer(candidate);
    }

    bool ImprovePaths(long[] starts, HeuristicContext context)
    {
        var (paths, hasGained, work) = (new CPaths(starts, jobs.Durations), false, SortWork);
        for (var draw = 0; draw < PathDraws && (context.KeepGoing(work) || draw == 0); draw++)
        {
            var path = Draw(paths, context.Random);
            work = path.Length * path.Length * 10;
            if (PathResequencing.Improve(jobs, starts, path)
                || PathExchange.Improve(jobs, starts, path, Draw(paths, context.Random)))
            {
                (paths, hasGained, work) = (new CPaths(starts, jobs.Durations), true, work + SortWork);
            }
        }

        return hasGained;
    }

    static int[] Draw(CPaths paths, Random random)
    {
        var path = paths.Draw(random);
        var count = Math.Min(path.Length, MaxPathJobs);
        return path.AsSpan(random.Next(path.Length - count + 1), count).ToArray();
    }
}
