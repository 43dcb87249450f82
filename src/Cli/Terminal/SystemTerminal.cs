using System.Text;

namespace CpEngine.Cli;

/// <summary>The process's own streams. Each is opened at its first use, since opening the console takes milliseconds.</summary>
internal sealed class SystemTerminal : Terminal
{
    public override Stream Input => field ??= Console.OpenStandardInput();

    public override Stream Output => field ??= OpenOutput();

    public override TextWriter Messages => Console.Error;

    public override bool IsLive => !Console.IsErrorRedirected && !IsDumb;

    public override bool ShowsColour =>
        !Console.IsOutputRedirected && !IsDumb && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null);

    public override int? Width
    {
        get
        {
            try
            {
                return (!Console.IsOutputRedirected || IsLive) && Console.WindowWidth is > 0 and var width ? width : null;
            }
            catch (IOException)
            {
                return null;
            }
        }
    }

    static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";

    public override IDisposable OnInterrupt(Action stop) => new Interrupts(stop);

    static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        return Console.OpenStandardOutput();
    }
}
