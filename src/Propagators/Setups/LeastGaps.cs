using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// The least time from the end of a task to the start of any later one. That is their setup, unless setups bind only the next task
/// and a detour through other tasks is quicker.
/// </summary>
internal sealed class LeastGaps
{
    readonly SetupTimes setups;

    // The shortest paths among the families that the machine has, and each task's row in them.
    readonly long[][]? paths;
    readonly int[] rowOf = [];

    public LeastGaps(Setup setup, IntervalView[] tasks, SetupTimes setups)
    {
        this.setups = setups;
        if (setups.Scope == SetupScope.AllLaterTasks)
        {
            return;
        }

        rowOf = new int[tasks.Length];
        var families = Enumerable.Range(0, tasks.Length).GroupBy(setups.FamilyOf).ToArray();
        paths = [.. families.Select(earlier => Array.ConvertAll(families, later => setups.BetweenFamilies(earlier.Key, later.Key)))];
        for (var via = 0; via < families.Length; via++)
        {
            var length = long.MaxValue;
            foreach (var task in families[via])
            {
                rowOf[task] = via;
                length = Math.Min(length, Math.Max(1, setup.Min(tasks[task].Length)));
            }

            setup.ThrowIfStopping();
            foreach (var row in paths)
            {
                HasShortcuts |= Shorten(row, row[via] + length, paths[via]);
            }
        }
    }

    /// <summary>Whether some gap is less than its setup, so that the gaps alone do not enforce the setups.</summary>
    public bool HasShortcuts { get; }

    public long Between(int earlier, int later) => paths is null ? setups.Between(earlier, later) : paths[rowOf[earlier]][rowOf[later]];

    static bool Shorten(long[] row, long detour, long[] onward)
    {
        var isShorter = false;
        for (var i = 0; i < row.Length; i++)
        {
            if (detour + onward[i] < row[i])
            {
                (row[i], isShorter) = (detour + onward[i], true);
            }
        }

        return isShorter;
    }
}
