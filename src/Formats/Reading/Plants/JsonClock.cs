using CpEngine.Formats.Saved;
using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Reads the times of a plant's JSON: numbers, and under a clock dates and durations as well.</summary>
internal sealed class JsonClock
{
    public JsonClock(JsonField? clock, Source source)
    {
        if (source.Options is { Origin: not null } or { TimeUnit: not null } or { TimeZone: not null })
        {
            source.Warn("--origin, --time-unit and --time-zone are ignored: a plant's JSON has those in its 'clock'.");
        }

        if (clock is null)
        {
            return;
        }

        var seconds = LengthText.UnitSeconds(clock["unit"].OptionalText()?.Trim() ?? "minutes")
            ?? throw clock["unit"].Expected("seconds, minutes, hours or days");
        var zone = clock["zone"].OptionalText() is not { } name ? null
            : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var found) ? found
            : throw clock["zone"].Expected("the name of a zone, such as Europe/Paris");
        var origin = TimeText.Moment(clock["origin"].Text(), order: null, zone, TimeSpan.Zero)
            ?? throw clock["origin"].Expected(TimeText.SomeDate);
        Notation = new TimeNotation
        {
            Form = TimeForm.DateTime,
            Unit = TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond)),
            Origin = origin,
            TimeZone = zone,
            DatePattern = "yyyy-MM-dd HH:mm",
            ShowsSecondsAtNeed = true,
        };
    }

    public TimeNotation Notation { get; } = TimeNotation.Numbers;

    public TimeScale? Scale => Notation.ToScale();

    public PlantTime? OptionalTime(JsonField time) => time.IsMissing ? null : Time(time);

    public PlantTime Time(JsonField time) =>
        !time.IsText ? time.Number()
        : Notation.Form == TimeForm.Number ? throw time.Expected("a number, since the plant has no 'clock'")
        : TimeText.Parse(time.Text(), Notation, order: null)
            ?? throw time.Expected($"a number, a duration such as \"1:30\", or {TimeText.SomeDate}");
}
