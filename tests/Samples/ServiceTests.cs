using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace CpEngine.Samples.Tests;

public sealed class ServiceTests : IDisposable
{
    readonly SampleProcess service = new("Service", "--urls", "http://127.0.0.1:0");

    /// <summary>It drains nothing, so that giving up a response closes the connection at once.</summary>
    readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 });

    [Fact]
    public async Task Schedules_stream_in_and_improve_up_to_the_optimum()
    {
        using var response = await Post("3 3\n0 3 1 2 2 2\n0 2 2 1 1 4\n1 4 2 3\n");
        var makespans = await Makespans(response).ToListAsync(service.Patience);
        Assert.Equal(makespans.Distinct().OrderDescending(), makespans);
        Assert.Equal(11, makespans[^1]);
        Assert.Equal("finished.", await service.ReadAfter("Solve "));
    }

    [Fact]
    public async Task The_solve_is_cancelled_when_the_client_leaves()
    {
        var random = new Random(1);
        var routes = Enumerable.Range(0, 30).Select(_ => Enumerable.Range(0, 30).OrderBy(_ => random.Next()))
            .Select(route => string.Join(' ', route.Select(machine => $"{machine} {random.Next(1, 100)}")));
        using (var response = await Post("30 30\n" + string.Join('\n', routes)))
        {
            Assert.True(await Makespans(response).FirstAsync(service.Patience) > 0);
        }

        Assert.Equal("cancelled: the client left.", await service.ReadAfter("Solve "));
    }

    [Fact]
    public async Task A_malformed_file_is_a_bad_request()
    {
        using var response = await Post("2 2\n0 3 1\n");
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains("line 2", await response.Content.ReadAsStringAsync(service.Patience));
    }

    public void Dispose()
    {
        client.Dispose();
        service.Dispose();
    }

    static IAsyncEnumerable<int> Makespans(HttpResponseMessage response) =>
        SseParser.Create(response.Content.ReadAsStream()).EnumerateAsync()
            .Select(item => JsonSerializer.Deserialize<JsonElement>(item.Data).GetProperty("makespan").GetInt32());

    async Task<HttpResponseMessage> Post(string shop)
    {
        var address = await service.ReadAfter("Now listening on: ");
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{address}/jobshop?seconds=600") { Content = new StringContent(shop) };
        return await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, service.Patience);
    }
}
