using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>
/// Loading and first running the code takes longer than a small solve does. While the main thread parses the command line,
/// another core loads what comes after it.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] args)
    {
        if (args is ["solve", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        var problem = (JobShopProblem)ProblemReader.Parse("2 2\n0 3 1 2\n1 4 0 1\n", new() { Model = ProblemKind.JobShop }).Problem;
        var schedule = new JobShopModel(problem).Solve(new() { Workers = 1 });
        ScheduleWriter.Write(schedule, Stream.Null, ScheduleFormat.Json);
    }
}
