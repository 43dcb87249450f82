using System.CommandLine;
using CpEngine;
using CpEngine.Benchmarks;
using CpEngine.Formats;
using CpEngine.Models;

var folder = new Argument<DirectoryInfo>("folder") { Description = "A folder of qualification instances." }.AcceptExistingOnly();
var files = new Option<string>("--files") { Description = "Patterns, such as example.txt,*_0.txt.", DefaultValueFactory = _ => "*.txt" };
var objective = new Option<string>("--objective") { Description = "In priority order.", DefaultValueFactory = _ => "flow,losses" };
var seconds = new Option<double>("--time-limit") { Description = "Seconds for each run.", DefaultValueFactory = _ => 300 };
var work = new Option<long?>("--work-limit") { Description = "Units of work for each run, which makes the table repeatable." };
var log = new Option<FileInfo>("--log") { Description = "Appends each run to this file, and skips the runs that it already holds." };
var command = new RootCommand("Repeats the experiment of Nattaf and Malapert: no rule, each rule, all rules, and then the default search.")
{
    folder, files, objective, seconds, work, log,
};

command.SetAction(arguments =>
{
    var limits = new SolveOptions
    {
        Workers = 1,
        TimeLimit = TimeSpan.FromSeconds(arguments.GetValue(seconds)),
        WorkLimit = arguments.GetValue(work),
    };
    var logPath = arguments.GetValue(log)?.FullName;
    List<Run> known = File.Exists(logPath) ? [.. File.ReadLines(logPath).Select(Run.Parse)] : [];
    var runs = new List<Run>();
    var paths = arguments.GetRequiredValue(files).Split(',').SelectMany(arguments.GetRequiredValue(folder).GetFiles);
    foreach (var file in paths.DistinctBy(file => file.Name).OrderBy(file => file.Name, StringComparer.Ordinal))
    {
        var problem = (QualificationProblem)ProblemReader.ReadFile(file.FullName, new() { Model = ProblemKind.Qualification }).Problem;
        foreach (var variant in Variant.All)
        {
            runs.Add(known.Find(run => (run.Instance, run.Variant) == (file.Name, variant.Name)) ?? Solve(file.Name, problem, variant));
        }
    }

    Ranking.Write(runs, Console.Out);

    Run Solve(string instance, QualificationProblem problem, Variant variant)
    {
        var result = new QualificationModel(problem, arguments.GetRequiredValue(objective).Split(','), variant.Options).Model.Solve(limits);
        var run = Run.Of(instance, variant.Name, result);
        Console.Error.WriteLine(run);
        if (logPath is not null)
        {
            File.AppendAllLines(logPath, [run.ToString()]);
        }

        return run;
    }
});

return command.Parse(args).Invoke();
