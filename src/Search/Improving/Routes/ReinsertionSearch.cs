using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// Annealing on a <see cref="BlockingShop"/>, where nearly every move of one task would deadlock. So a move takes whole
/// jobs out and puts them back (after Pranzo and Pacciarelli, 2016).
/// </summary>
internal sealed class ReinsertionSearch(BlockingShop shop, TaskSystem system, Goal goal, Dice dice) : Annealing(
    system, goal, dice)
{
    /// <summary>A move takes up to so many jobs, each further one with odds of one in so many.</summary>
    const int MostJobs = 3, OddsOfAnother = 5;

    const int MostTries = 8;

    readonly TaskSystem system = system;
    readonly Goal goal = goal;
    readonly Dice dice = dice;
    readonly JobInserter inserter = new(shop, dice);
    readonly int[] previous = new int[shop.Previous.Length], next = new int[shop.Next.Length];
    readonly int[] jobOf = [.. Enumerable.Range(0, shop.JobCount)
        .SelectMany(job => Enumerable.Repeat(job, shop.First[job + 1] - shop.First[job]))];
    readonly List<int> removed = [];
    long makespan;

    public override bool IsCoarse => false;

    protected override Plan Current { get; } = new(system);

    protected override void Load(Plan start)
    {
        Current.CopyFrom(start);
        Arrange(Enumerable.Range(0, shop.Size).OrderBy(operation => start.Times[2 * shop.Stages[operation].Task]));
        if (!shop.FindHeads())
        {
            Arrange(Enumerable.Range(0, shop.Size));
            shop.FindHeads();
        }

        Keep();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double TryMove(double allowance)
    {
        Ruin();
        var (weight, isAlive) = (goal.Makespan!.Weight, shop.FindHeads());
        var limit = makespan + (long)Math.Min(allowance / weight, Limits.MaxValue);
        for (var i = 0; i < removed.Count && isAlive; i++)
        {
            isAlive = TryInsert(removed[i], mustMove: i == 0 && (removed.Count == 1 || dice.OneIn(2)), limit);
        }

        (Work, inserter.Work) = (Work + (shop.Size / 2) + (inserter.Work / 2), 0);
        if (!isAlive)
        {
            previous.CopyTo(shop.Previous, 0);
            next.CopyTo(shop.Next, 0);
            removed.ForEach(shop.Admit);
            return Rejected;
        }

        var rise = (double)weight * (shop.Makespan - makespan);
        Keep();
        return rise;
    }

    /// <summary>Most passages are given up early, so the same heads and tails serve several tries.</summary>
    bool TryInsert(int job, bool mustMove, long limit)
    {
        shop.FindTails();
        Work += shop.Size / 8;
        for (var tries = 0; tries < MostTries; tries++)
        {
            var moved = mustMove ? shop.First[job] + dice.Next(shop.First[job + 1] - shop.First[job]) : -1;
            if (inserter.TryInsert(job, moved, limit))
            {
                Work += shop.Size / 2;
                return shop.FindHeads() && shop.Makespan <= limit;
            }
        }

        return false;
    }

    /// <summary>Takes out a job, and some of its neighbours on machines.</summary>
    void Ruin()
    {
        removed.Clear();
        removed.Add(dice.Next(shop.JobCount));
        for (var more = Math.Min(MostJobs, shop.JobCount - 1) - 1; more > 0 && dice.OneIn(OddsOfAnother); more--)
        {
            var job = removed[dice.Next(removed.Count)];
            var operation = shop.First[job] + dice.Next(shop.First[job + 1] - shop.First[job]);
            operation =
                dice.OneIn(2) ? dice.Next(shop.Size) : dice.OneIn(2) ? shop.Previous[operation] : shop.Next[operation];
            if (operation < shop.Size && !removed.Contains(jobOf[operation]))
            {
                removed.Insert(dice.Next(removed.Count + 1), jobOf[operation]);
            }
        }

        removed.ForEach(shop.Remove);
    }

    void Arrange(IEnumerable<int> operations)
    {
        shop.Clear();
        foreach (var operation in operations)
        {
            shop.Link(operation, shop.Previous[shop.Size + shop.Stages[operation].Use.Machine]);
            shop.Admit(jobOf[operation]);
        }
    }

    /// <summary>Makes the shop's sequences the current plan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Keep()
    {
        shop.Previous.CopyTo(previous, 0);
        shop.Next.CopyTo(next, 0);
        system.Accounts.CopyTo(Current.Totals, 0);
        for (var operation = 0; operation < shop.Size; operation++)
        {
            var ((leaver, lag), task) = (shop.Leaving(operation), system.Tasks[shop.Stages[operation].Task]);
            var (start, end) = (shop.Heads[operation], shop.Heads[leaver] + lag);
            (Current.Times[task.Start], Current.Times[task.End]) = (start, end);
            Current.Totals[TaskSystem.Overrun] += task.Modes[0].Overrun(start, end);
        }

        Current.Totals[goal.Account] += goal.Makespan!.Weight * goal.Makespan.Value.Of(Current);
        (makespan, Work) = (shop.Makespan, Work + (shop.Size / 4));
    }
}
