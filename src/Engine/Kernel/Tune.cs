namespace CpEngine.Kernel;

internal static class Tune
{
    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("CP_" + name) is { } text
            ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)
            : fallback;
}
