using System.Collections.Immutable;

namespace CpEngine.Formats.Charts;

/// <summary>A labelled time on an axis.</summary>
internal sealed record Tick(decimal Time, string Text);

/// <summary>Finds round times at which to label an axis: round numbers, or whole minutes, hours and days.</summary>
internal sealed class TimeAxis(TimeNotation times)
{
    const int Day = 86_400;

    /// <summary>The least room between two labels, in characters.</summary>
    const int Spacing = 6;

    /// <summary>The round distances between ticks on a clock, in seconds. Longer ones are round numbers of days.</summary>
    public static ImmutableArray<int> ClockSteps { get; } = [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, Day];

    /// <summary>Ticks from one time to a later one, as many as fit into <paramref name="characters"/>.</summary>
    public List<Tick> Ticks(decimal from, decimal to, int characters)
    {
        var count = Math.Max(characters / (times.FormatTime(to).Length + Spacing), 1);
        var isClock = times.Form != TimeForm.Number;
        var seconds = isClock ? (decimal)times.Unit.Ticks / TimeSpan.TicksPerSecond : 1;
        var offset = times.ToDateTime(0) is { } origin ? (decimal)origin.TimeOfDay.Ticks / TimeSpan.TicksPerSecond : 0;
        var least = Math.Max((to - from) / count, isClock ? 1 : 0) * seconds;
        var step = !isClock ? RoundStep(least, decimal.IsInteger(to) && to > 1)
            : least <= Day ? ClockSteps.First(step => step >= least)
            : Day * RoundStep(least / Day, isWhole: true);

        var ticks = new List<Tick>();
        for (var at = Math.Ceiling(((from * seconds) + offset) / step) * step; at <= (to * seconds) + offset; at += step)
        {
            var time = (at - offset) / seconds;
            ticks.Add(new Tick(time, times.FormatTime(time)));
        }

        return ticks;
    }

    static decimal RoundStep(decimal least, bool isWhole)
    {
        var power = 1m;
        while (power * 10 <= least)
        {
            power *= 10;
        }

        while (!isWhole && power > least && power / 10 > 0)
        {
            power /= 10;
        }

        return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    }
}
