using System.Numerics;

namespace CpEngine.Propagators;

/// <summary>Lets tables and matrices arrive in any integer type.</summary>
internal static class IntegerRows
{
    public static IEnumerable<IEnumerable<long>> Widen<T>(IEnumerable<IEnumerable<T>> rows)
        where T : IBinaryInteger<T> =>
        rows.Select(row => row.Select(long.CreateChecked));
}
