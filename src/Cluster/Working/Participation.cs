using System.Diagnostics;
using CpEngine.Cluster.Jobs;
using CpEngine.Cluster.Travel;
using CpEngine.Extending;

namespace CpEngine.Cluster.Working;

/// <summary>One node's part in one job: loads the model, and trades with the job's grain until it is let go.</summary>
internal sealed class Participation(IJobGrain grain, Share self, IReadOnlyList<Codec> codecs)
{
    /// <summary>The pause between trades, unless a worker ends sooner.</summary>
    static readonly TimeSpan LeastPause = TimeSpan.FromMilliseconds(100), MostPause = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Batches of a large model take long to check. The pause is this many times that, to leave the cores.
    /// </summary>
    const int PausePerEffort = 10;

    readonly Signal changed = new();
    readonly Stopwatch clock = new();
    volatile int[] wanted = [];
    Crew? crew;
    string? error;
    TimeSpan elapsedBefore;
    TradeReply last = new(default, null, [], Round: -1, Cursor: 0, IsAlone: true, IsStopping: false, IsOver: false);

    TimeSpan Elapsed => elapsedBefore + clock.Elapsed;

    /// <summary>Sets the numbers of the workers to run. With none, it hands in what it has and ends.</summary>
    public void Want(int[] workers)
    {
        if (!workers.SequenceEqual(wanted))
        {
            wanted = workers;
            changed.Raise();
        }
    }

    public async Task Run(CancellationToken abandon)
    {
        try
        {
            for (var isDone = false; !isDone && !abandon.IsCancellationRequested;)
            {
                try
                {
                    isDone = await Step(abandon);
                }
                catch (Exception fault) when (Refusal.IsPassing(fault))
                {
                    // The workers go on meanwhile, and the next trade brings all that they have found.
                    await Task.Delay(Node.RetryDelay, CancellationToken.None);
                }
            }
        }
        finally
        {
            await (crew?.Keep([]) ?? Task.CompletedTask);
        }
    }

    /// <returns>Whether this node is done with the job.</returns>
    async Task<bool> Step(CancellationToken abandon)
    {
        var change = changed.Next;
        if (crew is null && error is null && wanted.Length > 0)
        {
            await Load(abandon);
        }

        var isStopping = last.IsStopping || crew?.Stop is not null;
        var workers = isStopping || crew is null ? [] : wanted;
        await (crew?.Keep(workers) ?? Task.CompletedTask);
        var effort = Stopwatch.StartNew();
        var request = Gather(workers);
        effort.Stop();
        last = await grain.Trade(request).WaitAsync(abandon);
        if (last.IsOver || (workers.Length == 0 && wanted.Length == 0))
        {
            return true;
        }

        effort.Start();
        Guard(() => Apply(workers));
        if (!last.IsStopping || workers.Length == 0)
        {
            var pause = Math.Clamp(effort.Elapsed.Ticks * PausePerEffort, LeastPause.Ticks, MostPause.Ticks);
            await Signal.Await(change, TimeSpan.FromTicks(pause));
        }

        return false;
    }

    async Task Load(CancellationToken abandon)
    {
        try
        {
            var spec = await grain.GetSpec().WaitAsync(abandon);
            await Task.Run(() => Guard(() => crew = new(LoadedJob.ToSearch(spec, codecs), changed.Raise)), abandon);
        }
        catch (Refusal refusal) when (refusal.Failure == ClusterFailure.UnknownJob)
        {
            // Redis has lost it. The trade that follows takes it out of the queue.
        }
    }

    TradeRequest Gather(int[] workers)
    {
        byte[][] clauses = [];
        Guard(() => clauses = crew?.Exchange() ?? []);
        return new(
            self with { Workers = workers.Length, Spent = crew?.Spent(workers) },
            Elapsed,
            crew?.Unsent,
            last.IsAlone ? [] : clauses,
            last.Round,
            last.Cursor,
            crew?.Stop,
            error,
            workers.Length == 0 ? crew?.Costs ?? [] : []);
    }

    void Apply(int[] workers)
    {
        if (crew is null)
        {
            // It could not have used the standing, so it asks again.
            last = last with { Round = -1 };
            return;
        }

        if (!clock.IsRunning)
        {
            elapsedBefore = last.Elapsed;
            clock.Start();
        }

        crew.Acknowledge(hasLeft: workers.Length == 0);
        crew.Receive(last.Standing, last.Clauses);
        crew.Start(last.IsStopping ? [] : workers, Elapsed);
    }

    /// <summary>Runs a step that may call a user's code, or meet a wrong solution. An error fails the job.</summary>
    void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault)
        {
            error ??= $"On node {self.Name}: {fault.Message}";
            changed.Raise();
        }
    }
}
