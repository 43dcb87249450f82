using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Propagators;

/// <summary>
/// The releases that first setups imply: a family's own, unless beginning with other families is quicker. They are the
/// shortest paths from the machine's beginning, by Dijkstra's algorithm.
/// </summary>
internal static class FirstReleases
{
    /// <summary>The time is quadratic in the families, so a machine with more gets no releases.</summary>
    const int MostFamilies = 1000;

    public static void Describe(Description description, IReadOnlyList<IntervalVar> tasks, SetupTimes setups)
    {
        var open = Enumerable.Range(0, tasks.Count).GroupBy(setups.FamilyOf, (_, own) => own.ToArray()).ToList();
        var releases = open.ConvertAll(family => setups.First(family[0]));
        while (open.Count is > 0 and <= MostFamilies)
        {
            StopSignal.PollCurrent();
            var next = releases.IndexOf(releases.Min());
            var (family, release) = (open[next], releases[next]);
            open.RemoveAt(next);
            releases.RemoveAt(next);
            var end = release + family.Min(task => Math.Max(1, tasks[task].Length.LowerBound));
            for (var i = 0; i < open.Count; i++)
            {
                releases[i] = Math.Min(releases[i], end + setups.Between(family[0], open[i][0]));
            }

            foreach (var task in family.Select(task => tasks[task]))
            {
                if (task.Length.LowerBound > 0 && task.Start.LowerBound < release)
                {
                    description.Implies(task.Start >= release);
                }
            }
        }
    }
}
