using System.Globalization;

namespace CpEngine;

/// <summary>Turns decimals into the integers that the engine works with, and back, by a power of ten. It never rounds.</summary>
/// <remarks>The default value is <see cref="Integers"/>.</remarks>
/// <example><code>
/// var scale = DecimalScale.For([11.611m, 7.5m]);   // three decimals
/// long length = scale.ToInteger(7.5m);             // 7500
/// decimal end = scale.ToDecimal(19111);            // 19.111
/// </code></example>
public readonly record struct DecimalScale
{
    /// <summary>The largest magnitude of a scaled value: 10^15.</summary>
    public const long MaxMagnitude = 1_000_000_000_000_000;

    /// <summary>The most decimal places that a scale can have.</summary>
    public const int MaxDecimals = 28;

    /// <summary>Creates the scale on which one engine unit is 10^-<paramref name="decimals"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="decimals"/> is outside 0 to <see cref="MaxDecimals"/>.</exception>
    public DecimalScale(int decimals)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(decimals);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(decimals, MaxDecimals);
        Decimals = decimals;
    }

    /// <summary>The scale that leaves whole numbers as they are.</summary>
    public static DecimalScale Integers => default;

    /// <summary>The number of decimal places that the scale keeps.</summary>
    public int Decimals { get; }

    /// <summary>The value of one engine unit, such as 0.001.</summary>
    public decimal Unit => new(1, 0, 0, isNegative: false, (byte)Decimals);

    /// <summary>Finds the coarsest scale that holds all of <paramref name="values"/> exactly. Trailing zeros do not count.</summary>
    /// <exception cref="OverflowException">A value would exceed <see cref="MaxMagnitude"/> on that scale.</exception>
    public static DecimalScale For(IEnumerable<decimal> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var scale = Integers;
        var largest = 0m;
        foreach (var value in values)
        {
            scale = scale.Including(value);
            largest = Math.Max(largest, Math.Abs(value));
        }

        return scale.IsInRange(largest) ? scale : throw scale.TooManyDigits(largest);
    }

    /// <summary>Returns the coarsest scale that is as fine as this one and keeps every decimal place of <paramref name="value"/>.</summary>
    public DecimalScale Including(decimal value)
    {
        var decimals = Decimals;
        while (decimals < value.Scale && decimal.Round(value, decimals) != value)
        {
            decimals++;
        }

        return new DecimalScale(decimals);
    }

    /// <summary>Returns the scale of a value on this scale times one on <paramref name="other"/>, such as weight × time.</summary>
    /// <exception cref="OverflowException">The product would have more than <see cref="MaxDecimals"/> decimal places.</exception>
    public DecimalScale Times(DecimalScale other) => Decimals + other.Decimals <= MaxDecimals
        ? new DecimalScale(Decimals + other.Decimals)
        : throw new OverflowException($"A product of these values would have more than {MaxDecimals} decimal places.");

    /// <summary>Converts a decimal to engine units.</summary>
    /// <exception cref="ArgumentException"><paramref name="value"/> has more decimal places than the scale keeps.</exception>
    /// <exception cref="OverflowException">The result would exceed <see cref="MaxMagnitude"/>.</exception>
    public long ToInteger(decimal value)
    {
        if (TryToInteger(value, out var scaled))
        {
            return scaled;
        }

        throw IsInRange(value)
            ? new ArgumentException($"{Text(value)} has more than {Decimals} decimal places, and would have to be rounded.", nameof(value))
            : TooManyDigits(value);
    }

    /// <summary>Converts a decimal to engine units, unless it would be rounded or would exceed <see cref="MaxMagnitude"/>.</summary>
    public bool TryToInteger(decimal value, out long scaled)
    {
        var fits = IsInRange(value) && (value.Scale <= Decimals || Including(value) == this);
        scaled = !fits ? 0 : (long)(Decimals == 0 ? value : value / Unit);
        return fits;
    }

    /// <summary>Converts engine units to the decimal that they stand for, exactly and with no trailing zeros.</summary>
    public decimal ToDecimal(long value)
    {
        var decimals = Decimals;
        for (; decimals > 0 && value % 10 == 0; decimals--)
        {
            value /= 10;
        }

        return decimals == 0 ? value : value * new DecimalScale(decimals).Unit;
    }

    bool IsInRange(decimal value) => Math.Abs(value) <= (Decimals == 0 ? MaxMagnitude : MaxMagnitude * Unit);

    OverflowException TooManyDigits(decimal value) =>
        new($"{Text(value)} needs more than 15 digits with {Decimals} decimal places. Round the values, or change their unit.");

    static string Text(decimal value) => value.ToString(CultureInfo.InvariantCulture);
}
