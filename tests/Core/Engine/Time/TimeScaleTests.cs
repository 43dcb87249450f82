using FsCheck.Xunit;

namespace CpEngine.Tests.Engine.Time;

public class TimeScaleTests
{
    static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    static readonly TimeScale Quarters = new(new DateTimeOffset(2027, 3, 27, 0, 0, 0, Hour), Hour / 4, Zones.Berlin);

    [Theory]
    [InlineData(3, 28, 23)]
    [InlineData(6, 1, 24)]
    [InlineData(10, 31, 25)]
    public void A_day_has_the_hours_that_really_pass(int month, int day, int hours)
    {
        var midnight = new DateTime(2027, month, day);
        Assert.Equal(4 * hours, Quarters.WallClockToTime(midnight.AddDays(1)) - Quarters.WallClockToTime(midnight));
    }

    [Fact]
    public void A_skipped_reading_means_the_jump_and_a_repeated_one_its_first_occurrence()
    {
        Assert.Equal("2027-03-28T03:00:00.0000000+02:00", RoundTrip(new DateTime(2027, 3, 28, 2, 30, 0)));
        Assert.Equal("2027-10-31T02:30:00.0000000+02:00", RoundTrip(new DateTime(2027, 10, 31, 2, 30, 0)));
        Assert.Equal("2027-10-31T03:00:00.0000000+01:00", RoundTrip(new DateTime(2027, 10, 31, 3, 0, 0)));

        static string RoundTrip(DateTime reading) => Quarters.ToDateTime(Quarters.WallClockToTime(reading)).ToString("O");
    }

    [Property(Replay = "(1,3)")]
    public void Conversions_undo_each_other(short time)
    {
        var units = time * 97L;
        Assert.Equal(units, Quarters.ToTime(Quarters.ToDateTime(units)));
        Assert.Equal(units, Quarters.ToLength(Quarters.ToTimeSpan(units)));
        Assert.Equal(units, Quarters.FromDecimal(Quarters.ToDecimal(units, Hour), Hour));
    }

    [Theory]
    [InlineData(20, 1, 2)]
    [InlineData(-20, -2, -1)]
    public void Nothing_is_rounded_unless_asked(int minutes, long down, long up)
    {
        var length = TimeSpan.FromMinutes(minutes);
        Assert.Throws<ArgumentException>(() => Quarters.ToLength(length));
        Assert.Equal((down, up), (Quarters.ToLength(length, Rounding.Down), Quarters.ToLength(length, Rounding.Up)));
    }

    [Fact]
    public void Without_a_zone_the_offset_of_the_origin_holds() =>
        Assert.Equal(Hour, new TimeScale(Quarters.Origin, Hour).ToDateTime(2400).Offset);

    [Fact]
    public void Values_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new TimeScale(Quarters.Origin, TimeSpan.Zero));
        Assert.Throws<ArgumentOutOfRangeException>(() => Quarters.ToDateTime(long.MaxValue));
        Assert.Throws<OverflowException>(() => Quarters.FromDecimal(1e15m, Hour));
    }
}
