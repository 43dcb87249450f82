namespace CpEngine.Improving;

/// <summary>All search on one system: construction first, and then runs of the searches that suit it.</summary>
/// <remarks>
/// Runs grow in length, so that none needs to know the time limit. Each goes to the search that has had least work for
/// its credit, and credit follows the gains of recent runs.
/// </remarks>
internal sealed class Improver
{
    /// <summary>A search's first run has so much work for each task, and each next one is longer by a factor.</summary>
    const double FirstRun = 2_000, Growth = 1.3;

    /// <summary>A search that never gains keeps this much credit, and a coarse one a third of it.</summary>
    const double LeastCredit = 0.1;

    /// <summary>
    /// The part of a search's tolerance by which, on average, its next start may be worse than its last.
    /// </summary>
    const double Wander = 0.5;

    readonly TaskSystem system;
    readonly Goal goal;
    readonly Dice dice;
    readonly Construction construction;
    readonly List<Arm> arms = [];
    Arm? running;
    long spent;
    Merit before;

    public Improver(TaskSystem system, Goal goal, int seed)
    {
        (this.system, this.goal, dice, Best) = (system, goal, new(seed), new(system, goal));
        construction = new(system, goal, dice);
    }

    public Record Best { get; }

    /// <summary>Whether every priority rule has been tried.</summary>
    public bool IsBuilt => construction.IsDone;

    /// <summary>Whether all its effort goes to one search with cheap moves: on routes, or on sequences.</summary>
    public bool IsAtHome => arms is [{ Search: not ListAnnealing }];

    /// <summary>Takes one short step, and returns its work.</summary>
    public long Step()
    {
        if (!construction.IsDone)
        {
            var built = construction.Step();
            Take(construction.Best);
            return built;
        }

        if (running is null)
        {
            Begin();
        }

        var work = running!.Search.Step();
        spent += work;
        if (running.Search.IsDone)
        {
            End(running);
        }

        return work;
    }

    /// <summary>Takes a plan from elsewhere, which has times but no list and no totals. Returns the work.</summary>
    public long Adopt(Plan plan)
    {
        var (sorter, placer) = (new ListSorter(system), new Placer(system, goal, plan));
        foreach (var task in system.Tasks.Where(task => task.GainsFromWaiting))
        {
            plan.Waits[task.Id] = plan.Times[task.Start];
        }

        for (sorter.SortByTime(plan); placer.Board.Count < system.Tasks.Length;)
        {
            placer.Replay();
        }

        placer.Board.Totals.CopyTo(plan.Totals, 0);
        Best.Consider(plan);
        return 3 * sorter.Work;
    }

    /// <summary>Lets a start that is no solution shape the first plans. Call it before the first step.</summary>
    public void Guide(long[]? start) => construction.Outline = start is null ? null : new(system, start);

    /// <summary>Brings <see cref="Best"/> up to date with the run in progress.</summary>
    public void Collect()
    {
        if (running is not null)
        {
            Take(running.Search.Best);
        }
    }

    void Take(Record record)
    {
        if (record.Merit.Beats(Best.Merit))
        {
            Best.Consider(record.Plan);
        }
    }

    void Begin()
    {
        if (arms.Count == 0)
        {
            arms.AddRange(Searches()
                .Select(search => new Arm(search, new(system, goal)) { Length = FirstRun * system.Tasks.Length }));
        }

        running = arms.MinBy(arm => arm.Debt)!;
        var record = running.Search.IsCoarse ? construction.BestByJob : Best;
        if (record.Merit.Beats(running.LastRecord))
        {
            running.StartFrom(record);
        }

        (spent, before, running.LastRecord) = (0, Best.Merit, record.Merit);
        running.Search.Begin(running.Start.Plan, record.Merit, (long)running.Length);
    }

    void End(Arm arm)
    {
        var (found, start) = (arm.Search.Best, arm.Start.Merit);
        Take(found);
        var isNews = arm.Search.IsCoarse && construction.BestByJob.Consider(found.Plan);
        if (found.Merit.Beats(
            start with { Cost = start.Cost + 1 + (long)(Wander * arm.Search.Tolerance * dice.Exponential()) }))
        {
            arm.StartFrom(found);
        }

        var gain = found.Merit.Beats(before) ? 1 : isNews && found.Merit.Cost < 1.02 * Best.Merit.Cost ? 0.5 : 0;
        arm.Credit = Math.Max(arm.Search.IsCoarse ? LeastCredit / 3 : LeastCredit, (arm.Credit + gain) / 2);
        arm.Debt += spent / arm.Credit;
        arm.Length *= spent < arm.Length ? 1 : Growth;
        running = null;
    }

    IEnumerable<IPlanSearch> Searches()
    {
        if (FlowShop.Of(system, goal) is { } flow)
        {
            return [new IteratedGreedy(flow, system, goal, dice)];
        }

        if (BlockingShop.Of(system, goal) is { } blocking)
        {
            return [new ReinsertionSearch(blocking, system, goal, dice)];
        }

        // Lists fill gaps, which pays where jobs have several tasks. Under a shared order, tasks cannot move alone.
        var (hasJobs, hasGraph) = (system.Jobs.Count(job => job.Length > 1) > 2, SequenceGraph.Suits(system));
        var isOnlyOrder = Array.Exists(system.Machines, machine => machine.SharesOrder) && system.Choices.Length == 0
            && !Array.Exists(system.Tasks, task => task.Modes.Length > 1 || task.GainsFromWaiting);
        IPlanSearch?[] searches =
        [
            hasJobs ? new JobListSearch(system, goal, dice, construction) : null,
            hasGraph ? new SequenceSearch(system, goal, dice) : null,
            (hasJobs ? !isOnlyOrder : !hasGraph) ? new TaskListSearch(system, goal, dice) : null,
        ];
        return searches.OfType<IPlanSearch>();
    }

    sealed class Arm(IPlanSearch search, Record start)
    {
        public IPlanSearch Search => search;

        /// <summary>The work of its next run.</summary>
        public double Length { get; set; }

        public double Credit { get; set; } = 1;

        /// <summary>Its work so far, each run's divided by the credit that it then had.</summary>
        public double Debt { get; set; }

        /// <summary>Where its next run starts: the record, or where its own runs have wandered from there.</summary>
        public Record Start => start;

        /// <summary>The record when its last run began.</summary>
        public Merit LastRecord { get; set; } = Merit.Worst;

        public void StartFrom(Record record)
        {
            start.Clear();
            start.Consider(record.Plan);
        }
    }
}
