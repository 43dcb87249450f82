namespace CpEngine.Improving;

internal static class Tune
{
    public static double Get(string name, double otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : otherwise;

    public static readonly bool Log = Get("LOG", 0) > 0;
}
