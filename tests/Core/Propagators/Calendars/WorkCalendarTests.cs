using CpEngine.Propagators;
using CpEngine.Tests.Engine.Time;

namespace CpEngine.Tests.Propagators;

public class WorkCalendarTests
{
    const int Reach = 45;

    static readonly TimeScale Hours =
        new(new DateTimeOffset(2027, 3, 22, 0, 0, 0, TimeSpan.FromHours(1)), TimeSpan.FromHours(1), Zones.Berlin);

    [Fact]
    public void Every_query_agrees_with_the_definition_of_the_calendar()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var (period, windows, breaks) = (random.Next(1, 9), Ranges(random, 4, 5), Ranges(random, 3, 12));
            var repeats = random.Next(4) > 0;
            var calendar = (repeats ? WorkCalendar.Repeating(period, windows) : WorkCalendar.AlwaysOpen)
                .WithBreaks(breaks.Take(1)).WithBreaks(breaks.Skip(1));
            bool IsOpen(long time) => !breaks.Any(range => time >= range.Start && time < range.End)
                && (!repeats || windows.Any(window => (((time - window.Start) % period) + period) % period < window.End - window.Start));

            var times = Enumerable.Range(-Reach, 2 * Reach).Select(time => (long)time).ToList();
            Assert.Equal(times.Select(IsOpen), times.Select(calendar.IsOpenAt));
            Assert.Equal(times.Count(IsOpen), calendar.WorkBetween(-Reach, Reach));
            Assert.Equal(times.Count(time => !IsOpen(time)), calendar.BreaksBetween(-Reach, Reach).Sum(range => range.End - range.Start));
            var (from, length) = (random.Next(-Reach, Reach), random.Next(1, 7));
            AssertFirstFit(calendar.Forward, IsOpen, from, length, calendar.LongestWindow);
            AssertFirstFit(calendar.Backward, time => IsOpen(-time - 1), from, length, calendar.LongestWindow);
        }
    }

    [Fact]
    public void A_pattern_has_no_horizon()
    {
        const long Far = 24 * 40_000_000_000_000;
        var days = WorkCalendar.Repeating(24, [(8, 12), (13, 17)]);
        Assert.Equal([(Far, Far + 8), (Far + 12, Far + 13), (Far + 17, Far + 24)], days.BreaksBetween(Far, Far + 24));
        Assert.Equal(2 * Far / 3, days.WorkBetween(-Far, Far));
    }

    [Theory]
    [InlineData(2027)]
    [InlineData(2041)]
    [InlineData(2090)]
    public void Weekly_shifts_keep_to_the_wall_clock_all_year(int year)
    {
        var office = WorkCalendar.Weekly(Hours, WeeklyShift.Weekdays(new(8, 0), new(17, 0)));
        var first = Hours.WallClockToTime(new DateTime(year, 1, 1));
        for (var time = first; time < first + (366 * 24); time++)
        {
            var isAtWork = Hours.ToDateTime(time) is { Hour: >= 8 and < 17, DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) };
            Assert.Equal(isAtWork, office.IsOpenAt(time));
        }
    }

    [Fact]
    public void A_night_shift_is_shorter_when_the_clocks_go_forward()
    {
        WeeklyShift[] saturdayNight = [new(DayOfWeek.Saturday, new(22, 0), new(6, 0))];
        var nights = WorkCalendar.Weekly(Hours, saturdayNight);
        Assert.Equal((7, 8), (nights.WorkBetween(0, 168), nights.WorkBetween(168, 336)));
        Assert.Equal(8, WorkCalendar.Weekly(new TimeScale(Hours.Origin, Hours.Unit), saturdayNight).WorkBetween(0, 168));
    }

    [Fact]
    public void Nonsense_is_refused()
    {
        Assert.Throws<ArgumentException>(() => WorkCalendar.FromBreaks([(5, 4)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => WorkCalendar.Repeating(0, []));
        Assert.Throws<ArgumentException>(() => WorkCalendar.Weekly(Hours, WeeklyShift.Weekdays(new(8, 30), new(17, 0))));
        Assert.Throws<ArgumentException>(() => WorkCalendar.Repeating(2, [(0, 1)]).WithBreaks([(1L << 40, 1L << 41)]));
    }

    static (long Start, long End)[] Ranges(Random random, int maxCount, int spread) =>
    [
        .. Enumerable.Range(0, random.Next(maxCount)).Select(_ => random.Next(-spread, spread))
            .Select(at => (at, at + random.NextInt64(5))),
    ];

    static void AssertFirstFit(Timeline timeline, Func<long, bool> isOpen, int from, int length, long longestWindow)
    {
        bool Fits(int start) => Enumerable.Range(start, length).All(time => isOpen(time));
        var expected = Enumerable.Range(from, 3 * Reach).Where(Fits).Select(start => (long)start).FirstOrDefault(PeriodicSet.Never);
        Assert.Equal(expected, timeline.FirstFit(from, length, out _));
        Assert.Equal(Enumerable.Range(-Reach, 2 * Reach).Any(Fits), length <= longestWindow);

        const int Work = 2;
        bool Stretches(int start) =>
            isOpen(start) && isOpen(start + length) && Enumerable.Range(start, length + 1).Count(time => isOpen(time)) == Work;
        expected = Enumerable.Range(from, 3 * Reach).Where(Stretches).Select(start => (long)start).FirstOrDefault(PeriodicSet.Never);
        Assert.Equal(expected, timeline.FirstStretch(from, Work, (length + 1, length + 1), out _));
    }
}
