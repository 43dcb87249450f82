using System.Diagnostics;

namespace CpEngine.Samples.Tests;

/// <summary>A sample running as a process of its own, which is ended on disposal.</summary>
internal sealed class SampleProcess : IDisposable
{
    /// <summary>Only a hang takes this long.</summary>
    readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(2));

    readonly Process process;

    public SampleProcess(string name, params string[] arguments)
    {
        var here = new DirectoryInfo(AppContext.BaseDirectory);
        var assembly = Path.Combine(here.Parent.Parent.FullName, name, here.Name, name + ".dll");
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        process = Process.Start(new ProcessStartInfo(host, [assembly, .. arguments])
        {
            RedirectStandardOutput = true,
            WorkingDirectory = Path.GetDirectoryName(assembly),
        });
    }

    public CancellationToken Patience => patience.Token;

    /// <summary>Runs a sample to a successful end, and returns what it printed.</summary>
    public static async Task<string> OutputOf(string name, params string[] arguments)
    {
        using var sample = new SampleProcess(name, arguments);
        var output = await sample.process.StandardOutput.ReadToEndAsync(sample.Patience);
        await sample.process.WaitForExitAsync(sample.Patience);
        Assert.Equal(0, sample.process.ExitCode);
        return output.ReplaceLineEndings("\n");
    }

    /// <summary>Waits for a line that holds <paramref name="text"/>, and returns what follows that on the line.</summary>
    public async Task<string> ReadAfter(string text)
    {
        while (await process.StandardOutput.ReadLineAsync(Patience) is { } line)
        {
            if (line.Split(text) is [_, var rest])
            {
                return rest;
            }
        }

        throw new InvalidOperationException($"The sample ended without printing '{text}'.");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        patience.Dispose();
    }
}
