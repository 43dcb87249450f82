namespace CpEngine.Samples.Tests;

public class BakeryTests
{
    [Fact]
    public async Task The_plan_runs_over_the_weekend_and_the_change_of_clocks()
    {
        var output = await SampleProcess.OutputOf("Bakery");
        Assert.StartsWith("Optimal\n", output);
        Assert.Contains("Fri 08:00 +01:00", output);
        Assert.EndsWith("pack    Mon 08:00 +02:00 to Mon 15:00 +02:00\n", output);
    }
}
