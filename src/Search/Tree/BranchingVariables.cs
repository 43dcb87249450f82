using CpEngine.Kernel;

namespace CpEngine.Tree;

/// <summary>Finds the integer variables that are not worth branching on.</summary>
internal static class BranchingVariables
{
    /// <summary>
    /// By variable: whether it follows from the order Booleans. That is so for the ends of guarded precedences, unless a resource
    /// without order Booleans uses them too, and for the objectives.
    /// </summary>
    public static bool[] SettledByOrder(WorkerModel model)
    {
        var isSettled = new bool[model.State.Trail.VariableCount];
        var isTime = Times(model);
        foreach (var edge in model.State.Precedences.Edges)
        {
            isSettled[edge.Target >> 1] |= edge.Guard != Trail.Always && isTime[edge.Target >> 1];
        }

        foreach (var constraint in model.Setup.Posted.Where(constraint => constraint is Cumulative or MinimumUsage))
        {
            foreach (var variable in constraint.Children.OfType<IntVar>())
            {
                isSettled[variable.View.Variable] = false;
            }
        }

        Array.ForEach(model.Costs, cost => isSettled[cost.Variable] = true);
        return isSettled;
    }

    /// <summary>By variable: whether it is the start or the end of an interval.</summary>
    public static bool[] Times(WorkerModel model)
    {
        var isTime = new bool[model.State.Trail.VariableCount];
        foreach (var interval in model.Model.Intervals)
        {
            isTime[interval.Start.View.Variable] = isTime[interval.End.View.Variable] = true;
        }

        return isTime;
    }
}
