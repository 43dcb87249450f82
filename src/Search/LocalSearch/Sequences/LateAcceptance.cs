namespace CpEngine.LocalSearch;

/// <summary>
/// Improves any objective on any network by moving tasks in a list that is scheduled serially. A move is kept if it is no worse than the
/// present timetable, or better than that of some steps ago (Burke and Bykov, 2017), which needs no temperature fitted to the costs.
/// Whenever the search freezes, it looks back twice as far and starts again.
/// </summary>
internal sealed class LateAcceptance(Direction forward, Timetable best, Random random) : IImprover
{
    const int LongestMemory = 1 << 16;

    /// <summary>The search is frozen after this many steps without a gain, for each task and each remembered score.</summary>
    const int StepsToFreeze = 16;

    /// <summary>Moves are drawn on this many scales, each half as long as the one before: most gains are near, and a few are far.</summary>
    readonly int scales = Math.Max(1, int.Log2(forward.Network.TaskCount));
    readonly TaskNetwork network = forward.Network;
    readonly int[] list = new int[forward.Network.TaskCount];
    Timetable current = new(forward.Network.TaskCount), trial = new(forward.Network.TaskCount);
    Score[] history = new Score[4];
    long steps, lastGain;
    bool adopt = true;

    public void Adopt() => adopt = true;

    public long Step()
    {
        if (adopt)
        {
            Restart(kicks: 0);
        }
        else if (steps - lastGain > StepsToFreeze * (long)(list.Length + history.Length))
        {
            return Reheat();
        }

        TryMove();
        ref var past = ref history[++steps % history.Length];
        if (trial.Score.Beats(current.Score))
        {
            lastGain = steps;
        }

        if (!current.Score.Beats(trial.Score) || trial.Score.Beats(past))
        {
            Accept();
        }

        if (current.Score.Beats(past))
        {
            past = current.Score;
        }

        return forward.Serial.Work + (2L * list.Length);
    }

    long Reheat()
    {
        const int MostKicks = 20;
        history = new Score[Math.Min(2 * history.Length, LongestMemory)];
        int kicks = Math.Min(MostKicks, 2 + (list.Length / 4));
        Restart(kicks);
        return kicks * forward.Serial.Work;
    }

    void Restart(int kicks)
    {
        trial.CopyFrom(best);
        Accept();
        for (int kick = 0; kick < kicks; kick++)
        {
            TryMove();
            Accept();
        }

        Array.Fill(history, current.Score);
        (adopt, lastGain) = (false, steps);
    }

    void Accept()
    {
        (current, trial) = (trial, current);
        forward.Sorter.ByStart(current).CopyTo(list, 0);
        best.KeepIfBetter(current);
    }

    /// <summary>Moves one task or swaps two, with the predecessors and successors that must go along, and perhaps in other modes.</summary>
    void TryMove()
    {
        long[] keys = forward.Sorter.Keys;
        for (int i = 0; i < list.Length; i++)
        {
            keys[list[i]] = 2 * i;
        }

        current.Mode.CopyTo(trial.Mode, 0);

        int reach = list.Length >> random.Next(scales), from = random.Next(list.Length);
        int to = random.Next(Math.Max(0, from - reach), Math.Min(list.Length, from + reach + 1));
        Shift(from, to);
        if (random.Next(2) == 0)
        {
            Shift(to, from);
        }

        for (int i = Math.Max(from, to); i > Math.Min(from, to); i--)
        {
            foreach (var arc in network.Predecessors[list[i]])
            {
                keys[arc.Task] = Math.Min(keys[arc.Task], keys[list[i]]);
            }
        }

        forward.Serial.Thrift = 1;
        forward.Serial.Schedule(forward.Sorter.Sort(list), trial);
    }

    void Shift(int from, int to)
    {
        int task = list[from];
        forward.Sorter.Keys[task] = (2 * to) + Math.Sign(to - from);
        if (network.ModeCount(task) == 1)
        {
            return;
        }

        trial.Mode[task] = random.Next(3) switch
        {
            0 => SerialScheduler.AnyMode,
            1 => network.FirstMode[task] + random.Next(network.ModeCount(task)),
            _ => trial.Mode[task],
        };
    }
}
