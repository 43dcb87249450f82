using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// Collects the terms of objectives that depend on one successor variable, as costs of a tour's arcs.
/// </summary>
internal sealed class ArcCosts(List<Tour> tours, QuantityCompiler compiler)
{
    readonly Dictionary<VariableInfo, (Tour Tour, int Node)> nodes =
        tours.SelectMany(tour => tour.Successors.Select((next, node) => (next, (tour, node)))).ToDictionary();

    /// <summary>For a tour: the account that pays for it, and the cost from each node to each.</summary>
    readonly Dictionary<Tour, (int Account, long[]?[] Rows)> costs = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Notes a term, if it is an element of constants at a successor, or says which successor that is.
    /// </summary>
    public void Add(int account, Expr atom, long weight)
    {
        StopSignal.PollCurrent();
        var (index, values) = atom switch
        {
            FunctionExpr { Function: Function.Element, Operands: [IntVar next, .. var table] } =>
                (next, (Func<int, long>)(j => j < table.Length ? NumberOf(table[j]) : 0)),
            TruthExpr truth when Formula.ComparisonOf(truth.Constraint)
                is { Left: IntVar next, Right: IntVar { Info: null } value } test =>
                (next, j => test.Holds(j, value.Offset) ? 1 : 0),
            _ => (null, _ => 0),
        };
        if (index is not { IsNegated: false, Offset: 0, Info: { } info } || !nodes.TryGetValue(info, out var at))
        {
            return;
        }

        var count = at.Tour.Tasks.Length;
        costs.TryAdd(at.Tour, (account, new long[]?[count]));
        if (costs[at.Tour] is var (payer, rows) && payer == account)
        {
            var row = rows[at.Node] ??= new long[count];
            for (var j = 0; j < count; j++)
            {
                row[j] += weight * values(j);
            }
        }
    }

    /// <summary>
    /// Gives a tour's costs to its machine. What a node costs when absent becomes a saving when present.
    /// </summary>
    public void Apply(Tour tour, Machine machine, List<long> accounts)
    {
        if (!costs.TryGetValue(tour, out var found))
        {
            return;
        }

        machine.Charges = [(found.Account, 1)];
        machine.Costs = new(tour.Tasks.Length + 1, (from, to) =>
            Arc(from == 0 ? tour.Depot : from - 1, to == 0 ? tour.Depot : to - 1));
        accounts[found.Account] += found.Rows.Select((row, node) => row?[node] ?? 0).Sum();

        long Arc(int from, int to) => found.Rows[from] is { } row ? row[to] - row[from] : 0;
    }

    long NumberOf(Expr entry) =>
        entry is IntVar { Info: null } number ? number.Offset : (compiler.Of(entry) as Quantity.Constant)?.Value ?? 0;
}
