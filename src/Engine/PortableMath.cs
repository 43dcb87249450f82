namespace CpEngine;

/// <summary>Exponentials and logarithms from basic arithmetic alone, good to about twelve digits.</summary>
/// <remarks>
/// Those of <see cref="Math"/> come from the platform and can differ in the last bit, which would make a seeded search differ.
/// </remarks>
internal static class PortableMath
{
    const double Ln2 = 0.6931471805599453;

    /// <summary>Beyond this, the exponential is 0 or infinite as a double.</summary>
    const double MaxExponent = 750;

    const int Terms = 12;

    public static double Exp(double x)
    {
        x = Math.Clamp(x, -MaxExponent, MaxExponent);
        var twos = Math.Round(x / Ln2);
        var (rest, sum) = (x - (twos * Ln2), 1.0);
        for (var term = Terms; term > 0; term--)
        {
            sum = 1 + (sum * (rest / term));
        }

        return Math.ScaleB(sum, (int)twos);
    }

    /// <summary>The natural logarithm of a positive number, by the series of the inverse hyperbolic tangent.</summary>
    public static double Log(double x)
    {
        var twos = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -twos);
        var (ratio, sum) = ((mantissa - 1) / (mantissa + 1), 0.0);
        for (var term = Terms; term >= 0; term--)
        {
            sum = (1.0 / ((2 * term) + 1)) + (sum * (ratio * ratio));
        }

        return (twos * Ln2) + (2 * ratio * sum);
    }

    public static double Pow(double x, double exponent) => Exp(exponent * Log(x));
}
