using CpEngine.Cluster.Jobs;
using CpEngine.Cluster.Travel;
using CpEngine.Linking;

namespace CpEngine.Cluster.Working;

/// <summary>
/// A job's workers on one node. Each is a solve of its own, so that a core can go to another job while the rest keep
/// what they have learnt. One caller at a time.
/// </summary>
/// <param name="job">The model, which they share.</param>
/// <param name="onEnd">Called when a worker ends.</param>
internal sealed class Crew(LoadedJob job, Action onEnd)
{
    /// <summary>Has the best of all that the workers have found and been told.</summary>
    readonly SolveLink pool = job.NewLink(worker: 0);

    readonly List<Member> members = [];

    /// <summary>The solutions and bounds, if the job's grain may lack some of them.</summary>
    public byte[]? Unsent { get; private set; }

    /// <summary>The limit that a worker has reached, if it holds for the whole job.</summary>
    public StopReason? Stop { get; private set; }

    /// <summary>What the workers that have ended did.</summary>
    public Cost[] Costs { get; private set; } = [];

    /// <summary>The limit on work or memory, if these workers have all reached it.</summary>
    public StopReason? Spent(int[] workers) =>
        members.Count == workers.Length && members.TrueForAll(member => member.Ending is not null)
            ? members.FirstOrDefault()?.Ending
            : null;

    /// <summary>Starts those that are not there yet, with the time that is left.</summary>
    public void Start(int[] workers, TimeSpan elapsed)
    {
        foreach (var number in workers.Except(members.Select(member => member.Number)).ToList())
        {
            var (link, cancel) = (job.NewLink(number), new CancellationTokenSource());
            link.Feed(pool.Snapshot());
            var left = job.Options.TimeLimit - elapsed;
            var options = job.Options with { Link = link, TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left };
            var solving = job.Model.SolveAsync(options, cancel.Token);
            solving.ConfigureAwait(false).GetAwaiter().OnCompleted(onEnd);
            members.Add(new(number, link, solving, cancel));
        }
    }

    /// <summary>Stops all others, and waits for them. The next exchange takes what they leave.</summary>
    public async Task Keep(int[] workers)
    {
        var leaving = members.FindAll(member => !member.IsDismissed && !workers.Contains(member.Number));
        leaving.ForEach(member => member.Dismiss());
        await Task.WhenAll(leaving.Select(Task (member) => member.Solving))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Passes the workers' news among them, and returns their batches of clauses.</summary>
    /// <remarks>Throws what a worker has thrown.</remarks>
    public byte[][] Exchange()
    {
        var (clauses, isBetter) = (new List<byte[]>(), false);

        // Found first, so that the last words of each are drained below.
        var ended = members.FindAll(member => member.Ending is null && member.Solving.IsCompleted);
        foreach (var member in members)
        {
            var sent = member.Link.ClausesSent;
            if (member.Link.Drain() is { } batch)
            {
                isBetter |= pool.Feed(batch);
                Tell(batch, except: member);
                if (member.Link.ClausesSent > sent)
                {
                    clauses.Add(batch);
                }
            }
        }

        Unsent = isBetter ? pool.Snapshot() : Unsent;
        ended.ForEach(Book);
        members.RemoveAll(member => member.IsDismissed);
        return [.. clauses];
    }

    /// <summary>Notes that the grain has stored the last request.</summary>
    public void Acknowledge(bool hasLeft) => (Unsent, Costs) = (null, hasLeft ? [] : Costs);

    public void Receive(byte[]? standing, byte[][] clauses)
    {
        if (standing is not null && pool.Feed(standing))
        {
            Tell(standing, except: null);
        }

        Array.ForEach(clauses, batch => Tell(batch, except: null));
    }

    void Tell(byte[] batch, Member? except)
    {
        foreach (var member in members.Where(member => member != except && !member.Solving.IsCompleted))
        {
            member.Link.Feed(batch);
        }
    }

    void Book(Member member)
    {
        var result = member.Solving.GetAwaiter().GetResult();
        member.Ending = result.StopReason;
        Costs = Cost.Sum([.. Costs, .. Cost.Of(result.Statistics, member.Number)]);
        if (result.StopReason is not (StopReason.Cancelled or StopReason.WorkLimit or StopReason.MemoryLimit))
        {
            Stop ??= result.StopReason;
        }
    }

    sealed class Member(int number, SolveLink link, Task<SolveResult> solving, CancellationTokenSource cancel)
    {
        public int Number => number;

        public SolveLink Link => link;

        public Task<SolveResult> Solving => solving;

        /// <summary>Why it has ended, once that is booked.</summary>
        public StopReason? Ending { get; set; }

        public bool IsDismissed => cancel.IsCancellationRequested;

        public void Dismiss() => cancel.Cancel();
    }
}
