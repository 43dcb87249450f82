using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>Gives each two intervals of different states a Boolean for their order, which is what the search learns about.</summary>
internal static class StateOrders
{
    public static void Post(Setup setup, SameState constraint, IntervalView[] tasks)
    {
        var states = constraint.States;
        for (var i = 0; i < tasks.Length; i++)
        {
            for (var j = i + 1; j < tasks.Length; j++)
            {
                if (states[i] != states[j] && MayOccupy(setup, tasks[i]) && MayOccupy(setup, tasks[j]))
                {
                    var first = tasks[i] with { End = tasks[i].End + constraint.Changeover(states[i], states[j]) };
                    var second = tasks[j] with { End = tasks[j].End + constraint.Changeover(states[j], states[i]) };
                    OrderBooleans.PostPair(setup, first, second, isStrict: false);
                }
            }
        }
    }

    static bool MayOccupy(Setup setup, IntervalView task) => !setup.IsFalse(task.Presence) && setup.Max(task.Length) > 0;
}
