using CpEngine.Propagators;

namespace CpEngine;

/// <summary>Adds machines whose order the model speaks of.</summary>
public static class SequenceExtensions
{
    /// <summary>Makes the tasks run one at a time, and gives the words for their order and their setups.</summary>
    /// <param name="model">The model.</param>
    /// <param name="tasks">The tasks. Absent ones, and those of length 0, take no part.</param>
    /// <param name="setups">The setup times, if there are any, for the tasks in the same order.</param>
    /// <param name="name">The machine's name.</param>
    /// <exception cref="ArgumentException">A task is listed twice, or the setups are for other tasks.</exception>
    public static TaskSequence AddSequence(
        this Model model, IEnumerable<IntervalVar> tasks, SetupTimes? setups = null, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(tasks);
        return new(model, [.. tasks], setups, name);
    }

    /// <summary>Makes any two jobs run in the same order on all of the machines on which both take part.</summary>
    /// <param name="model">The model.</param>
    /// <param name="machines">Each lists one task for each job, with the jobs in the same order.</param>
    /// <param name="name">What to call the constraint in reports.</param>
    /// <exception cref="ArgumentException">The machines differ in their numbers of tasks.</exception>
    public static Constraint AddSameOrder(this Model model, IEnumerable<TaskSequence> machines, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(machines);
        TaskSequence[] all = [.. machines.Distinct()];
        Array.ForEach(all, machine => ArgumentNullException.ThrowIfNull(machine, nameof(machines)));
        if (Array.Find(all, machine => machine.Tasks.Count != all[0].Tasks.Count) is { } odd)
        {
            throw new ArgumentException(
                $"Machines in the same order need one task for each job, but '{all[0]}' has {all[0].Tasks.Count} "
                + $"and '{odd}' has {odd.Tasks.Count}.");
        }

        var rule = new SameOrderRule(Array.ConvertAll(all, machine => machine.Lineup));
        return model.Add(rule, name ?? $"the same order on {string.Join(", ", all)}");
    }
}
