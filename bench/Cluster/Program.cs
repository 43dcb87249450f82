// What a cluster costs: the time to a proof on two nodes of one worker, against two threads of one process.
// Usage: [SEEDS [JOBSHOP-FILE...]]. It starts a redis-server and the nodes itself, on loopback.
using System.Diagnostics;
using System.Globalization;
using ClusterCost;
using CpEngine;
using CpEngine.Cluster;
using CpEngine.Formats;
using CpEngine.Models;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [MeteredNode.Verb, var listen, var redis])
{
    await MeteredNode.Run(listen, redis);
    return 0;
}

const double Target = 1.3;
var seeds = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 2;
(string Name, JobShopProblem Problem)[] shops = args.Length > 1
    ? [.. args[1..].Select(path => (Path.GetFileName(path), Read(path)))]
    : [("16x16 a", TaillardGenerator.JobShop(16, 16, 20000, 20001)),
        ("16x16 b", TaillardGenerator.JobShop(16, 16, 30000, 30001))];

using var rig = new Rig();
await using var cluster = await ClusterClient.ConnectAsync(await rig.Start());

// All three processes compile their code before anything is timed.
var warmUp = new SolveOptions { Workers = 2, TimeLimit = TimeSpan.FromSeconds(3) };
new JobShopModel(shops[0].Problem).Solve(warmUp);
await cluster.SolveAsync(new JobShopModel(shops[0].Problem), warmUp);

Console.WriteLine(
    "| Shop | Seed | Two threads | Two nodes | Ratio | Ratio of work | Sent by each node | Sent to Redis |");
Console.WriteLine("|---|---|---|---|---|---|---|---|");
var ratios = new List<double>();
foreach (var ((name, problem), seed) in shops.SelectMany(_ => Enumerable.Range(1, seeds), (shop, seed) => (shop, seed)))
{
    var (model, options) = (new JobShopModel(problem), new SolveOptions { Workers = 2, Seed = seed });
    var (here, hereSeconds) = await Timed(() => model.SolveAsync(options));
    var before = await rig.BytesSent();
    var (there, seconds) = await Timed(() => cluster.SolveAsync(model, options));
    var rates = (await rig.BytesSent())
        .Zip(before, (now, then) => $"{(now - then) / seconds / 1000:0.0} kB/s").ToArray();
    if (there.Status != SolveStatus.Optimal || there.Objectives[0] != here.Objectives[0])
    {
        throw new InvalidOperationException($"The cluster and this process disagree on {name}.");
    }

    ratios.Add(seconds / hereSeconds);
    Console.WriteLine($"| {name} | {seed} | {hereSeconds:0.0} s | {seconds:0.0} s | {ratios[^1]:0.00} "
        + $"| {(double)there.Statistics!.Work / here.Statistics!.Work:0.00} | {rates[0]}, {rates[1]} | {rates[2]} |");
}

var mean = Math.Exp(ratios.Average(Math.Log));
Console.WriteLine(
    $"\nGeometric mean of the ratios: {mean:0.00}. The target is {Target} or less, on proofs of 10 s or more.");
return mean <= Target ? 0 : 1;

static JobShopProblem Read(string path) =>
    (JobShopProblem)ProblemReader.ReadFile(path, new() { Model = ProblemKind.JobShop }).Problem;

static async Task<(Schedule Schedule, double Seconds)> Timed(Func<Task<Schedule>> solve)
{
    var clock = Stopwatch.StartNew();
    return (await solve(), clock.Elapsed.TotalSeconds);
}
