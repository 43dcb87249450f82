namespace CpEngine.Formats.Saved;

/// <summary>
/// Carries saved times over to a problem whose file has changed since, and with it perhaps its unit or its first date.
/// All three figures are in ticks.
/// </summary>
internal sealed class TimeConversion(long savedUnit, long wantedUnit, long shift)
{
    public bool IsIdentity => savedUnit == wantedUnit && shift == 0;

    public static TimeConversion Between(JsonField saved, TimeNotation? wanted)
    {
        if (saved.IsMissing || wanted is null || wanted.Form == TimeForm.Number)
        {
            return new TimeConversion(1, 1, 0);
        }

        var unit = saved["unitSeconds"].Seconds();
        var shift = wanted.Form == TimeForm.DateTime && !saved["origin"].IsMissing ? saved["origin"].Date() - wanted.Origin : TimeSpan.Zero;
        return unit > TimeSpan.Zero
            ? new TimeConversion(unit.Ticks, wanted.Unit.Ticks, shift.Ticks)
            : throw saved["unitSeconds"].Expected("a positive number");
    }

    public decimal Time(JsonField time) => Convert(time, shift);

    public decimal Length(JsonField length) => Convert(length, 0);

    decimal Convert(JsonField field, long by) =>
        IsIdentity ? field.Number()
        : Math.Abs(field.Number()) <= long.MaxValue / savedUnit ? ((field.Number() * savedUnit) + by) / wantedUnit
        : throw field.Expected("a time within the calendar");
}
