namespace CpEngine.Improving;

/// <summary>
/// Searches over the order of whole jobs, and which take place. Each task gets the mode that suits it then.
/// </summary>
internal sealed class JobListSearch(TaskSystem system, Goal goal, Dice dice, Construction construction)
    : ListAnnealing(system, goal, dice)
{
    int cursor;

    public override bool IsCoarse => true;

    protected override void Load(Plan start)
    {
        Trial.CopyFrom(start);
        construction.Prepare(Placer);
        Rebuild();
    }

    protected override void Propose()
    {
        var count = Positions.Length;
        cursor = Dice.OneIn(2) ? cursor : EndOfRun(cursor);
        var first = cursor = StartOfRun(cursor < count ? cursor : 0);
        var (middle, task) = (EndOfRun(first), System.Tasks[Trial.Order[first]]);
        if (task.Bundle is { } bundle && Dice.OneIn(3))
        {
            Toggle(bundle);
            if (Dice.OneIn(2) && Dice.Of(System.Tasks).Bundle is { } other && other != bundle)
            {
                Toggle(other);
            }

            return;
        }

        var (last, end) = (middle, middle);
        for (var runs = Dice.Stride(System.Jobs.Length - 1); runs > 0 && end < count; runs--)
        {
            (last, end) = (end, EndOfRun(end));
        }

        if (end == middle || SplitsAJob(first, end))
        {
            return;
        }

        switch (Dice.Next(3))
        {
            case 0:
                Rotate(first, middle, end);
                break;
            case 1:
                Rotate(first, last, end);
                break;
            default:
                Rotate(first, middle, end);
                Rotate(first, last - (middle - first), end - (middle - first));
                break;
        }
    }

    void Toggle(int[] bundle)
    {
        var mode = Trial.Modes[bundle[0]] < 0 ? 0 : Plan.Absent;
        Array.ForEach(bundle, member => SetMode(System.Tasks[member], mode));
    }

    /// <summary>
    /// Whether some job has several runs in a range, as when it waits for stock or is partly pinned.
    /// </summary>
    bool SplitsAJob(int first, int end)
    {
        for (var position = first; position < end; position++)
        {
            foreach (var lag in System.Tasks[Trial.Order[position]].Before)
            {
                if (Positions[lag.Source] >= first && Positions[lag.Source] < StartOfRun(position))
                {
                    return true;
                }
            }
        }

        return false;
    }

    int JobAt(int position) => System.Tasks[Trial.Order[position]].Job;

    int StartOfRun(int position)
    {
        for (var job = JobAt(position); position > 0 && JobAt(position - 1) == job;)
        {
            position--;
        }

        return position;
    }

    int EndOfRun(int position)
    {
        for (var job = JobAt(position++); position < Positions.Length && JobAt(position) == job;)
        {
            position++;
        }

        return position;
    }
}
