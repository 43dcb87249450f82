namespace CpEngine.Improving;

/// <summary>
/// Iterated greedy search on a flow shop (Ruiz and Stützle, 2007): take a few jobs out, put each back where it is best,
/// and then move single jobs for as long as that helps. It begins with the heuristic of Nawaz, Enscore and Ham (1983).
/// </summary>
internal sealed class IteratedGreedy : IPlanSearch
{
    const int Removed = 4;

    /// <summary>The temperature, in mean lengths of a task.</summary>
    const double Warmth = 0.04;

    readonly FlowShop shop;
    readonly TaskSystem system;
    readonly Dice dice;
    readonly Plan plan;
    readonly Placer placer;
    readonly double temperature;
    readonly IEnumerator<bool> steps;
    long makespan, least = long.MaxValue;

    public IteratedGreedy(FlowShop shop, TaskSystem system, Goal goal, Dice dice)
    {
        (this.shop, this.system, this.dice, plan, Best) = (shop, system, dice, new(system), new(system, goal));
        placer = new(system, goal, plan);
        temperature = Warmth * shop.Routes.Average(route => route.Average(stage => stage.Length));
        steps = Steps().GetEnumerator();
    }

    public bool IsCoarse => true;

    public Record Best { get; }

    public double Tolerance => 0;

    /// <summary>It needs no cooling, so it just goes on.</summary>
    public bool IsDone => false;

    public void Begin(Plan start, Merit record, long work) => Best.Consider(start);

    public long Step()
    {
        for (shop.Work = 0; shop.Work < 3_000; shop.Work += 10)
        {
            steps.MoveNext();
        }

        return shop.Work;
    }

    /// <summary>Yields after each insertion.</summary>
    IEnumerable<bool> Steps()
    {
        var (jobs, kept, keptMakespan) = (shop.Routes.Length, new List<int>(), long.MaxValue);
        List<int> removed =
            [.. Enumerable.Range(0, jobs).OrderByDescending(job => shop.Routes[job].Sum(stage => stage.Length))];
        while (true)
        {
            foreach (var job in removed)
            {
                yield return Insert(job);
            }

            Note();
            for (var (fruitless, job) = (0, dice.Next(jobs)); fruitless < jobs; job = (job + 1) % jobs)
            {
                var before = makespan;
                shop.RemoveAt(shop.Sequence.IndexOf(job));
                yield return Insert(job);
                fruitless = makespan < before ? 0 : fruitless + 1;
            }

            Note();
            if (makespan - (temperature * dice.Exponential()) <= keptMakespan)
            {
                (kept, keptMakespan) = ([.. shop.Sequence], makespan);
            }
            else
            {
                shop.Clear();
                shop.Sequence.AddRange(kept);
            }

            removed.Clear();
            for (var count = Math.Min(Removed, jobs - 1); count > 0; count--)
            {
                var place = dice.Next(shop.Sequence.Count);
                removed.Add(shop.Sequence[place]);
                shop.RemoveAt(place);
            }
        }
    }

    bool Insert(int job)
    {
        (var place, makespan) = shop.BestPlace(job, dice);
        shop.Insert(place, job);
        return true;
    }

    /// <summary>Places the sequence as a plan, if it is the best so far.</summary>
    void Note()
    {
        if (makespan >= least)
        {
            return;
        }

        least = makespan;
        var routed = shop.Sequence.SelectMany(job => shop.Routes[job], (_, stage) => stage.Task).ToList();
        system.Jobs.SelectMany(job => job).Except(routed).Concat(routed).ToArray().CopyTo(plan.Order, 0);
        placer.PlaceAll();
        shop.Work += placer.Board.TakeWork();
        Best.Consider(plan);
    }
}
