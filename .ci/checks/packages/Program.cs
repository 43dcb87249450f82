// The app that packages.sh builds against the packed packages.
using CpEngine;
using CpEngine.Cluster;
using CpEngine.Extending;
using CpEngine.Formats;
using CpEngine.Models;
using CpEngine.Testing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var model = new Model();
var cut = model.NewInterval("cut", length: 3);
var weld = model.NewInterval("weld", length: 5, release: 2);
var paint = model.NewInterval("paint", length: 4);
model.Add(cut.End <= weld.Start);
model.AddNoOverlap([cut, paint]);
model.Minimize(Expr.Max(weld.End, paint.End));
Expect(model.Solve() is { Status: SolveStatus.Optimal, Objectives: [{ Value: 8 }] }, "a model is solved");

Expect(ProblemReader.ReadFile(args[0]).Problem is SingleMachineProblem { TaskCount: 7 }, "a table is read");
var shop = new JobShopModel(new JobShopProblem([[new(0, 3), new(1, 2)], [new(1, 4), new(0, 1)]]));
Expect(shop.Solve().Objectives[0].Value == 6, "a ready-made model is solved");

using (var host = new HostBuilder().AddCpEngineNode(new() { Listen = "127.0.0.1:0" }).Build())
{
    await host.StartAsync();
    var schedule = await host.Services.GetRequiredService<ClusterClient>().SolveAsync(shop);
    Expect(schedule.Objectives[0].Value == 6, "a node in the app solves it too");
    await host.StopAsync();
}

Expect(ObeysTheLaws(step: 1), "a right propagator obeys the laws");
Expect(!ObeysTheLaws(step: 2), "a wrong propagator is caught");
Console.WriteLine("All packages work.");

static bool ObeysTheLaws(long step)
{
    try
    {
        PropagatorLaws.All(Gen.Variables(2), v => new Below(v[0], v[1], step)).Verify(seed: 1);
        return true;
    }
    catch (LawViolationException)
    {
        return false;
    }
}

static void Expect(bool holds, string claim) =>
    Console.WriteLine(holds ? $"ok: {claim}" : throw new InvalidOperationException($"Not so: {claim}"));

/// <summary>x is below y. Any step but 1 makes the filtering wrong.</summary>
internal sealed class Below(IntVar x, IntVar y, long step) : FilteringConstraint(x, y)
{
    public override bool IsSatisfiedBy(Solution solution) => solution[x] < solution[y];

    protected override bool Filter(PropagationContext context) =>
        context.SetMax(x, context.Max(y) - step) && context.SetMin(y, context.Min(x) + step);
}
