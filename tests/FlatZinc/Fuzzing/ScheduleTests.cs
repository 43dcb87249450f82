namespace CpEngine.Tests.Fuzzing;

public class ScheduleTests
{
    [Fact]
    public void The_automatic_search_proves_the_optimum_that_a_plain_one_does()
    {
        for (var seed = 0; seed < 40 * BruteForceTests.Effort; seed++)
        {
            var text = RandomSchedule.Text(seed);
            var plain = Transcript.Of(text);
            var free = Transcript.Of(text, new() { FreeSearch = true, Workers = 1 + (seed % 2), Seed = seed });

            Assert.True(plain == free, $"Seed {seed}:\n{text}Plain search: {plain.Text}Automatic search: {free.Text}");
        }
    }
}
