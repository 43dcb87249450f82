using CpEngine.Portfolio;
using CpEngine.Solving;

namespace CpEngine.Violations;

/// <summary>
/// Repairs violations until none is left, for models in which the tree search finds no solution. In a model without
/// tasks it then goes on, with one more rule: that the cost beats the best.
/// </summary>
internal sealed class ViolationSearch(Worker worker, Strategy prover) : Strategy(worker, "violation search")
{
    /// <summary>Most models have a solution long before its share comes to this, and so never pay for it.</summary>
    const long HeadStartOfOthers = 4 * Scheduler.TurnWork;

    /// <summary>What its chance of a first solution is worth, beside at most 1 for the tree search.</summary>
    const double FirstHope = 0.3;

    /// <summary>
    /// A tree search that works this long for each conflict is busy with computing, not with choosing.
    /// </summary>
    const long SlowConflict = Scheduler.TurnWork;

    /// <summary>Beside such a one it gets a trial of this much work, with this much hope.</summary>
    const double TrialWork = 10 * Scheduler.TurnWork, TrialHope = 4;

    InvariantGraph? graph;
    ViolationWalk? walk;
    int? target;
    Solution? followed;

    public override long SetupWork =>
        walk is null ? HeadStartOfOthers + SetupEstimates.Translation(Worker.Structure) : 0;

    public override bool IsReady(Standing standing) => !Worker.HasLargeStates
        && (standing.Best is null || (standing.Stage == 0 && Worker.Model.Intervals.Length == 0));

    public override double Hope(Standing standing)
    {
        var age = walk is null ? 0 : (Work - SetupEstimates.Translation(Worker.Structure)) / TrialWork;
        return standing.Best is null ? FirstHope * Math.Sqrt(Account.Patience)
            : prover.Work > SlowConflict * (1 + prover.Search?.Conflicts) ? TrialHope / (1 + (age * age))
            : 0;
    }

    public override void Run(long budget)
    {
        if (graph is null || walk is null)
        {
            var compiler = new GraphCompiler(Worker.Structure);
            (graph, target) = (compiler.Graph, compiler.Target);
            walk = new(graph, compiler.Rules, Worker.Random.Next());
            AddWork(SetupEstimates.Translation(Worker.Structure));
        }

        for (graph.Work = 0; graph.Work < budget && !Worker.Stop.IsRaised;)
        {
            var standing = Worker.Standing;
            if (standing.IsFinished || standing.Stage > 0)
            {
                break;
            }

            if (standing.Best != followed)
            {
                walk.Jump(Changes(graph, followed = standing.Best!, standing.Costs[0] - 1));
            }

            if (walk.BrokenCount > 0)
            {
                walk.Step();
                continue;
            }

            graph.Work += 10L * (graph.ModelValues.Length + Worker.Model.Constraints.Length);
            if (Checker.Accept(Worker.Model, [.. graph.ModelValues]) is not { } solution || !Offer(solution))
            {
                // The gates do not know whether an objective has a value.
                walk.Kick();
            }
        }

        AddWork(graph.Work);
    }

    IEnumerable<(int Gate, long Value)> Changes(InvariantGraph from, Solution best, long cost)
    {
        from.Work += from.Count / 4;
        return Enumerable.Range(0, from.Count)
            .Where(gate => from.GateAt(gate) is { Operation: Operation.Free, Variable: not null })
            .Select(gate => (gate, best.Values[from.GateAt(gate).Variable!.Index]))
            .Append((target!.Value, cost));
    }
}
