using System.Diagnostics.Metrics;

namespace CpEngine.Solving;

/// <summary>Publishes each finished solve on the meter "CpEngine".</summary>
internal static class SolveMetrics
{
    public static void Record(SolveResult result)
    {
        // An app that has switched metrics off is spared the loading of their assembly.
        if (!AppContext.TryGetSwitch("System.Diagnostics.Metrics.Meter.IsSupported", out var isSupported) || isSupported)
        {
            Instruments.Record(result);
        }
    }

    static class Instruments
    {
        static readonly Meter Meter = new("CpEngine");
        static readonly Counter<long> Solves = Meter.CreateCounter<long>("cpengine.solves");
        static readonly Counter<long> Solutions = Meter.CreateCounter<long>("cpengine.solutions");
        static readonly Counter<long> Conflicts = Meter.CreateCounter<long>("cpengine.conflicts");
        static readonly Counter<long> Decisions = Meter.CreateCounter<long>("cpengine.decisions");
        static readonly Histogram<double> Duration = Meter.CreateHistogram<double>("cpengine.solve.duration", unit: "s");

        public static void Record(SolveResult result)
        {
            var status = new KeyValuePair<string, object?>("status", result.Status.ToString());
            Solves.Add(1, status);
            Solutions.Add(result.Statistics.Solutions);
            Conflicts.Add(result.Statistics.Conflicts);
            Decisions.Add(result.Statistics.Decisions);
            Duration.Record(result.Statistics.Elapsed.TotalSeconds, status);
        }
    }
}
