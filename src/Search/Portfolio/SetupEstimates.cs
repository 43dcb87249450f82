using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine.Portfolio;

/// <summary>Rough figures for the work that comes before a strategy's first gain, and for the memory.</summary>
internal static class SetupEstimates
{
    /// <summary>Translating one variable or constraint.</summary>
    const long WorkPerItem = 300;

    /// <summary>Relating one interval to the others on its resources.</summary>
    const long WorkPerInterval = 5_000;

    /// <summary>Loading the engine's code, which an easy model is thus spared.</summary>
    const long LoadingWork = 500_000;

    /// <summary>A descent places each interval, and each placing can move all the others.</summary>
    const long WorkPerPair = 15;

    /// <summary>
    /// Making the literals of a clause such as "if this is the next task, it waits", and their memory.
    /// </summary>
    const long WorkPerCompoundClause = 1_500, BytesPerCompoundClause = 2_500;

    /// <summary>The memory of a variable or a constraint, of an event on the trail, and of two tasks' order.</summary>
    const long BytesPerItem = 200, BytesPerEvent = 32, BytesPerOrder = 350, BytesPerOptionalOrder = 1_300;

    /// <summary>Past this, one engine state for each worker would outweigh all else in a solve.</summary>
    const long LargeStateBytes = 64 << 20;

    /// <summary>The least that an engine state costs.</summary>
    public static long Translation(ModelStructure structure) =>
        (WorkPerItem * ItemsOf(structure.Model)) + (WorkPerCompoundClause * CompoundsOf(structure));

    /// <summary>Building an engine state, and propagating at its root.</summary>
    public static long Build(ModelStructure structure) =>
        LoadingWork + Translation(structure) + (WorkPerInterval * structure.Model.Intervals.Length);

    /// <summary>Whether an engine state of the whole model, with the trail of a descent, is large.</summary>
    public static bool IsLarge(ModelStructure structure)
    {
        var tasks = (double)structure.Model.Intervals.Length;
        var bytes = RootBytes(structure) + (BytesPerEvent * tasks * tasks);

        // The first test spares a huge model the walk over its machines.
        return bytes > LargeStateBytes || bytes + OrderBytes(structure) > LargeStateBytes;
    }

    /// <summary>The memory of the literals that order the tasks of machines.</summary>
    public static double OrderBytes(ModelStructure structure) =>
        structure.StatedResources.Where(resource => resource.IsMachine).Sum(machine =>
            (double)Disjunctive.MostPairs(machine.Tasks.Length)
            * (Array.Exists(machine.Tasks, task => task.IsOptional) ? BytesPerOptionalOrder : BytesPerOrder));

    /// <summary>Whether a state is large even without a descent, and without the orders of tasks.</summary>
    public static bool IsLargeAtRoot(ModelStructure structure) => RootBytes(structure) > LargeStateBytes;

    /// <summary>Going from the root of a tree search to a leaf.</summary>
    public static long Descent(ModelSnapshot model) => WorkPerPair * model.Intervals.Length * model.Intervals.Length;

    /// <summary>An entry of a table that a time looks up costs about as much as such a clause.</summary>
    static long CompoundsOf(ModelStructure structure) => structure.Clauses.CompoundCount + structure.TimedEntries;

    static long RootBytes(ModelStructure structure) =>
        (BytesPerItem * ItemsOf(structure.Model)) + (BytesPerCompoundClause * CompoundsOf(structure));

    static long ItemsOf(ModelSnapshot model) => model.Variables.Length + model.Constraints.Length;
}
