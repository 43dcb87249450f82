namespace CpEngine.Models.Qualification;

/// <summary>
/// The exact method for flow first. It decides how many jobs of each family go to each machine, bounds those counts with a
/// Lagrangian relaxation, and sequences each machine alone. The limit on the flow rises from the bound until a plan meets it.
/// </summary>
internal sealed class LeastFlowSearch
{
    /// <summary>
    /// The first limit lies this share above the bound, and the margin then doubles: cheap rounds sharpen the prices for dear ones.
    /// </summary>
    const long FirstMarginDivisor = 400;

    readonly Plant plant;
    readonly WorkBudget budget = new();
    readonly IEnumerator<Pause> steps;
    long knownFlow;

    /// <summary>The plant must be one that <see cref="LoadTable.Suits"/>.</summary>
    public LeastFlowSearch(Plant plant)
    {
        this.plant = plant;
        knownFlow = plant.Jobs * plant.Horizon;
        steps = Steps().GetEnumerator();
    }

    /// <summary>No plan has a smaller flow.</summary>
    public long FlowBound { get; private set; }

    /// <summary>No plan whose flow equals <see cref="FlowBound"/> has fewer losses.</summary>
    public int LossBound { get; private set; }

    /// <summary>The best plan, once the search has finished; null if the thresholds cannot be met.</summary>
    public Plan? Best { get; private set; }

    public bool IsFinished { get; private set; }

    /// <summary>Takes note of a flow that some plan has.</summary>
    public void Consider(long flow) => knownFlow = Math.Min(knownFlow, flow);

    public void Run(long work)
    {
        budget.Grant(work);
        while (!IsFinished && !budget.IsSpent)
        {
            IsFinished = !steps.MoveNext();
        }
    }

    IEnumerable<Pause> Steps()
    {
        var table = new LoadTable(plant);
        foreach (var pause in table.Fill(budget))
        {
            yield return pause;
        }

        var sequencer = new MachineSequencer(plant, table, budget);
        var relaxation = new LagrangianBound(plant, table, sequencer, budget);
        var search = new SplitSearch(plant, table, sequencer, relaxation, budget);
        foreach (var pause in relaxation.ListLoads().Concat(RaiseLimit(relaxation, search)))
        {
            yield return pause;
        }

        if (search.Root.Choices is null)
        {
            yield break;
        }

        var ties = new TieBreaker(plant, table, sequencer, search, budget);
        foreach (var pause in ties.Run())
        {
            yield return pause;
        }

        Best = ties.Best;
        LossBound = ties.IsExhaustive ? Best!.Losses : 0;
    }

    IEnumerable<Pause> RaiseLimit(LagrangianBound relaxation, SplitSearch search)
    {
        for (long margin = 0; search.Root.Choices is null && FlowBound <= knownFlow;)
        {
            foreach (var pause in relaxation.Optimize(knownFlow))
            {
                yield return pause;
            }

            FlowBound = Math.Max(FlowBound, Math.Min(relaxation.Value, knownFlow + 1));
            if (FlowBound > knownFlow)
            {
                yield break;
            }

            margin = Math.Max(2 * margin, 1 + (FlowBound / FirstMarginDivisor));
            foreach (var pause in search.Solve(Math.Min(FlowBound + margin, knownFlow)))
            {
                yield return pause;
            }

            FlowBound = Math.Max(FlowBound, Math.Min(search.Root.Flow, knownFlow + 1));
        }
    }
}
