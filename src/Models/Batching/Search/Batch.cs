namespace CpEngine.Models.Batching;

/// <summary>A stretch of time given to one category. It runs every job of that category that is ready and can end within it.</summary>
/// <param name="Category">Whose turn it is.</param>
/// <param name="Length">The longest that it may last.</param>
internal readonly record struct Batch(int Category, long Length)
{
    /// <summary>A length that any chain of jobs fits in.</summary>
    public const long Unlimited = long.MaxValue;
}
