// Time to a first schedule, the cost then and at the limit, and peak memory, for mixes of rules at several sizes.
// Each case runs as a process of its own, with default runtime settings and two workers.
// Usage: Mixes [SECONDS [TEXT]], for the cases whose line holds TEXT.
using System.Diagnostics;
using System.Globalization;
using CpEngine;
using CpEngine.Bench;
using CpEngine.Tests.Search.Improving;

Rules[] mixes =
[
    Rules.Modes | Rules.Setups | Rules.Pauses | Rules.Shifts | Rules.Crew | Rules.Stock,
    Rules.Modes | Rules.Setups | Rules.SetupCosts | Rules.Optional | Rules.Earliness,
    Rules.Modes | Rules.Budget | Rules.Crew | Rules.Makespan,
    Rules.MaxLags | Rules.Shifts | Rules.LeadTimes,
    Rules.Holds | Rules.Setups | Rules.Makespan,
    Rules.SameOrder | Rules.Setups | Rules.Pauses,
];
List<(string Name, Func<(Model Model, long? Yardstick)> Build)> cases =
[
    .. from rules in mixes
       from tasks in (int[])[200, 2_000, 20_000]
       select ($"{tasks} tasks: {rules}", (Func<(Model, long?)>)(() => (new Factory(rules, tasks / 4, 1).Model, null))),
    ("least capacity", Yardsticks.LeastCapacity),
    ("setup costs by family", Yardsticks.Families),
    ("length by start", Yardsticks.LengthByStart),
    ("cost by start", Yardsticks.CostByStart),
];

var seconds = args.Length > 0 ? args[0] : "5";
if (args is not [_, "--case", var number])
{
    Console.WriteLine($"{"first s",8}{"first",12}{"last",12}{"yardstick",10}{"status",10}{"MB",6}");
    foreach (var (index, _) in cases.Index().Where(entry => entry.Item.Name.Contains(args.ElementAtOrDefault(1) ?? "")))
    {
        using var child = Process.Start(Environment.ProcessPath!, [seconds, "--case", $"{index}"]);
        child.WaitForExit();
    }

    return;
}

var (name, build) = cases[int.Parse(number, CultureInfo.InvariantCulture)];
var (model, yardstick) = build();
var first = new FirstSolution();
var limit = TimeSpan.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture));
var result = model.Solve(new() { TimeLimit = limit, Workers = 2, Progress = first });
var megabytes = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
Console.WriteLine(
    $"{first.Seconds,8:F2}{first.Cost,12}{result.Objectives[0].Value,12}{yardstick,10}"
    + $"{result.Status,10}{megabytes,6}  {name}");

sealed class FirstSolution : IProgress<SolveProgress>
{
    readonly Stopwatch clock = Stopwatch.StartNew();

    public double? Seconds { get; private set; }

    public long? Cost { get; private set; }

    public void Report(SolveProgress value)
    {
        if (Cost is null && value.Objectives[0].Value is { } cost)
        {
            (Seconds, Cost) = (clock.Elapsed.TotalSeconds, cost);
        }
    }
}
