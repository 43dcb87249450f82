namespace CpEngine.Models.Deadlines;

/// <summary>
/// Finds the most profitable selection, and proves it. Each round fixes by reduced cost the jobs on which all better selections agree,
/// and runs a <see cref="SelectionProgramme"/> over the rest. Rounds grow wider until one drops nothing, or the memory allows no more.
/// </summary>
internal sealed class SelectionSearch
{
    /// <summary>A narrow first round costs little even when no job can be fixed, and comes close enough to fix most.</summary>
    const int FirstWidth = 32;

    const int WidthGrowth = 4;

    /// <summary>Keeps the frontiers under 100 MB, and one step of the programme near a hundredth of a second.</summary>
    const int DefaultMaxWidth = 1 << 19;

    readonly SortedJobs jobs;
    readonly int maxWidth;
    readonly Choice[] choices;
    readonly LagrangianRelaxation relaxation;
    int width = FirstWidth;
    Round? round;

    public SelectionSearch(SortedJobs jobs, int maxWidth = DefaultMaxWidth)
    {
        (this.jobs, this.maxWidth) = (jobs, maxWidth);
        choices = new Choice[jobs.Count];
        for (var j = 0; j < jobs.Count; j++)
        {
            choices[j] = !jobs.CanPay(j) ? Choice.Skip : jobs.Durations[j] == 0 ? Choice.Run : Choice.Open;
        }

        relaxation = new LagrangianRelaxation(jobs);
        relaxation.Solve(choices);
        Bound = relaxation.MaxProfit;
        Best = new bool[jobs.Count];
        Consider(GreedySelection.Of(jobs));
        Consider(WholeJobsOfRelaxation());
    }

    /// <summary>The best selection so far, by position.</summary>
    public bool[] Best { get; private set; }

    public long BestProfit { get; private set; }

    /// <summary>No selection earns more.</summary>
    public long Bound { get; private set; }

    public bool IsFinished => BestProfit == Bound || width > maxWidth;

    /// <summary>Searches on for about that much work, counted in partial selections.</summary>
    public void Run(long work)
    {
        while (work > 0 && !IsFinished)
        {
            if (round is null)
            {
                round = StartRound();
                work -= jobs.Count;
            }
            else if (round.Programme.IsFinished)
            {
                Finish(round);
                round = null;
            }
            else
            {
                work -= round.Programme.Step();
            }
        }
    }

    bool[] WholeJobsOfRelaxation()
    {
        var selected = new bool[jobs.Count];
        for (var j = 0; j < jobs.Count; j++)
        {
            selected[j] = choices[j] != Choice.Skip && relaxation.Kept(j) == jobs.Durations[j];
        }

        return selected;
    }

    Round? StartRound()
    {
        var target = BestProfit + 1;
        var gap = relaxation.Bound - (target * relaxation.One);
        var settled = new bool[jobs.Count];
        List<int> open = [];
        for (var j = 0; j < jobs.Count; j++)
        {
            if (choices[j] == Choice.Open && Int128.Abs(relaxation.Gain(j)) <= gap)
            {
                open.Add(j);
            }
            else
            {
                settled[j] = choices[j] == Choice.Run || (choices[j] == Choice.Open && relaxation.Gain(j) > 0);
            }
        }

        var room = jobs.RoomBeside(settled);
        if (room[0] < 0)
        {
            Bound = BestProfit;
            return null;
        }

        var rest = new SortedJobs([.. open], new long[open.Count], new long[open.Count], new long[open.Count]);
        for (var i = 0; i < open.Count; i++)
        {
            (rest.Durations[i], rest.Deadlines[i], rest.Profits[i]) = (jobs.Durations[open[i]], room[open[i]], jobs.Profits[open[i]]);
        }

        var settledProfit = jobs.ProfitOf(settled);
        return new Round(settled, settledProfit, rest.Origins, new SelectionProgramme(rest, target - settledProfit, width));
    }

    void Finish(Round finished)
    {
        if (finished.Programme.Best() is { } chosen)
        {
            for (var i = 0; i < chosen.Length; i++)
            {
                finished.Settled[finished.Open[i]] = chosen[i];
            }

            Consider(finished.Settled);
        }

        Bound = Math.Min(Bound, Math.Max(BestProfit, finished.SettledProfit + finished.Programme.DroppedBound));
        width *= WidthGrowth;
    }

    void Consider(bool[] selected)
    {
        GreedySelection.Fill(jobs, selected);
        var profit = jobs.ProfitOf(selected);
        if (profit > BestProfit)
        {
            (Best, BestProfit) = (selected, profit);
        }
    }

    /// <param name="Settled">The jobs that every better selection runs.</param>
    /// <param name="SettledProfit">What those earn.</param>
    /// <param name="Open">The positions of the jobs that the programme decides.</param>
    /// <param name="Programme">The search over those.</param>
    sealed record Round(bool[] Settled, long SettledProfit, int[] Open, SelectionProgramme Programme);
}
