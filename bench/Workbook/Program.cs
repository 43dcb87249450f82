using System.Diagnostics;
using System.Globalization;
using CpEngine;
using CpEngine.Bench;
using CpEngine.Formats.Writing;

// Times the tool, as a whole process, from a generated workbook to a first plan in a workbook, and checks that plan.
const double MostSeconds = 10, MostMegabytes = 1000;
if (args is not [var tool, ..] || !int.TryParse(args.ElementAtOrDefault(1) ?? "20000", out var operations)
    || operations < 1)
{
    Console.Error.WriteLine("Usage: Workbook TOOL [OPERATIONS] [FOLDER]   A folder, if given, keeps the files.");
    return 2;
}

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var folder = args.Length > 2 ? Directory.CreateDirectory(args[2]) : Directory.CreateTempSubdirectory("cpengine-");
var (problem, plan, saved) = (PathOf("factory.xlsx"), PathOf("plan.xlsx"), PathOf("plan.json"));
AtomicFile.Write(problem, stream => WorkbookWriter.Write(Factory.Sheets(operations), stream));

// A stall limit of 0 ends the search at its first plan.
var (code, seconds, megabytes) =
    Run("solve", problem, "--stall-limit", "0", "-t", "120", "-q", "-o", plan, "-o", saved);
var isValid = code == 0 && Run("check", problem, saved).Code == 0;
Console.WriteLine($"{operations} operations: {(isValid ? "a valid plan" : "no valid plan")} in {seconds:0.0} s and "
    + $"{megabytes:0} MB. The target is {MostSeconds} s and {MostMegabytes} MB.");
if (args.Length <= 2)
{
    folder.Delete(recursive: true);
}

return isValid && seconds <= MostSeconds && megabytes <= MostMegabytes ? 0 : 1;

string PathOf(string name) => Path.Join(folder.FullName, name);

(int Code, double Seconds, double Megabytes) Run(params string[] arguments)
{
    var (clock, peak) = (Stopwatch.StartNew(), 0L);
    using var process = Process.Start(new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true })!;
    var output = process.StandardOutput.ReadToEndAsync();
    while (!process.WaitForExit(20))
    {
        try
        {
            process.Refresh();
            peak = Math.Max(peak, process.PeakWorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
        }
    }

    var elapsed = clock.Elapsed.TotalSeconds;
    Console.WriteLine(output.Result.Split("\n\n")[0].TrimEnd());
    return (process.ExitCode, elapsed, peak / 1e6);
}
