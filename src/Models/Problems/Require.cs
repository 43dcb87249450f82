using System.Collections.Immutable;
using System.Globalization;

namespace CpEngine.Models;

/// <summary>The checks that problems share.</summary>
internal static class Require
{
    /// <summary>Models keep arrays by machine, so a stray huge machine number must not be taken at its word.</summary>
    public const int MaxMachines = 1_000_000;

    /// <summary>Up to this total, a sum of durations and one more time cannot overflow a <see cref="long"/>.</summary>
    const long MaxTotal = 1_000_000_000_000_000_000;

    public static ImmutableArray<T> List<T>(IEnumerable<T> items, string name)
    {
        ArgumentNullException.ThrowIfNull(items, name);
        var list = items.ToImmutableArray();
        for (var i = 0; i < list.Length; i++)
        {
            if (list[i] is null)
            {
                throw new InvalidProblemException($"Entry {i} of {name} is null.", i);
            }
        }

        return list;
    }

    public static bool IsAmount(long value) => value is >= 0 and <= DecimalScale.MaxMagnitude;

    public static void Amount(long value, string owner, string field, int? index)
    {
        if (!IsAmount(value))
        {
            throw BadAmount(value, owner, field, index);
        }
    }

    public static InvalidProblemException BadAmount(decimal value, string owner, string field, int? index) => new(
        value < 0 ? $"{owner} has a negative {field}, {Text(value)}." : $"{owner} has a {field} above 10^15, {Text(value)}.",
        index);

    /// <summary>Adds a value to a running total, which must stay far from overflow.</summary>
    public static void Accumulate(ref long total, long value, string field = "duration")
    {
        total += value;
        if (total > MaxTotal)
        {
            throw new InvalidProblemException($"The {field}s add up to more than 10^18 units. Round them, or change their unit.");
        }
    }

    /// <summary>Maps each name to its position, refusing blank and repeated names.</summary>
    public static Dictionary<string, int> DistinctNames(IEnumerable<string> names, string noun, string? list = null)
    {
        var positions = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var name in names)
        {
            if (string.IsNullOrWhiteSpace(name))
            {
                throw new InvalidProblemException($"A {noun} has no name.", positions.Count, list);
            }

            if (!positions.TryAdd(name, positions.Count))
            {
                throw new InvalidProblemException($"The {noun} name '{name}' is used twice.", positions.Count, list);
            }
        }

        return positions;
    }

    public static string Text(decimal value) => value.ToString(CultureInfo.InvariantCulture);
}
