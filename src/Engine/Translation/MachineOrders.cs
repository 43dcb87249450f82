using CpEngine.Extending;

namespace CpEngine.Translation;

/// <summary>
/// The order literals of the machines that always bind, so that further rules on an order can share them.
/// </summary>
/// <remarks>Of two tasks that take up time, exactly one is before the other, and then ends by its start.</remarks>
internal sealed class MachineOrders(Setup setup)
{
    readonly List<(IntervalView[] Tasks, Func<int, int, Literal> Before)> machines = [];

    public void Add(IntervalView[] tasks, Func<int, int, Literal> before)
    {
        if (setup.IsTrue(setup.Condition))
        {
            machines.Add((tasks, before));
        }
    }

    /// <summary>
    /// The literals for some tasks by position, if one machine has all of them that may take up time.
    /// </summary>
    public Func<int, int, Literal>? Among(IntervalView[] tasks)
    {
        var needed = Array.FindAll(tasks, task => !setup.IsFalse(task.Presence) && setup.Max(task.Length) > 0);
        foreach (var (own, before) in needed.Distinct().Count() == needed.Length ? machines : [])
        {
            if (own.Length >= needed.Length && Array.TrueForAll(needed, task => Array.IndexOf(own, task) >= 0))
            {
                var places = Array.ConvertAll(tasks, task => needed.Contains(task) ? Array.IndexOf(own, task) : -1);
                return (first, second) =>
                    places[first] < 0 || places[second] < 0 ? Literal.False : before(places[first], places[second]);
            }
        }

        return null;
    }
}
