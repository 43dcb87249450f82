using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>
/// Loading the JSON writer and opening the console take about as long as parsing the command line, and much of a small solve's time.
/// So another core does the one while the main thread does the other.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] args)
    {
        if (args is ["solve", ..] && Array.IndexOf(args, "--json") > 0 && Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    static void Run()
    {
        var schedule = new Schedule { Tasks = [new("task", 0, 1)], Objectives = [new("end", 1, 1)] };
        ScheduleWriter.Write(schedule, Stream.Null, ScheduleFormat.Json);
        _ = Console.Out;
    }
}
