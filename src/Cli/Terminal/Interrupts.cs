using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CpEngine.Cli;

/// <summary>Turns Ctrl+C and SIGTERM into a request to stop. If the user insists later, the process ends as it normally would.</summary>
internal sealed class Interrupts : IDisposable
{
    /// <summary>Wrappers such as <c>timeout</c> and <c>dotnet run</c> pass a signal on, so that one request can arrive twice.</summary>
    static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    readonly Action stop;
    readonly PosixSignalRegistration interrupt;
    readonly PosixSignalRegistration terminate;
    long firstAt;

    public Interrupts(Action stop)
    {
        this.stop = stop;
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
    }

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    void Handle(PosixSignalContext signal)
    {
        var earlier = Interlocked.CompareExchange(ref firstAt, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = earlier == 0 || Stopwatch.GetElapsedTime(earlier) < Echo;
        if (earlier == 0)
        {
            stop();
        }
    }
}
