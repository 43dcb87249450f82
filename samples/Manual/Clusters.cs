using CpEngine;
using CpEngine.Cluster;
using CpEngine.Models;
using Microsoft.Extensions.Hosting;

namespace Manual;

/// <summary>These need the page's port, so they are only compiled. tests/Cluster makes the same calls.</summary>
static class Clusters
{
    public static async Task HostANode(string[] args)
    {
        #region ClusterNode
        var builder = Host.CreateApplicationBuilder(args);     // or WebApplication.CreateBuilder
        builder.AddCpEngineNode(new() { Listen = "127.0.0.1:30000", Redis = "127.0.0.1:6379" });
        await builder.Build().RunAsync();
        #endregion
    }

    public static async Task<(SolveResult, Schedule)> Submit(Model model, JobShopProblem problem)
    {
        #region ClusterClient
        await using var cluster = await ClusterClient.ConnectAsync("127.0.0.1:30000");
        var options = new SolveOptions { Workers = 32, TimeLimit = TimeSpan.FromMinutes(10) };
        var result = await cluster.SolveAsync(model, options);

        var id = await cluster.SubmitAsync(new JobShopModel(problem), options, owner: "Lyon");
        await foreach (var status in cluster.WatchAsync(id)) Console.WriteLine(status);
        var schedule = await cluster.GetScheduleAsync(id);     // from any process, at any later time
        #endregion
        return (result, schedule);
    }
}
