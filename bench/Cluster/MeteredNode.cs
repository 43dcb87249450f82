using System.Diagnostics.Metrics;
using CpEngine.Cluster;
using Microsoft.Extensions.Hosting;

namespace ClusterCost;

/// <summary>
/// A node of one core. It answers each line of its input with the bytes that Orleans has sent so far.
/// </summary>
internal static class MeteredNode
{
    public const string Verb = "node";

    public static async Task Run(string listen, string redis)
    {
        var sent = 0L;
        using var meter = new MeterListener();
        meter.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Name == "orleans-messaging-sent-messages-size")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        meter.SetMeasurementEventCallback<int>((_, bytes, _, _) => Interlocked.Add(ref sent, bytes));
        meter.Start();

        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.AddCpEngineNode(new() { Listen = listen, Redis = redis, Cores = 1 });
        using var host = builder.Build();
        await host.StartAsync();
        await Task.Factory.StartNew(Answer, TaskCreationOptions.LongRunning);

        void Answer()
        {
            while (Console.ReadLine() is not null)
            {
                Console.WriteLine(Interlocked.Read(ref sent));
            }
        }
    }
}
