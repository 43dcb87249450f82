using CpEngine.Cluster.Client;
using CpEngine.Cluster.Travel;
using CpEngine.Models;

namespace CpEngine.Cluster;

/// <summary>Submits solves to a cluster as jobs, and follows them. Any thread may use it.</summary>
/// <remarks>
/// A job does not depend on its client: any client can watch, cancel or fetch it by its id. While a node is being
/// replaced, calls wait and try again. What cannot be done is a <see cref="ClusterException"/>.
/// </remarks>
/// <example><code>
/// await using var cluster = await ClusterClient.ConnectAsync("127.0.0.1:30000");
/// var result = await cluster.SolveAsync(model, new() { Workers = 32 });
/// </code></example>
public sealed class ClusterClient : IAsyncDisposable, IDisposable
{
    readonly Connection cluster;
    readonly string defaultOwner = $"client-{Connection.NewId()[..8]}";
    OutsideClient? outside;

    internal ClusterClient(Connection cluster) => this.cluster = cluster;

    /// <summary>Connects to a node, and learns the others from it.</summary>
    /// <param name="address">A node's <c>HOST:PORT</c>, or those of several with commas between them.</param>
    /// <param name="options">The certificate and the codecs.</param>
    /// <param name="cancellationToken">Gives up.</param>
    /// <exception cref="ArgumentException">
    /// The address is malformed, or is not loopback and lacks a certificate.
    /// </exception>
    public static async Task<ClusterClient> ConnectAsync(
        string address, ClusterClientOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(address);
        var outside = await OutsideClient.Connect(address, options ?? new(), cancellationToken).ConfigureAwait(false);
        return new(outside.Connection) { outside = outside };
    }

    /// <summary>
    /// Submits a job and waits for its result. Cancelling stops the job, and returns the best so far.
    /// </summary>
    /// <inheritdoc cref="SubmitAsync(Model, SolveOptions, string, CancellationToken)" path="/exception"/>
    public Task<SolveResult> SolveAsync(
        Model model, SolveOptions? options = null, CancellationToken cancellationToken = default) => Solve(
        JobSpec.Of(model, options ??= new(), defaultOwner, cluster.Options.Codecs),
        job => job.Result(model, options, CancellationToken.None),
        cancellationToken);

    /// <inheritdoc cref="SolveAsync(Model, SolveOptions, CancellationToken)"/>
    public Task<Schedule> SolveAsync(
        SchedulingModel model,
        SolveOptions? options = null,
        IProgress<ScheduleProgress>? progress = null,
        CancellationToken cancellationToken = default) => Solve(
        JobSpec.Of(model, options ??= new(), defaultOwner, cluster.Options.Codecs),
        job => job.Schedule(model, options, progress, CancellationToken.None),
        cancellationToken);

    /// <summary>Queues a solve of the model as it is now, and returns the job's id once it is stored.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">
    /// <see cref="SolveOptions.Workers"/> is the most cores that the job takes, over all nodes. Its time counts from
    /// when it begins to run.
    /// </param>
    /// <param name="owner">Whose job it is, such as a site's. Owners get equal shares. By default this client.</param>
    /// <param name="cancellationToken">Stops waiting. The job may have been accepted all the same.</param>
    /// <exception cref="NotSupportedException">
    /// A constraint has no codec, or the options have a search or ask for several workers in lockstep.
    /// </exception>
    public Task<string> SubmitAsync(
        Model model,
        SolveOptions? options = null,
        string? owner = null,
        CancellationToken cancellationToken = default) =>
        Submit(JobSpec.Of(model, options ?? new(), owner ?? defaultOwner, cluster.Options.Codecs), cancellationToken);

    /// <inheritdoc cref="SubmitAsync(Model, SolveOptions, string, CancellationToken)"/>
    public Task<string> SubmitAsync(
        SchedulingModel model,
        SolveOptions? options = null,
        string? owner = null,
        CancellationToken cancellationToken = default) =>
        Submit(JobSpec.Of(model, options ?? new(), owner ?? defaultOwner, cluster.Options.Codecs), cancellationToken);

    /// <summary>How a job stands now.</summary>
    public async Task<JobStatus> GetStatusAsync(string id, CancellationToken cancellationToken = default) => new(
        id,
        await cluster.Call(() => cluster.Job(id).Watch(-1, withSolution: false), cancellationToken)
            .ConfigureAwait(false));

    /// <summary>How a job stands now, and then after each change, until it is over. A slow reader skips some.</summary>
    public IAsyncEnumerable<JobStatus> WatchAsync(string id, CancellationToken cancellationToken = default) =>
        new Follower(cluster, id).Records(withSolutions: false, cancellationToken)
            .Select(record => new JobStatus(id, record));

    /// <summary>The unfinished jobs, the oldest first.</summary>
    public async Task<IReadOnlyList<JobStatus>> ListAsync(CancellationToken cancellationToken = default)
    {
        List<JobStatus> jobs = [];
        foreach (var ticket in await cluster.Call(cluster.Queue.GetTickets, cancellationToken).ConfigureAwait(false))
        {
            try
            {
                jobs.Add(await GetStatusAsync(ticket.Id, cancellationToken).ConfigureAwait(false));
            }
            catch (ClusterException error) when (error.Failure == ClusterFailure.UnknownJob)
            {
                // It has finished and been dropped meanwhile.
            }
        }

        return jobs.FindAll(job => job.State is JobState.Queued or JobState.Running);
    }

    /// <summary>Stops a job, which keeps its best solution as its result. A job that is over stays as it is.</summary>
    public Task CancelAsync(string id, CancellationToken cancellationToken = default) =>
        cluster.Call(cluster.Job(id).Cancel, cancellationToken);

    /// <summary>The model of a job, for a client that does not have it.</summary>
    public async Task<ModelFile> GetModelAsync(string id, CancellationToken cancellationToken = default) =>
        (await GetSpec(id, cancellationToken).ConfigureAwait(false)).Open(cluster.Options.Codecs);

    /// <summary>Waits until a job is over, and returns its result.</summary>
    /// <param name="id">The job.</param>
    /// <param name="model">
    /// The model that was submitted, one built in the same way, or <see cref="GetModelAsync"/>'s.
    /// </param>
    /// <param name="progress">Receives better solutions and bounds meanwhile, beginning with the best so far.</param>
    /// <param name="cancellationToken">Stops waiting. The job goes on.</param>
    /// <exception cref="ArgumentException">The job is for another model.</exception>
    public async Task<SolveResult> GetResultAsync(
        string id,
        Model model,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var file = await GetModelAsync(id, cancellationToken).ConfigureAwait(false);
        RequireSame(id, file, model);
        var start = file.Start is null ? null : new Assignment(model, file.Start.ToValues(model.VariableCount));
        return await new Follower(cluster, id)
            .Result(model, new() { Start = start, Progress = progress }, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Waits until the job of a ready-made model is over, and returns its schedule.</summary>
    /// <param name="id">The job.</param>
    /// <param name="model">
    /// Needed only if the model was changed after it was built: then that model, or its like.
    /// </param>
    /// <param name="progress">Receives better values and bounds meanwhile.</param>
    /// <param name="cancellationToken">Stops waiting. The job goes on.</param>
    /// <exception cref="ArgumentException">The job is for another model, or the model is needed.</exception>
    public async Task<Schedule> GetScheduleAsync(
        string id,
        SchedulingModel? model = null,
        IProgress<ScheduleProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var spec = await GetSpec(id, cancellationToken).ConfigureAwait(false);
        var file = spec.Open(cluster.Options.Codecs);
        if (model is not null)
        {
            RequireSame(id, file, model.Model);
        }

        model ??= Rebuild(spec, file) ?? throw new ArgumentException(spec.Recipe is null
            ? $"Job {id} is not for a ready-made model."
            : $"The model of job {id} is not as its problem alone gives it, so its schedule needs that model.");
        return await Follow(id).Schedule(model, new(), progress, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Closes the connection. Jobs go on.</summary>
    /// <remarks>Calls that are under way, and later ones, throw <see cref="ObjectDisposedException"/>.</remarks>
    public ValueTask DisposeAsync() => Interlocked.Exchange(ref outside, null)?.DisposeAsync() ?? default;

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();

    internal Task<Queueing.NodeReport[]> GetNodes(CancellationToken cancellation) =>
        cluster.Call(cluster.Queue.GetNodes, cancellation);

    internal Task<JobSpec> GetSpec(string id, CancellationToken cancellation) =>
        cluster.Call(cluster.Job(id).GetSpec, cancellation);

    /// <summary>The job's ready-made model, if it has one that its problem alone gives.</summary>
    internal SchedulingModel? Rebuild(JobSpec spec, ModelFile file) =>
        spec.Rebuild() is { } model && JobSpec.AreEqual(file.Model, model.Model, cluster.Options.Codecs) ? model : null;

    internal Follower Follow(string id) => new(cluster, id);

    internal async Task<string> Submit(JobSpec spec, CancellationToken cancellation)
    {
        var id = Connection.NewId();
        try
        {
            await cluster.Call(() => cluster.Job(id).Submit(spec), cancellation).ConfigureAwait(false);
            return id;
        }
        catch (ClusterException error) when (error.LeavesJobInDoubt)
        {
            throw error.About(id, $"If the job was accepted all the same, its id is {id}.");
        }
    }

    /// <summary>Waits for a job, which the token stops. Its result is still waited for.</summary>
    internal async Task<T> Attend<T>(string id, Func<Follower, Task<T>> follow, CancellationToken stop)
    {
        var following = follow(Follow(id));
        await ((Task)following.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        try
        {
            // If a listener has thrown, nobody is left who knows the id.
            if (!following.IsCompleted || following.Exception?.InnerException is not (null or ClusterException))
            {
                await CancelAsync(id, CancellationToken.None).ConfigureAwait(false);
            }

            return await following.ConfigureAwait(false);
        }
        catch (ClusterException error) when (error.LeavesJobInDoubt)
        {
            throw error.About(id, $"The job's id is {id}, to fetch it later.");
        }
    }

    async Task<T> Solve<T>(JobSpec spec, Func<Follower, Task<T>> follow, CancellationToken stop) =>
        await Attend(await Submit(spec, CancellationToken.None).ConfigureAwait(false), follow, stop)
            .ConfigureAwait(false);

    void RequireSame(string id, ModelFile submitted, Model model)
    {
        if (!JobSpec.AreEqual(submitted.Model, model, cluster.Options.Codecs))
        {
            throw new ArgumentException($"Job {id} is for another model.", nameof(model));
        }
    }
}
