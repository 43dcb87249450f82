namespace CpEngine.Improving;

/// <summary>A resource whose time is divided into blocks, each of one state.</summary>
internal abstract class BlockLine : Line
{
    /// <summary>In order of time. They do not overlap.</summary>
    protected List<Block> Blocks { get; } = [];

    /// <summary>The position of the first block that ends after a time.</summary>
    protected int FirstAfter(long time)
    {
        var (low, high) = (0, Blocks.Count);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = Blocks[middle].End <= time ? (middle + 1, high) : (low, middle);
        }

        Steps += 8;
        return low;
    }

    protected readonly record struct Block(long Start, long End, int State, long Load);
}
