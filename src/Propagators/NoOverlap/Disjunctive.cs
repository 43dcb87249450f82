using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>The ways in which a no-overlap can filter. Any selection gives right answers.</summary>
[Flags]
internal enum DisjunctiveRules
{
    None = 0,
    OrderBooleans = 1,
    Overload = 2,
    DetectablePrecedences = 4,
    NotFirstNotLast = 8,
    EdgeFinding = 16,

    /// <summary>Skips the rules that a <see cref="RuleScreen"/> finds would do nothing. It changes no result.</summary>
    Screen = 32,
    Global = Overload | DetectablePrecedences | NotFirstNotLast | EdgeFinding,
    All = OrderBooleans | Global | Screen,
}

/// <summary>
/// Posts the filtering of a no-overlap: a Boolean for each pair's order while those are affordable, and the global rules.
/// </summary>
internal static class Disjunctive
{
    /// <summary>A machine with more tasks than this gets no order Booleans: each bound that moves would scan too many edges.</summary>
    const int MaxTasksForPairs = 256;

    /// <summary>Nor does any machine once the worker has this many edges, which with optional tasks come to about 150 MB a state.</summary>
    const int EdgeBudget = 200_000;

    /// <summary>On fewer tasks than this the order Booleans do all that the global rules would.</summary>
    const int MinTasksForRules = 3;

    /// <summary>The most pairs of a machine's tasks that get order Booleans.</summary>
    public static int MostPairs(int tasks) => tasks <= MaxTasksForPairs ? tasks * (tasks - 1) / 2 : 0;

    public static bool AffordsPairs(Setup setup, int tasks) =>
        tasks <= MaxTasksForPairs && !setup.IsRootOnly && setup.State.Precedences.Count < EdgeBudget;

    public static void Post(Setup setup, IntervalView[] all, bool isStrict = false, DisjunctiveRules rules = DisjunctiveRules.All)
    {
        var tasks = Array.FindAll(all, task => !setup.IsFalse(task.Presence) && (isStrict || setup.Max(task.Length) > 0));
        var hasPairs = rules.HasFlag(DisjunctiveRules.OrderBooleans) && AffordsPairs(setup, tasks.Length);
        var orders = hasPairs ? new OrderBooleans(setup, tasks, isStrict) : null;
        if (orders is not null)
        {
            setup.MachineOrders.Add(tasks, orders.Before);
        }

        if (tasks.Length < (hasPairs ? MinTasksForRules : 2))
        {
            return;
        }

        if (!hasPairs)
        {
            // This rule alone rejects every overlap of tasks with a length.
            rules |= DisjunctiveRules.DetectablePrecedences;
            PostZeroLengthPairs(setup, tasks, isStrict);
        }

        if ((rules & DisjunctiveRules.Global) != 0)
        {
            setup.Add(new DisjunctivePropagator(tasks, orders, rules));
        }
    }

    /// <summary>The global rules pass over tasks of length 0, so under the strict meaning those need their pairs after all.</summary>
    static void PostZeroLengthPairs(Setup setup, IntervalView[] tasks, bool isStrict)
    {
        for (var i = 0; isStrict && i < tasks.Length; i++)
        {
            for (var j = 0; setup.Min(tasks[i].Length) == 0 && j < tasks.Length; j++)
            {
                if (j > i || setup.Min(tasks[j].Length) > 0)
                {
                    OrderBooleans.PostPair(setup, tasks[i], tasks[j], isStrict);
                }
            }
        }
    }
}
