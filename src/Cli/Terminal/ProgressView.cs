using System.Diagnostics;
using System.Globalization;
using CpEngine.Formats;
using CpEngine.Formats.Writing;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>
/// Shows time used, best value, bound and gap while a search runs: as one line that is redrawn on a screen, and otherwise as a plain line
/// now and then. It writes on its own thread, so a slow terminal never holds up a worker.
/// </summary>
internal sealed class ProgressView : IProgress<ScheduleProgress>, IProgress<SolveProgress>, IDisposable
{
    /// <summary>A solve that is over sooner than this shows nothing.</summary>
    static readonly TimeSpan QuietStart = TimeSpan.FromMilliseconds(400);
    static readonly TimeSpan LivePeriod = TimeSpan.FromMilliseconds(100);
    static readonly TimeSpan PlainPeriod = TimeSpan.FromSeconds(1);

    readonly Terminal terminal;
    readonly ScheduleText text;
    readonly long began;
    readonly TimeSpan? limit;
    readonly ManualResetEventSlim isOver = new(initialState: false, spinCount: 0);
    readonly Thread thread;
    volatile IReadOnlyList<ObjectiveValue> latest = [];

    public ProgressView(Terminal terminal, TimeNotation times, long began, TimeSpan? limit)
    {
        (this.terminal, this.began, this.limit) = (terminal, began, limit);
        text = new ScheduleText(new Schedule(), new WriteOptions { Times = times });
        thread = new Thread(Show) { IsBackground = true };
        thread.Start();
    }

    public void Report(ScheduleProgress value) => latest = value.Objectives;

    public void Report(SolveProgress value) => latest =
    [
        .. value.Objectives.Select((objective, index) => new ObjectiveValue(
            value.Objectives.Count == 1 ? "objective" : $"objective {index + 1}", objective.Value, objective.Bound)),
    ];

    public void Dispose()
    {
        isOver.Set();
        thread.Join();
        isOver.Dispose();
    }

    void Show()
    {
        if (isOver.Wait(QuietStart))
        {
            return;
        }

        try
        {
            (terminal.IsLive ? (Action)ShowLive : ShowPlain)();
        }
        catch (IOException)
        {
            // Progress that cannot be shown is no reason to lose the result.
        }
    }

    void ShowLive()
    {
        var drawn = 0;
        do
        {
            var line = $"{Clock()}{(limit is { } whole ? $" of {Seconds(whole)}" : "")}   {Standing(latest)}   Ctrl+C stops";
            line = line[..Math.Min(line.Length, (terminal.Width ?? int.MaxValue) - 1)];
            terminal.Messages.Write($"\r{line.PadRight(drawn)}");
            drawn = line.Length;
        }
        while (!isOver.Wait(LivePeriod));

        terminal.Messages.Write($"\r{new string(' ', drawn + "^C".Length)}\r");
    }

    void ShowPlain()
    {
        string? shown = null;
        do
        {
            if (Standing(latest) is var standing && standing != shown)
            {
                terminal.Note($"{Clock(),8}  {shown = standing}");
            }
        }
        while (!isOver.Wait(PlainPeriod));
    }

    static string Seconds(TimeSpan time) => string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.0} s");

    string Clock() => Seconds(Stopwatch.GetElapsedTime(began));

    string Standing(IReadOnlyList<ObjectiveValue> objectives) =>
        objectives.Count == 0 ? "no schedule yet" : string.Join(", ", objectives.Select(text.Describe));
}
