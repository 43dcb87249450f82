using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>The account to minimise, and the ceilings of those that are limited.</summary>
internal sealed class Goal
{
    public Goal(TaskSystem system, int objective, Func<int, long> ceilingOf)
    {
        Account = system.ObjectiveCount == 0 ? -1 : TaskSystem.AccountOf(objective);
        var firstSum = TaskSystem.AccountOf(system.ObjectiveCount);
        Limits =
        [
            (TaskSystem.Overrun, 0),
            .. Enumerable.Range(0, objective).Select(earlier => (TaskSystem.AccountOf(earlier), ceilingOf(earlier))),
            .. Enumerable.Range(firstSum, system.Accounts.Length - firstSum).Select(account => (account, 0L)),
        ];
        Makespan = system.MakespanOf(Account);
        if (Makespan is { Value: Quantity.Latest latest })
        {
            var afterEnd = latest.Members.Min(member => member.Offset
                - (member.Event % 2 == 0 ? system.Tasks[member.Event >> 1].Modes.Max(mode => mode.Length) : 0));
            MakespanOffset = ((double)Makespan.Weight * afterEnd) + system.Accounts[Account];
        }
    }

    /// <summary>-1 if any plan will do.</summary>
    public int Account { get; }

    /// <summary><see cref="TaskSystem.Overrun"/> comes first.</summary>
    public (int Account, long Ceiling)[] Limits { get; }

    /// <summary>The one term of the account, if it is a makespan.</summary>
    public Term? Makespan { get; }

    /// <summary>The least by which the cost then exceeds the weighted last end.</summary>
    public double MakespanOffset { get; }

    /// <summary>Counts the changes of <see cref="Limits"/>, after each of which merits must be taken again.</summary>
    public int Revision { get; private set; }

    /// <summary>Lowers the ceiling of an earlier objective, and says whether that changed it.</summary>
    public bool Tighten(int objective, long ceiling)
    {
        if (ceiling >= Limits[1 + objective].Ceiling)
        {
            return false;
        }

        Limits[1 + objective].Ceiling = ceiling;
        Revision++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CostOf(long[] totals) => Account < 0 ? 0 : totals[Account];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Merit MeritOf(long[] totals)
    {
        var excess = 0.0;
        foreach (var (account, ceiling) in Limits)
        {
            excess += Math.Max(0, totals[account] - ceiling);
        }

        return new(excess, CostOf(totals));
    }
}

/// <summary>How good a plan is: by how much it breaks its limits, and then by its cost.</summary>
internal readonly record struct Merit(double Excess, long Cost)
{
    public static Merit Worst => new(double.PositiveInfinity, long.MaxValue);

    public bool Beats(Merit other) => Excess < other.Excess || (Excess == other.Excess && Cost < other.Cost);
}

/// <summary>The best plan of some that were seen.</summary>
internal sealed class Record(TaskSystem system, Goal goal)
{
    int revision;

    public Plan Plan { get; } = new(system);

    public Merit Merit
    {
        get => revision == goal.Revision || field == Merit.Worst ? field : Merit = goal.MeritOf(Plan.Totals);
        private set => (field, revision) = (value, goal.Revision);
    } = Merit.Worst;

    public void Clear() => Merit = Merit.Worst;

    /// <summary>Keeps a copy of a plan if it is better, and says whether it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Consider(Plan plan)
    {
        var merit = goal.MeritOf(plan.Totals);
        if (!merit.Beats(Merit))
        {
            return false;
        }

        Merit = merit;
        Plan.CopyFrom(plan);
        return true;
    }
}
