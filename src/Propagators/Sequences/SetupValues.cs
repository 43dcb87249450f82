using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Posts a helper for each task of a machine: its setup after the task before it, or 0 if it takes no part.
/// </summary>
internal static class SetupValues
{
    public static IntView[] Post(Setup setup, IntervalView[] tasks, Literal[] takesPart, SetupTimes setups, Arcs? arcs)
    {
        var values = Array.ConvertAll(tasks, _ => setup.NewVariable(0, setups.LongestWithFirst));
        if (arcs is not null)
        {
            arcs.Define(setup, values, setups.OnArc);
            return values;
        }

        for (var task = 0; task < tasks.Length; task++)
        {
            setup.AddClause(takesPart[task], values[task].AtMost(0));
        }

        setup.Add(new KnownPredecessors(setup, tasks, values, setups.OnArc));
        return values;
    }
}
