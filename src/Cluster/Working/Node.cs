using CpEngine.Cluster.Hosting;
using CpEngine.Cluster.Jobs;
using CpEngine.Cluster.Queueing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CpEngine.Cluster.Working;

/// <summary>
/// Keeps asking the queue what to run, and runs it. While the queue does not answer, the work goes on.
/// </summary>
internal sealed partial class Node(
    IGrainFactory grains, ILocalSiloDetails silo, NodeOptions options, NodeAddresses addresses, ILogger<Node> log)
    : BackgroundService
{
    public static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(250);

    /// <summary>How long a node that is shut down tries to hand in its last solutions.</summary>
    static readonly TimeSpan Farewell = TimeSpan.FromSeconds(5);

    readonly Dictionary<string, Assignee> jobs = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var report = new NodeReport(silo.SiloAddress, addresses.Name, options.Cores, options.QueueCapacity, []);
        using var abandon = new CancellationTokenSource();
        string? trouble = null;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                report = report with { Seats = await QueueGrain.In(grains).Sync(report).WaitAsync(stoppingToken) };
                Assign(report.Seats, abandon.Token);
                trouble = null;
            }
            catch (Exception error)
            {
                if (error is Refusal && error.Message != trouble)
                {
                    LogTrouble(trouble = error.Message);
                }

                await Task.Delay(RetryDelay, CancellationToken.None);
            }
        }

        Assign([], abandon.Token);
        abandon.CancelAfter(Farewell);
        await Task.WhenAll(jobs.Values.Select(job => job.Running));
    }

    void Assign(Seat[] seats, CancellationToken abandon)
    {
        var wanted = seats.ToLookup(seat => seat.Job, seat => seat.Worker);
        foreach (var (id, job) in jobs.ToList())
        {
            job.Part.Want([.. wanted[id]]);
            if (job.Running.IsCompleted)
            {
                jobs.Remove(id);
            }
        }

        foreach (var workers in wanted.Where(workers => !jobs.ContainsKey(workers.Key)))
        {
            var share = new Share(silo.SiloAddress.ToParsableString(), addresses.Name, 0, null);
            var part = new Participation(grains.GetGrain<IJobGrain>(workers.Key), share, options.Codecs);
            part.Want([.. workers]);
            jobs[workers.Key] = new(part, Run(workers.Key, part, abandon));
        }
    }

    async Task Run(string id, Participation part, CancellationToken abandon)
    {
        LogJoined(id);
        try
        {
            await part.Run(abandon);
        }
        catch (Exception error)
        {
            LogTrouble($"Job {id}: {error.Message}");
        }

        LogLeft(id);
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "Working on job {Id}.")]
    partial void LogJoined(string id);

    [LoggerMessage(Level = LogLevel.Information, Message = "No longer working on job {Id}.")]
    partial void LogLeft(string id);

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Trouble}")]
    partial void LogTrouble(string trouble);

    sealed record Assignee(Participation Part, Task Running);
}
