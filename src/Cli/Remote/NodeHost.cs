using CpEngine.Cluster;
using CpEngine.Cluster.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Runtime;

namespace CpEngine.Cli;

/// <summary>
/// The host of the tool's node. It reads no configuration, and its signals and its log are the terminal's.
/// </summary>
internal static class NodeHost
{
    public static async Task<int> Run(NodeOptions options, Terminal terminal, bool isVerbose)
    {
        using var host = Build(options, terminal, isVerbose);
        var life = host.Services.GetRequiredService<IHostApplicationLifetime>();
        using var interrupts = terminal.OnInterrupt(() => Task.Run(life.StopApplication));
        try
        {
            await host.StartAsync();
        }
        catch (Exception error)
        {
            var wasStopped = life.ApplicationStopping.IsCancellationRequested;
            if (!wasStopped)
            {
                terminal.Error($"The node could not start. {error.Message}");
            }

            // So that it leaves no row in the membership table.
            await host.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return wasStopped ? ExitCode.Success : ExitCode.ClusterFailed;
        }

        var addresses = host.Services.GetRequiredService<NodeAddresses>();
        using (var output = terminal.OpenText())
        {
            output.WriteLine($"Listening on {addresses.Name}");
        }

        terminal.Note($"Cores: {options.Cores}. Port for other nodes: {addresses.Peers.Port}. "
            + (options.Redis is null
                ? "Without --redis, jobs last only as long as this node."
                : "Jobs are kept in Redis."));
        await host.WaitForShutdownAsync();
        return ExitCode.Success;
    }

    static IHost Build(NodeOptions options, Terminal terminal, bool isVerbose)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.Logging.AddProvider(new TerminalLog(terminal))
            .SetMinimumLevel(isVerbose ? LogLevel.Warning : LogLevel.Critical)
            .AddFilter(nameof(CpEngine), LogLevel.Information);
        try
        {
            builder.AddCpEngineNode(options);
        }
        catch (ArgumentException error)
        {
            throw UsageException.From(error);
        }

        builder.Services.AddSingleton<IFatalErrorHandler>(new LastWords(terminal));
        return builder.Build();
    }

    /// <summary>Ends the process at once, as Orleans would, but with the cause and no dump of the stack.</summary>
    sealed class LastWords(Terminal terminal) : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            terminal.Error(context?.Contains("I am dead", StringComparison.Ordinal) == true
                ? "The other nodes could not reach this one, and have struck it out. It was frozen or cut off, "
                    + "or its certificate or its port for other nodes does not let them in."
                : $"Orleans has stopped the node. {context} {exception?.Message}");
            Environment.Exit(ExitCode.ClusterFailed);
        }
    }

    sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    sealed class TerminalLog(Terminal terminal) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            var kind = logLevel >= LogLevel.Error ? "error: " : logLevel == LogLevel.Warning ? "warning: " : "";
            terminal.Note(
                $"{DateTime.Now:HH:mm:ss} {kind}{formatter(state, exception)} {exception?.Message}".TrimEnd());
        }

        public void Dispose()
        {
        }
    }
}
