using System.Globalization;

namespace CpEngine.Models.Plants;

/// <summary>Writes a plant's engine times for people.</summary>
/// <param name="plant">The plant.</param>
/// <param name="formatTime">
/// Writes a moment; by default as a date if the plant has a clock, and else as a number.
/// </param>
internal sealed class PlantWords(PlantData plant, Func<decimal, string>? formatTime)
{
    public string Time(long time) => (formatTime ?? plant.Problem.FormatTime)(plant.Units.Scale.ToDecimal(time));

    /// <summary>A number, or with a clock hours and minutes, such as <c>26 h 5 min</c>.</summary>
    public string Length(long length)
    {
        var number = plant.Units.Scale.ToDecimal(length);
        if (plant.Problem.Clock is not { } clock)
        {
            return ScheduleChecker.Number(number);
        }

        var minutes = decimal.Round(Math.Abs(number) * clock.Unit.Ticks / TimeSpan.TicksPerMinute, 4);
        var hours = decimal.Floor(minutes / 60).ToString("0", CultureInfo.InvariantCulture);
        var rest = ScheduleChecker.Number(minutes % 60);
        return (length < 0 ? "-" : "")
            + (hours == "0" ? $"{rest} min" : rest == "0" ? $"{hours} h" : $"{hours} h {rest} min");
    }

    /// <summary>The names of those of a mode's resources that have hours or a speed.</summary>
    public static string Closing(ModeData mode) => string.Join(
        " and ", mode.Uses.Where(use => use.Resource.Hours != Hours.Always).Select(use => $"'{use.Resource.Name}'"));

    public static string Amount(ResourceData resource, long amount) =>
        ScheduleChecker.Number(resource.Scale.ToDecimal(amount));
}
