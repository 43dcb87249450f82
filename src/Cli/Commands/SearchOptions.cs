using System.CommandLine;

namespace CpEngine.Cli;

/// <summary>The options that say how to search and when to stop.</summary>
internal sealed class SearchOptions
{
    /// <summary>About thirty years; no limit needs more.</summary>
    const double MostSeconds = 1e9;
    const int MostWorkers = 1024;
    const int Megabyte = 1 << 20;

    readonly TextOption timeLimit = new("--time-limit", "seconds", "Stop after this long. By default never.", "-t");
    readonly TextOption gap = new("--gap", "percent", "Stop once the value is proved to be this close to the optimum.");
    readonly TextOption stallLimit = new("--stall-limit", "seconds", "Stop when nothing better has been found for this long.");
    readonly TextOption workLimit = new("--work-limit", "units", "Stop after this much work; 10^8 is roughly a second.");
    readonly TextOption memoryLimit = new("--memory-limit", "MB", "Stop when the search needs more memory than this.");
    readonly TextOption workers = new("--workers", "count", "The number of threads. By default one a core, up to 8.");
    readonly TextOption seed = new("--seed", "number", "The source of all randomness.");
    readonly Option<bool> deterministic = new("--deterministic") { Description = "Make several workers repeat a run exactly." };

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public SearchOptions(Command command) =>
        Array.ForEach<Option>([timeLimit, gap, stallLimit, workLimit, memoryLimit, workers, seed, deterministic], command.Add);

    /// <param name="arguments">The command line.</param>
    /// <param name="isRemote">
    /// Whether a cluster solves. By default it then gives all the cores that it can spare.
    /// </param>
    public SolveOptions Read(ParseResult arguments, bool isRemote = false)
    {
        var defaults =
            isRemote ? new SolveOptions { Workers = arguments.GetValue(deterministic) ? 1 : MostWorkers } : new();
        return defaults with
        {
            TimeLimit = Seconds(timeLimit, arguments),
            GapLimit = gap.Amount(arguments, double.MaxValue, "a percentage, such as 0.5") / 100,
            StallLimit = Seconds(stallLimit, arguments),
            WorkLimit = workLimit.Integer(arguments, 0, long.MaxValue),
            MemoryLimit = memoryLimit.Integer(arguments, 1, int.MaxValue) * Megabyte,
            Workers = (int)(workers.Integer(arguments, 1, MostWorkers) ?? defaults.Workers),
            Seed = (int)(seed.Integer(arguments, int.MinValue, int.MaxValue) ?? defaults.Seed),
            IsDeterministic = arguments.GetValue(deterministic),
        };
    }

    static TimeSpan? Seconds(TextOption option, ParseResult arguments) =>
        option.Amount(arguments, MostSeconds, "a number of seconds, such as 30 or 0.5") is { } value ? TimeSpan.FromSeconds(value) : null;
}
