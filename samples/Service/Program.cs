// A web service that streams ever better schedules of a job shop, and stops solving when its client leaves.
//   dotnet run --project samples/Service -c Release
//   curl --no-buffer --data-binary @ft10.txt "http://127.0.0.1:5080/jobshop?seconds=10"
using System.Runtime.CompilerServices;
using CpEngine;
using CpEngine.Formats;
using CpEngine.Models;

const int MaxSeconds = 600;
const int MaxBytes = 1 << 20;

var builder = WebApplication.CreateSlimBuilder(args);
builder.WebHost.UseUrls(builder.Configuration["urls"] ?? "http://127.0.0.1:5080");
builder.WebHost.ConfigureKestrel(server => server.Limits.MaxRequestBodySize = MaxBytes);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
var app = builder.Build();

// ASP.NET Core cancels this token when the client leaves.
app.MapPost("/jobshop", async (HttpRequest request, CancellationToken clientLeft, int seconds = 10) =>
{
    try
    {
        using var body = new StreamReader(request.Body);
        var file = ProblemReader.Parse(await body.ReadToEndAsync(clientLeft), new() { Model = ProblemKind.JobShop });
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(Math.Clamp(seconds, 1, MaxSeconds)), Workers = 1 };
        return Results.ServerSentEvents(Improve(new JobShopModel((JobShopProblem)file.Problem), options, clientLeft));
    }
    catch (ProblemFormatException error)
    {
        return Results.Problem(error.Message, statusCode: StatusCodes.Status400BadRequest);
    }
});

app.Run();

async IAsyncEnumerable<Update> Improve(JobShopModel shop, SolveOptions options, [EnumeratorCancellation] CancellationToken clientLeft)
{
    try
    {
        await foreach (var progress in shop.Model.ImproveAsync(options, clientLeft))
        {
            var schedule = shop.ToSchedule(progress.Best!);
            yield return new Update(schedule.Objectives[0].Value, [.. schedule.Tasks.Select(task => task.Start)]);
        }
    }
    finally
    {
        // By now the solve has stopped and its threads are gone.
        Console.WriteLine(clientLeft.IsCancellationRequested ? "Solve cancelled: the client left." : "Solve finished.");
    }
}

/// <summary>One schedule: its makespan, and the start of each operation in the order of the file.</summary>
internal sealed record Update(decimal? Makespan, decimal?[] Starts);
