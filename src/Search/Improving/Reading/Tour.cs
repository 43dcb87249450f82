using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// Successors that a user has spelt out: a variable for each node, whose value puts that node's task after its own.
/// </summary>
/// <param name="Successors">By node. An absent node is its own successor.</param>
/// <param name="Tasks">By node: its task, or -1 for the depot, which comes first and which the last task names.</param>
/// <param name="Depot">That node.</param>
/// <param name="Lags">By node: the lags that its successor's values ask for.</param>
internal sealed record Tour(VariableInfo[] Successors, int[] Tasks, int Depot, List<Succession>[] Lags)
{
    /// <summary>The tours among the constraints over successor variables, such as circuits.</summary>
    public static List<Tour> Find(ModelStructure structure, Implications implications, EventTable events)
    {
        var (tours, used) = (new List<Tour>(), new HashSet<VariableInfo>());
        foreach (var operands in implications.Successions.Count == 0 ? [] : structure.Residue.Select(c => c.Operands))
        {
            if (operands.Length > 1 && Array.TrueForAll(operands, operand =>
                    operand is IntVar { IsNegated: false, Offset: 0, Info: { Min: >= 0 } next }
                    && next.Max < operands.Length && !used.Contains(next))
                && Of(Array.ConvertAll(operands, next => ((IntVar)next).Info!), implications, events) is { } tour)
            {
                tours.Add(tour);
                used.UnionWith(tour.Successors);
            }
        }

        return tours;
    }

    /// <summary>Gives the successor variables the values of a plan.</summary>
    public void Write(Plan plan, long[] values)
    {
        var last = Depot;
        foreach (var node in Enumerable.Range(0, Tasks.Length).Where(node => node != Depot)
            .OrderBy(node => (plan.Times[2 * Tasks[node]], plan.Times[(2 * Tasks[node]) + 1])))
        {
            var isAbsent = plan.Modes[Tasks[node]] < 0 || Modes[node]?[plan.Modes[Tasks[node]]] == false;
            values[Successors[isAbsent ? node : last].Index] = node;
            last = isAbsent ? last : node;
        }

        values[Successors[last].Index] = Depot;
    }

    /// <summary>By node: the modes of its task in which it is visited; null for all.</summary>
    public bool[]?[] Modes { get; } = new bool[]?[Tasks.Length];

    /// <summary>By node: the option of its task that it is; null if it is the whole task.</summary>
    public BoolVar?[] Options { get; } = new BoolVar?[Tasks.Length];

    static Tour? Of(VariableInfo[] successors, Implications implications, EventTable events)
    {
        var lags = Array.ConvertAll(successors, next => implications.Successions.GetValueOrDefault(next) ?? []);
        var starts = new EventTime?[successors.Length];
        foreach (var lag in lags.SelectMany(list => list).Where(lag => lag.Value < starts.Length))
        {
            starts[lag.Value] ??= events[lag.To];
        }

        var depot = Array.IndexOf(starts, null);
        if (depot < 0 || depot != Array.LastIndexOf(starts, null))
        {
            return null;
        }

        var tour = new Tour(successors, Array.ConvertAll(starts, start => start?.Task ?? -1), depot, lags);
        Array.ConvertAll(starts, start => start?.Option).CopyTo(tour.Options, 0);
        return tour.Tasks.Distinct().Count() == tour.Tasks.Length ? tour : null;
    }
}
