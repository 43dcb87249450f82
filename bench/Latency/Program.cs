// How long a call takes to return once it is cancelled or out of time, at moments spread over set-up and search.
// The arguments name the families to run; with none, all run.
using System.Diagnostics;
using CpEngine;

int[] moments = [1, 10, 30, 100, 300, 600, 1000, 2000];
(string Name, Action<Model, SolveOptions, CancellationToken> Run)[] calls =
[
    ("Solve", (model, options, token) => model.Solve(options, token)),
    ("Tree search alone", (model, options, token) => model.Solve(options with { Learning = false }, token)),
    ("EnumerateSolutions", (model, options, token) => _ = model.EnumerateSolutions(options, token).LongCount()),
    ("FindConflict", (model, options, token) =>
        model.FindConflict(options with { Assumptions = [Impossible(model.Objectives[0].Expression)] }, token)),
];

if (args.Except(Families.All.Select(family => family.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"'{unknown}' is none of {string.Join(", ", Families.All.Select(family => family.Name))}.");
    return 2;
}

Console.WriteLine("The worst delay in ms: after cancelling / past the time limit.\n");
Console.WriteLine($"| Family | {string.Join(" | ", calls.Select(call => call.Name))} |\n|---|---|---|---|---|");
foreach (var (name, fill) in Families.All.Where(family => args.Length == 0 || args.Contains(family.Name)))
{
    var model = new Model();
    fill(model, new(1));
    var cells = calls.Select(call =>
        $"{moments.Max(at => AfterCancelling(token => call.Run(model, new() { Workers = 2 }, token), at)):F0} / "
        + $"{moments.Max(at => PastTheLimit(options => call.Run(model, options, default), at)):F0}");
    Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
}

return 0;

static Constraint Impossible(Expr objective) => objective < objective.LowerBound;

static double AfterCancelling(Action<CancellationToken> call, int moment)
{
    using var source = new CancellationTokenSource();
    var running = Task.Factory.StartNew(() => call(source.Token), TaskCreationOptions.LongRunning);
    Thread.Sleep(moment);
    var clock = Stopwatch.StartNew();
    source.Cancel();
    running.Wait();
    return clock.Elapsed.TotalMilliseconds;
}

static double PastTheLimit(Action<SolveOptions> call, int moment)
{
    var clock = Stopwatch.StartNew();
    call(new() { Workers = 2, TimeLimit = TimeSpan.FromMilliseconds(moment) });
    return Math.Max(0, clock.Elapsed.TotalMilliseconds - moment);
}
