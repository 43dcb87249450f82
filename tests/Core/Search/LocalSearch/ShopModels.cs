namespace CpEngine.Tests.Search.LocalSearch;

public enum Wording
{
    Intervals,
    MakespanVariable,
    MakespanEqualsMaximum,
    NestedMaxima,
    NegatedObjective,
    EndVariables,
    PairwiseDisjunctions,
    OrderBooleans,
    ReifiedDisjunctions,
    UnitCumulatives,
}

/// <summary>One job shop, written in the many ways that users write it.</summary>
static class ShopModels
{
    const long Horizon = 100_000;

    public static (Model Model, IntervalVar[][] Jobs) JobShop((int Machine, int Length)[][] routes, Wording wording)
    {
        var model = new Model();
        bool fromVariables = wording >= Wording.EndVariables;
        IntervalVar[][] jobs = [.. routes.Select(route => route.Select(step => fromVariables
            ? model.NewIntervalAt("task", model.NewIntVar("start", 0, Horizon), step.Length)
            : model.NewInterval("task", step.Length)).ToArray())];

        Expr End(IntervalVar task)
        {
            if (wording != Wording.EndVariables)
            {
                return task.End;
            }

            var end = model.NewIntVar("end", 0, Horizon);
            model.Add(end - task.Start == task.Length);
            return end;
        }

        foreach (var (before, after) in jobs.SelectMany(job => job.Zip(job.Skip(1))))
        {
            model.Add(fromVariables ? after.Start - End(before) > -1 : before.End <= after.Start);
        }

        var steps = routes.SelectMany(route => route).Zip(jobs.SelectMany(job => job));
        foreach (var machine in steps.GroupBy(step => step.First.Machine, step => step.Second))
        {
            AddMachine(model, [.. machine], wording);
        }

        AddMakespan(model, [.. jobs.Select(job => End(job[^1]))], wording);
        return (model, jobs);
    }

    static void AddMachine(Model model, IntervalVar[] tasks, Wording wording)
    {
        if (wording < Wording.PairwiseDisjunctions)
        {
            model.AddNoOverlap(tasks);
        }

        if (wording == Wording.UnitCumulatives)
        {
            model.AddCumulative(tasks, tasks.Select(_ => 1L), 1);
        }

        foreach (var (a, b) in tasks.SelectMany((a, i) => tasks.Take(i).Select(b => (a, b))))
        {
            if (wording == Wording.PairwiseDisjunctions)
            {
                model.Add((a.End <= b.Start) | (b.End <= a.Start));
            }

            if (wording == Wording.ReifiedDisjunctions)
            {
                model.Add(model.NewBoolVar("ab", a.End <= b.Start) | model.NewBoolVar("ba", b.End <= a.Start));
            }

            if (wording != Wording.OrderBooleans)
            {
                continue;
            }

            var order = model.NewBoolVar("order");
            model.Add(order.Implies(a.End <= b.Start) & (b.End <= a.Start).OnlyIf(!order));
        }
    }

    static void AddMakespan(Model model, Expr[] ends, Wording wording)
    {
        if (wording == Wording.Intervals)
        {
            model.Minimize(Expr.Max(ends));
        }
        else if (wording == Wording.NestedMaxima)
        {
            model.Minimize(ends.Aggregate((latest, end) => Expr.Max(latest, end)));
        }
        else if (wording == Wording.NegatedObjective)
        {
            model.Maximize(7 - (3 * Expr.Max(ends)));
        }
        else
        {
            var makespan = model.NewIntVar("makespan", 0, Horizon);
            bool isEqual = wording == Wording.MakespanEqualsMaximum;
            model.Add(isEqual ? makespan == Expr.Max(ends) : Constraint.All(ends.Select(end => makespan >= end)));
            model.Minimize(makespan);
        }
    }
}
