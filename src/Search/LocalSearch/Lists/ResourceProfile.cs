namespace CpEngine.LocalSearch;

/// <summary>
/// The free capacity over time of a few resources, packed side by side in one word. Above each resource's field is a guard bit that a
/// subtraction clears when the field is too small, so one subtraction tests them all.
/// </summary>
internal sealed class ResourceProfile(ResourceProfile.Step[] empty, ulong guards)
{
    /// <summary>A task that fits within none of this many steps skips to the last ones, which keeps a pass near-linear.</summary>
    const int MostStepsTried = 1024;

    Step[] steps = new Step[empty.Length + 16];
    int count;

    public void Clear()
    {
        empty.CopyTo(steps, 0);
        count = empty.Length;
        steps[count].Time = long.MaxValue;
    }

    /// <summary>The earliest start from <paramref name="from"/> on at which the demand fits, or Forever if there is none.</summary>
    public long Fit(long from, long length, ulong demand)
    {
        var all = steps;
        long start = from;
        int index = StepAt(from), limit = index + MostStepsTried;
        for (; all[index].Time < start + length; index++)
        {
            if (((all[index].Free - demand) & guards) == guards)
            {
                continue;
            }

            if (index == count - 1)
            {
                return TaskNetwork.Forever;
            }

            if (index > limit && empty.Length == 1)
            {
                index = Math.Max(index, count - MostStepsTried);
            }

            start = all[index + 1].Time;
        }

        return start;
    }

    /// <summary>Takes the demand over a stretch that <see cref="Fit"/> found.</summary>
    public void Take(long start, long end, ulong demand)
    {
        if (count + 3 > steps.Length)
        {
            Array.Resize(ref steps, 2 * steps.Length);
        }

        var all = steps;
        int index = StepAt(start);
        if (all[index].Time < start)
        {
            Split(index++, start);
        }

        for (; all[index].Time < end; index++)
        {
            if (all[index + 1].Time > end)
            {
                Split(index, end);
            }

            all[index].Free -= demand;
        }
    }

    void Split(int index, long time)
    {
        steps.AsSpan(index, ++count - index).CopyTo(steps.AsSpan(index + 1));
        steps[index + 1].Time = time;
    }

    int StepAt(long time)
    {
        var all = steps;
        int low = 0;
        for (int size = count; size > 1; size -= size >> 1)
        {
            // Without a branch, which would be mispredicted half of the time.
            int half = size >> 1;
            low += half & ~(int)((time - all[low + half].Time) >> 63);
        }

        return low;
    }

    /// <summary>What is free, with the guard bits set, from a time until the next step.</summary>
    public record struct Step(long Time, ulong Free);
}
