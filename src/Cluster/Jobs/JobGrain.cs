using System.Diagnostics;
using CpEngine.Cluster.Hosting;
using CpEngine.Cluster.Queueing;
using CpEngine.Cluster.Storage;
using CpEngine.Cluster.Travel;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace CpEngine.Cluster.Jobs;

/// <summary>
/// A job exists once its record is stored, and every answer comes from that record. No search is ever divided, so a
/// node that dies leaves no part of a proof undone: it only stops contributing.
/// </summary>
[GrainType("job")]
[CollectionAgeLimit(Minutes = 2)]
internal sealed class JobGrain(
    [FromKeyedServices(Blob.Provider)] IGrainStorage storage,
    IClusterMembershipService membership,
    NodeOptions options,
    NodeAddresses addresses)
    : Grain, IJobGrain
{
    static readonly TimeSpan LongPoll = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Without news the clock is stored this often. If all nodes die, a job may run that much longer.
    /// </summary>
    static readonly TimeSpan Checkpoint = TimeSpan.FromSeconds(2);

    /// <summary>How long a job that is ending waits for its nodes' last solutions and statistics.</summary>
    static readonly TimeSpan LastCall = TimeSpan.FromSeconds(5);

    readonly Signal changed = new();
    Relay relay = new();
    Referee? referee;
    long? stoppingSince;

    string Id => this.GetPrimaryKeyString();

    IQueueGrain Queue => QueueGrain.In(GrainFactory);

    Stored<JobSpec> Spec => field ??= new(storage, this.GetGrainId(), "spec", isConstant: true);

    Stored<JobRecord> Record => field ??= new(storage, this.GetGrainId(), "record");

    public async Task Submit(JobSpec spec)
    {
        // A ticket comes last, so that no node is sent to a job that is not there. A repeated call does what is left.
        var record = await Record.Read() ?? await Create(spec);
        try
        {
            await (record.IsOver ? Task.CompletedTask : Queue.Admit(new(Id, spec.Owner, spec.Settings.Workers)));
        }
        catch (Refusal refusal) when (refusal.Failure == ClusterFailure.QueueFull)
        {
            await Delete(record);
            throw;
        }
    }

    public async Task<JobSpec> GetSpec() => await Spec.Read() ?? throw Refusal.Unknown(Id);

    public async Task<JobRecord> Watch(long seen, bool withSolution)
    {
        var change = changed.Next;
        var record = await Record.Read() ?? throw Refusal.Unknown(Id);
        if (record.Version <= seen && !record.IsOver)
        {
            await Signal.Await(change, LongPoll);
            record = await Record.Read() ?? throw Refusal.Unknown(Id);
        }

        record = WithoutTheDead(record) with { Standing = null, Best = withSolution ? record.Best : null };
        return record.IsOver && withSolution ? record : record with { History = [], Costs = [] };
    }

    public async Task Cancel()
    {
        var stored = await Record.Read() ?? throw Refusal.Unknown(Id);
        await Advance(stored, stored with { Stop = stored.Stop ?? StopReason.Cancelled }, standing: null, source: "");
    }

    public async Task<TradeReply> Trade(TradeRequest request)
    {
        if (await Record.Read() is not { } stored)
        {
            await Queue.Retire(Id);
            throw Refusal.Unknown(Id);
        }

        var (node, cursor) = (request.Share, request.Cursor);
        var record = await Advance(stored, With(stored, request), request.Standing, node.Name);
        var clauses = relay.Since(cursor, node.Silo);
        relay.Add(node.Silo, request.Clauses);
        var isNews = request.Round != stored.Round || (record.Round != stored.Round && request.Standing is null);
        return new(
            record.Elapsed,
            isNews ? record.Standing : null,
            clauses,
            record.Round,
            relay.Cursor,
            IsAlone: record.Shares.Length < 2,
            IsStopping: record.Stop is not null,
            record.IsOver);
    }

    public async Task Forget()
    {
        if (await Record.Read() is { IsOver: true } record)
        {
            await Delete(record);
        }
    }

    static JobRecord With(JobRecord record, TradeRequest request)
    {
        var share = request.Share;
        var others = Array.FindAll(record.Shares, other => other.Silo != share.Silo);
        var isLeaving = share.Workers == 0 && others.Length < record.Shares.Length;
        return record with
        {
            Shares = record.Shares.Contains(share) ? record.Shares : share.Workers > 0 ? [.. others, share] : others,
            Costs = isLeaving ? Cost.Sum([.. record.Costs, .. request.Costs]) : record.Costs,
            Elapsed = request.Elapsed > record.Elapsed ? request.Elapsed : record.Elapsed,
            Stop = record.Stop ?? request.Stop,
            Error = record.Error ?? request.Error,
        };
    }

    async Task<JobRecord> Create(JobSpec spec)
    {
        try
        {
            // Only a trial: a job that waits should not keep a model in memory.
            await Task.Run(() => spec.Open(options.Codecs));
        }
        catch (Exception error)
        {
            throw new Refusal(
                ClusterFailure.JobFailed, $"Node {addresses.Name} cannot load the model: {error.Message}");
        }

        var record = new JobRecord(spec.Owner, spec.Scores);
        await Spec.Write(await Spec.Read(), spec);
        await Record.Write(read: null, record);
        return record;
    }

    async Task Delete(JobRecord record)
    {
        await Record.Write(record, next: null);
        await Spec.Write(await Spec.Read(), next: null);
        DeactivateOnIdle();
    }

    /// <summary>Stores what has changed, and returns the record that is then stored.</summary>
    async Task<JobRecord> Advance(JobRecord stored, JobRecord next, byte[]? standing, string source)
    {
        if (!stored.IsOver)
        {
            next = Conclude(WithoutTheDead(await Judge(next, standing, source)));
            if (next with { Elapsed = stored.Elapsed } != stored || next.Elapsed - stored.Elapsed >= Checkpoint)
            {
                next = next with { Version = stored.Version + 1 };
                await Record.Write(stored, next);
                referee?.Confirm(next);
                stored = next;
                changed.Raise();
            }
        }

        if (stored.IsOver)
        {
            (referee, relay) = (null, new());
            await Queue.Retire(Id);
        }

        return stored;
    }

    async Task<JobRecord> Judge(JobRecord record, byte[]? standing, string source)
    {
        var spec = await GetSpec();
        try
        {
            var judge = referee ??= await Task.Run(() => new Referee(spec, options.Codecs));
            return await Task.Run(() => judge.Merge(record, standing, source));
        }
        catch (Exception error)
        {
            return record with { Error = record.Error ?? $"On node {addresses.Name}: {error.Message}" };
        }
    }

    JobRecord WithoutTheDead(JobRecord record)
    {
        var snapshot = membership.CurrentSnapshot;
        var living = Array.FindAll(record.Shares, share =>
            snapshot.GetSiloStatus(SiloAddress.FromParsableString(share.Silo))
                is not (SiloStatus.Dead or SiloStatus.None));
        return living.Length < record.Shares.Length ? record with { Shares = living } : record;
    }

    JobRecord Conclude(JobRecord record)
    {
        if (record.Stop is null && record.Shares is [var first, ..]
            && record.Shares.All(share => share.Spent is not null))
        {
            record = record with { Stop = first.Spent };
        }

        var isOver = record.Error is not null || (record.Stop is not null && (record.Shares.Length == 0
            || Stopwatch.GetElapsedTime(stoppingSince ??= Stopwatch.GetTimestamp()) > LastCall));
        return isOver ? record with { IsOver = true, Shares = [], Standing = null } : record;
    }
}
