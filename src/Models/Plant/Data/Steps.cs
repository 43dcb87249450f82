namespace CpEngine.Models.Plants;

/// <summary>Searches lists that are in order of time.</summary>
internal static class Steps
{
    /// <summary>The position of the last item that is at or before a time, or else 0.</summary>
    public static int At<T>(IReadOnlyList<T> items, Func<T, long> timeOf, long time)
    {
        var (low, high) = (0, items.Count);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = timeOf(items[middle]) <= time ? (middle, high) : (low, middle);
        }

        return low;
    }
}
