using CpEngine.Cluster.Travel;
using CpEngine.Extending;
using CpEngine.Linking;

namespace CpEngine.Cluster.Jobs;

/// <summary>
/// Merges the nodes' standings on a model of its own, which checks each solution. It does not search.
/// </summary>
internal sealed class Referee
{
    /// <summary>The history is written with every record, so it is kept short.</summary>
    const int MostMoments = 200;

    readonly LoadedJob job;
    readonly SolveLink link;

    /// <summary>The record whose standing the link has.</summary>
    long round = -1;

    /// <summary>Whether the link may know more than that record.</summary>
    bool isAhead;

    public Referee(JobSpec spec, IReadOnlyList<Codec> codecs)
    {
        job = LoadedJob.ToCheck(spec, codecs);
        link = job.NewLink(worker: 0);
        Adopt(job.Options.Start?.ToValues(job.Model.VariableCount));
    }

    /// <summary>The record with all that is known, from itself and from a node's standing.</summary>
    /// <exception cref="InvalidDataException">A solution is wrong, or contradicts a bound.</exception>
    public JobRecord Merge(JobRecord stored, byte[]? standing, string source)
    {
        if (stored.Round != round)
        {
            Resume(stored);
        }

        isAhead |= standing is not null && link.Feed(standing);
        if (!isAhead)
        {
            return stored;
        }

        var result = link.ToResult(StopReason.Unknown);
        var scores = stored.Scores
            .Zip(result.Objectives, (score, now) => score with { Value = now.Value, Bound = now.Bound }).ToArray();
        return stored with
        {
            Round = stored.Round + 1,
            Standing = link.Snapshot(),
            Best = result.Best?.Values,
            Status = result.Status,
            Scores = scores,
            Source = source,
            History = scores is [var first, ..]
                ? Extend(stored.History, new(stored.Elapsed, first.Value, first.Bound))
                : [],

            // A job that was ending on another build's proof has to find it again.
            Stop = link.IsFinished ? StopReason.Completed : stored.Stop == StopReason.Completed ? null : stored.Stop,
        };
    }

    /// <summary>Notes that a record from <see cref="Merge"/> is safely stored.</summary>
    public void Confirm(JobRecord stored) => (round, isAhead) = (stored.Round, false);

    static Moment[] Extend(Moment[] history, Moment next) =>
        history is [.., var last] && (last.Value, last.Bound) == (next.Value, next.Bound) ? history
        : history.Length < MostMoments ? [.. history, next]
        : [.. history.Where((_, index) => index % 2 == 0), next];

    void Resume(JobRecord stored)
    {
        try
        {
            if (stored.Standing is not null)
            {
                link.Feed(stored.Standing);
            }
        }
        catch (InvalidDataException)
        {
            // Another build wrote it. Its solution can be checked, but its bounds must be proved again.
            Adopt(stored.Best);
        }

        (round, isAhead) = (stored.Round, true);
    }

    void Adopt(long[]? values)
    {
        if (values is not null && Checker.Accept(job.Options.Prepare(job.Model), [.. values]) is { } solution)
        {
            job.Model.Solve(job.Options with { Link = link, Start = solution, TimeLimit = TimeSpan.Zero });
        }
    }
}
