using System.Globalization;

namespace CpEngine.Cluster.Hosting;

/// <summary>Splits an address such as <c>127.0.0.1:30000</c>, <c>[::1]:30000</c> or <c>solver:30000</c>.</summary>
internal static class HostAndPort
{
    public static (string Host, int Port) Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var colon = text.LastIndexOf(':');
        var host = text[..Math.Max(colon, 0)];
        var isBracketed = host is ['[', _, .., ']'];
        return host.Length > 0 && (isBracketed || !host.Contains(':'))
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? (isBracketed ? host[1..^1] : host, port)
            : throw new ArgumentException($"'{text}' is not an address with a port, such as 127.0.0.1:30000.");
    }
}
