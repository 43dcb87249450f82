using System.Diagnostics;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>
/// Ends the search of a large problem early enough for its schedule to be written within the time limit. Until there is
/// a schedule there is nothing to write, so the search for the first keeps all of the time.
/// </summary>
internal sealed class WritingTime : IProgress<SolveProgress>, IDisposable
{
    /// <summary>For each task: stopping and making the schedule, and then writing one copy of it.</summary>
    const double SecondsToFinish = 1e-6, SecondsToWrite = 1.2e-6;

    /// <summary>Less is not worth a timer.</summary>
    static readonly TimeSpan Least = TimeSpan.FromMilliseconds(20);

    /// <summary>The longest that a timer can wait is not much more.</summary>
    static readonly TimeSpan Farthest = TimeSpan.FromDays(40);

    readonly long began = Stopwatch.GetTimestamp();
    readonly IProgress<SolveProgress>? listener;
    readonly CancellationToken interrupted;
    readonly CancellationTokenSource stop;
    TimeSpan? searchTime;

    /// <param name="options">With the time that is left.</param>
    /// <param name="tasks">The size of the schedule.</param>
    /// <param name="copies">How often all of it is written.</param>
    /// <param name="interrupted">Ctrl+C.</param>
    public WritingTime(SolveOptions options, int tasks, int copies, CancellationToken interrupted)
    {
        (listener, this.interrupted) = (options.Progress, interrupted);
        stop = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        var needed = TimeSpan.FromSeconds(tasks * (SecondsToFinish + (copies * SecondsToWrite)));
        searchTime = needed >= Least && options.TimeLimit > TimeSpan.Zero && options.TimeLimit < Farthest
            ? options.TimeLimit - needed
            : null;
        Options = searchTime is null ? options : options with { Progress = this };
    }

    /// <summary>The options to solve with.</summary>
    public SolveOptions Options { get; }

    /// <summary>The token to solve with.</summary>
    public CancellationToken Token => stop.Token;

    public void Report(SolveProgress value)
    {
        listener?.Report(value);
        if (value.Best is not null && searchTime - Stopwatch.GetElapsedTime(began) is { } left)
        {
            searchTime = null;
            stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }
    }

    /// <summary>The schedule, with the time limit as its reason if this ended the search.</summary>
    public Schedule Explain(Schedule schedule) =>
        schedule.StopReason == StopReason.Cancelled && !interrupted.IsCancellationRequested
            ? schedule with { StopReason = StopReason.TimeLimit }
            : schedule;

    public void Dispose() => stop.Dispose();
}
