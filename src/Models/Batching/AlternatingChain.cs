using CpEngine.Extending;

namespace CpEngine.Models.Batching;

/// <summary>
/// Jobs that surely start one after another, each of another category than the last, need a batch each. Finds the longest such chain
/// in O(n log n). Once all starts are fixed, that is the number of batches.
/// </summary>
internal sealed class AlternatingChain(IntView[] starts, int[] categories, IntView count) : Propagator
{
    const int None = -1;

    readonly int[] byEarliest = [.. Enumerable.Range(0, starts.Length)];
    readonly int[] byLatest = [.. Enumerable.Range(0, starts.Length)];
    readonly long[] earliest = new long[starts.Length];
    readonly long[] latest = new long[starts.Length];
    readonly int[] lengths = new int[starts.Length];
    readonly int[] previous = new int[starts.Length];

    public override Priority Priority => Priority.Low;

    public override void Attach(Watcher watcher)
    {
        foreach (var start in starts)
        {
            watcher.Watch(start);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        var allFixed = true;
        for (var i = 0; i < starts.Length; i++)
        {
            (earliest[i], latest[i]) = (context.Min(starts[byEarliest[i]]), context.Max(starts[byLatest[i]]));
            allFixed &= context.IsFixed(starts[i]);
        }

        Array.Sort(earliest, byEarliest);
        Array.Sort(latest, byLatest);
        context.AddWork(starts.Length);
        var last = EndOfLongestChain();
        for (var job = last; previous[job] != None; job = previous[job])
        {
            var between = context.Max(starts[previous[job]]);
            context.Reason.Add(starts[previous[job]].AtMost(between));
            context.Reason.Add(starts[job].AtLeast(between + 1));
        }

        return context.Infer(count.AtLeast(lengths[last]), context.Reason) && (!allFixed || context.SetMax(count, lengths[last]));
    }

    int EndOfLongestChain()
    {
        // Among the jobs that have surely started: the end of the longest chain, and of the longest that ends in another category.
        var (first, second, started, last) = (None, None, 0, None);
        for (var i = 0; i < starts.Length; i++)
        {
            for (; latest[started] < earliest[i]; started++)
            {
                var job = byLatest[started];
                var isOtherCategory = first != None && categories[job] != categories[first];
                if (lengths[job] > LengthAt(first))
                {
                    (first, second) = (job, isOtherCategory ? first : second);
                }
                else if (isOtherCategory && lengths[job] > LengthAt(second))
                {
                    second = job;
                }
            }

            var next = byEarliest[i];
            previous[next] = first != None && categories[first] == categories[next] ? second : first;
            lengths[next] = 1 + LengthAt(previous[next]);
            last = lengths[next] > LengthAt(last) ? next : last;
        }

        return last;
    }

    int LengthAt(int job) => job == None ? 0 : lengths[job];
}
