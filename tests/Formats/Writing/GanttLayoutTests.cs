using CpEngine.Formats.Charts;
using CpEngine.Models;

namespace CpEngine.Formats.Tests.Writing;

public sealed class GanttLayoutTests
{
    [Fact]
    public void Lanes_hold_no_overlap_and_are_as_few_as_the_peak_load()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            var starts = Enumerable.Range(0, random.Next(1, 30)).Select(_ => random.Next(20));
            ScheduledTask[] tasks = [.. starts.Select(start => new ScheduledTask("t", start, start + random.Next(1, 8)))];
            var peak = tasks.Max(at => tasks.Count(task => task.Start <= at.Start && at.Start < task.End));

            var layout = new GanttLayout(new Schedule { Tasks = [.. tasks], Resources = [new("r", [], [.. tasks.Select(_ => 1L)])] });

            Assert.Equal((peak, peak), (layout.LaneCount, layout.Loads[0].Peak));
            Assert.All(layout.Bars.GroupBy(bar => bar.Lane), lane =>
                Assert.All(lane.Zip(lane.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start)));
        }
    }

    [Fact]
    public void An_idle_machine_keeps_its_row_and_its_losses()
    {
        var layout = new GanttLayout(Samples.Everything);

        Assert.Equal(["saw", "drill"], layout.Rows.Select(row => row.Label));
        Assert.Equal(1, Assert.Single(layout.Losses).Lane);
    }

    [Fact]
    public void Dates_are_marked_at_round_times_of_day()
    {
        var times = new TimeNotation { Form = TimeForm.DateTime, Origin = new(2027, 3, 1, 7, 50, 0, TimeSpan.FromHours(1)) };

        var ticks = new TimeAxis(times).Ticks(0, 300, characters: 70);

        Assert.Equal([new(10, "2027-03-01 08:00"), new(130, "2027-03-01 10:00"), new(250, "2027-03-01 12:00")], ticks);
    }
}
