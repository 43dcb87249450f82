namespace CpEngine.Models.Deadlines;

/// <summary>Sorts indices by a key.</summary>
internal static class StableOrder
{
    /// <summary>The indices by ascending key, equal keys by ascending index. Linear if the keys ascend already.</summary>
    public static int[] Of(ReadOnlySpan<long> keys)
    {
        var order = new int[keys.Length];
        var isSorted = true;
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = i;
            isSorted &= i == 0 || keys[i - 1] <= keys[i];
        }

        if (isSorted)
        {
            return order;
        }

        var sorted = keys.ToArray();
        Array.Sort(sorted, order);
        for (int first = 0, end = 1; end <= order.Length; end++)
        {
            if (end == order.Length || sorted[end] != sorted[first])
            {
                Array.Sort(order, first, end - first);
                first = end;
            }
        }

        return order;
    }
}
