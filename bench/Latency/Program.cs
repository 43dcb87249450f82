// How long a solve takes to return once it is cancelled or out of time, at moments spread over set-up and search.
using System.Diagnostics;
using CpEngine;

int[] delays = [1, 10, 30, 100, 300, 600, 1000, 2000];
Console.WriteLine("| Tasks | Search | Worst after cancelling | Worst past the time limit |\n|---|---|---|---|");
foreach (var (jobs, machines) in new[] { (50, 20), (100, 100), (1000, 100) })
{
    var model = JobShop(jobs, machines);
    foreach (var (name, options) in new[] { ("automatic", new SolveOptions { Workers = 2 }),
        ("tree search alone", new() { Learning = false }) })
    {
        var cancelled = delays.Max(delay => AfterCancelling(model, options, delay));
        var limited = delays.Max(delay => PastTheLimit(model, options, delay));
        Console.WriteLine($"| {jobs * machines:N0} | {name} | {cancelled:F0} ms | {limited:F0} ms |");
    }
}

static double AfterCancelling(Model model, SolveOptions options, int delay)
{
    using var source = new CancellationTokenSource();
    var solving = model.SolveAsync(options, source.Token);
    Thread.Sleep(delay);
    var clock = Stopwatch.StartNew();
    source.Cancel();
    solving.Wait();
    return clock.Elapsed.TotalMilliseconds;
}

static double PastTheLimit(Model model, SolveOptions options, int delay)
{
    var clock = Stopwatch.StartNew();
    model.Solve(options with { TimeLimit = TimeSpan.FromMilliseconds(delay) });
    return Math.Max(0, clock.Elapsed.TotalMilliseconds - delay);
}

static Model JobShop(int jobs, int machines)
{
    var (model, random, ends) = (new Model(), new Random(1), new List<Expr>());
    var onMachine = Enumerable.Range(0, machines).Select(_ => new List<IntervalVar>()).ToArray();
    for (var job = 0; job < jobs; job++)
    {
        random.Shuffle(onMachine);
        IntervalVar? previous = null;
        foreach (var machine in onMachine)
        {
            machine.Add(model.NewInterval("task", random.Next(1, 100)));
            if (previous is not null)
            {
                model.Add(previous.End <= machine[^1].Start);
            }

            previous = machine[^1];
        }

        ends.Add(previous!.End);
    }

    Array.ForEach(onMachine, tasks => model.AddNoOverlap(tasks));
    model.Minimize(Expr.Max(ends));
    return model;
}
