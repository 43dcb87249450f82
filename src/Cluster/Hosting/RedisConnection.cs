using StackExchange.Redis;

namespace CpEngine.Cluster.Hosting;

/// <summary>A node's one connection to Redis, for membership and for state.</summary>
internal sealed class RedisConnection : IDisposable
{
    const int RetryMilliseconds = 500;

    readonly Lazy<Task<IConnectionMultiplexer>> connection;

    /// <exception cref="ArgumentException">The text is not a connection string.</exception>
    public RedisConnection(string text)
    {
        try
        {
            Options = text.Contains("://", StringComparison.Ordinal) ? new() : ConfigurationOptions.Parse(text);
        }
        catch (ArgumentException)
        {
            // Its message could quote a password.
            Options = new();
        }

        if (Options.EndPoints.Count == 0)
        {
            throw new ArgumentException(
                "Redis is named as HOST:PORT, with any options after commas: ssl=true,password=….");
        }

        // While Redis is away, a write must fail at once, and not wait to be made after its failure was reported.
        Options.BacklogPolicy = BacklogPolicy.FailFast;
        Options.ReconnectRetryPolicy = new LinearRetry(RetryMilliseconds);
        Options.AbortOnConnectFail = true;
        connection = new(Connect);
    }

    public ConfigurationOptions Options { get; }

    public async Task<(IConnectionMultiplexer Multiplexer, bool IsShared)> Share() => (await connection.Value, true);

    public void Dispose()
    {
        if (connection is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            connection.Value.Result.Dispose();
        }
    }

    async Task<IConnectionMultiplexer> Connect()
    {
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(Options);
        }
        catch (RedisException error)
        {
            var where = string.Join(", ", Options.EndPoints.Select(EndPointCollection.ToString));
            var why = error.Message.Contains("auth", StringComparison.OrdinalIgnoreCase)
                ? "refuses the password or the certificate"
                : "does not answer";
            throw new ClusterException(ClusterFailure.StorageUnavailable, $"Redis at {where} {why}.", error);
        }
    }
}
