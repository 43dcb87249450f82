using System.Diagnostics;
using System.Runtime;
using System.Runtime.ExceptionServices;

namespace CpEngine.Cli;

/// <summary>
/// Runs what comes before the search, reading and model building, on a thread that can be left behind. So the time
/// limit and Ctrl+C hold wherever that work is: in a library, in a long loop, or waiting for a pipe.
/// </summary>
/// <param name="began">The <see cref="Stopwatch"/> timestamp from which the limit counts.</param>
/// <param name="limit">The time limit, if there is one.</param>
/// <param name="interrupted">Ctrl+C.</param>
internal sealed class Preparation(long began, TimeSpan? limit, CancellationToken interrupted)
{
    const int PollMilliseconds = 5;

    /// <summary>As much as the main thread has, for deeply nested input.</summary>
    const int StackBytes = 8 << 20;

    /// <summary>Within a limit this long, a pause for a collection is no danger.</summary>
    static readonly TimeSpan AmpleLimit = TimeSpan.FromSeconds(10);

    /// <summary>Why some work was left unfinished, once some was.</summary>
    public StopReason Stop { get; private set; }

    /// <summary>The result of the work, which must write nothing; null if it was stopped.</summary>
    /// <exception cref="UsageException">The work is about to use up the memory.</exception>
    public T? Run<T>(Func<T> work)
        where T : class
    {
        // Nearly all that the work allocates stays alive, so collecting in the background only slows it.
        var usual = GCSettings.LatencyMode;
        GCSettings.LatencyMode = limit < AmpleLimit ? usual : GCLatencyMode.Batch;
        try
        {
            return RunAside(work);
        }
        finally
        {
            GCSettings.LatencyMode = usual;
        }
    }

    T? RunAside<T>(Func<T> work)
        where T : class
    {
        var (result, failure) = (default(T), default(ExceptionDispatchInfo));
        var thread = new Thread(Work, StackBytes) { IsBackground = true };
        thread.Start();
        while (!thread.Join(PollMilliseconds))
        {
            if (interrupted.IsCancellationRequested || Stopwatch.GetElapsedTime(began) >= limit)
            {
                Stop = interrupted.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit;
                return null;
            }

            Memory.RequireHeadroom();
        }

        failure?.Throw();
        return result;

        void Work()
        {
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
