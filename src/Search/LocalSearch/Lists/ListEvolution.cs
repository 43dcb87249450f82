namespace CpEngine.LocalSearch;

/// <summary>
/// Minimises the makespan by evolving timetables. A child keeps a window of time from one parent and takes the order of the rest from the
/// other (after Debels and Vanhoucke, 2007); it is scheduled serially and improved forward and backward. The time allowed is unknown, so
/// the population starts small, and starts afresh at twice the size whenever it stalls.
/// </summary>
internal sealed class ListEvolution(Direction forward, Timetable best, Func<Timetable, long> draw, Random random) : IImprover
{
    /// <summary>A population is as large as fits this many tasks, which bounds its memory.</summary>
    const int MostTasksKept = 1 << 21;

    const int FirstSize = 16, LargestSize = 512;

    /// <summary>The population has stalled after this many children for each member, none of which improved on its rival.</summary>
    const int FailuresPerMember = 60;

    /// <summary>Two timetables are alike if their tasks lie on average within this share of the makespan of each other.</summary>
    const double Likeness = 0.015;

    readonly TaskNetwork network = forward.Network;
    readonly List<Timetable> population = [];
    readonly Timetable child = new(forward.Network.TaskCount);
    int size = FirstSize;
    long failures;
    bool adopt = true;

    public void Adopt() => adopt = true;

    public long Step()
    {
        long work = 0;
        if (adopt)
        {
            child.CopyFrom(best);
        }
        else
        {
            work = population.Count < size ? draw(child) : Breed();
        }

        adopt = false;
        best.KeepIfBetter(child);
        work += forward.Justify(child);
        best.KeepIfBetter(child);

        if (population.Count < size)
        {
            population.Add(child.Clone());
        }
        else
        {
            work += Compete();
        }

        if (failures > FailuresPerMember * size)
        {
            Restart();
        }

        return work;
    }

    long Breed()
    {
        Timetable mother = population[random.Next(size)], father = population[random.Next(size)];
        int tasks = network.TaskCount;
        long one = father.End[random.Next(tasks)], other = father.End[random.Next(tasks)];
        long from = Math.Min(one, other), to = Math.Max(one, other);
        long[] keys = forward.Sorter.Keys;
        for (int task = 0; task < tasks; task++)
        {
            long start = father.Start(network, task);
            var parent = start >= from && start < to ? father : mother;
            child.Mode[task] = parent.Mode[task];
            keys[task] = parent.Start(network, task);
        }

        Mutate(keys);

        // On machines alone, as in an open shop, good timetables seldom leave a machine waiting.
        bool dispatch = !network.HasResources && !network.HasChoices && random.Next(4) > 0;
        return tasks + (dispatch ? forward.Dispatcher.Schedule(keys, child) : forward.ScheduleByKeys(child));
    }

    void Mutate(long[] keys)
    {
        int task = random.Next(keys.Length);
        keys[task] = (keys[task] + keys[random.Next(keys.Length)]) / 2;
        if (!network.HasChoices)
        {
            return;
        }

        child.Mode[random.Next(keys.Length)] = SerialScheduler.AnyMode;
        task = random.Next(keys.Length);
        child.Mode[task] = network.FirstMode[task] + random.Next(network.ModeCount(task));
    }

    /// <summary>The child replaces a member that is much like it, or else the worst, if it is no worse than that one.</summary>
    long Compete()
    {
        var rival = population[0];
        foreach (var member in population)
        {
            if (rival.Score.Beats(member.Score))
            {
                rival = member;
            }
        }

        failures++;
        if (rival.Score.Beats(child.Score))
        {
            return size;
        }

        long nearest = 1 + (long)((double)(child.End.Max() - child.End.Min()) * network.TaskCount * Likeness);
        foreach (var member in population)
        {
            long distance = 0;
            for (int task = 0; task < child.End.Length && distance < nearest; task++)
            {
                distance += Math.Abs(member.End[task] - child.End[task]);
            }

            if (distance < nearest)
            {
                (rival, nearest) = (member, distance);
            }
        }

        if (child.Score.Beats(rival.Score))
        {
            failures = 0;
        }

        if (!rival.Score.Beats(child.Score))
        {
            rival.CopyFrom(child);
        }

        return (long)size * network.TaskCount / 8;
    }

    void Restart()
    {
        population.Clear();
        failures = 0;
        if (2L * size * network.TaskCount <= MostTasksKept && size < LargestSize)
        {
            size *= 2;
        }
    }
}
