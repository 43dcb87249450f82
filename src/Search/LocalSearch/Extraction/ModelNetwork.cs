namespace CpEngine.LocalSearch;

/// <summary>The network found in a model, and the ways between its timetables and the model's values. Workers share it.</summary>
internal sealed class ModelNetwork(TaskNetwork network, TimetableTranslator translator)
{
    readonly Lock gate = new();
    long? leastMakespan;

    public TaskNetwork Network => network;

    public TimetableTranslator Translator => translator;

    /// <summary>Whether the network's objective follows the model's. If not, it is good only for finding a first solution.</summary>
    public required bool IsGuided { get; init; }

    /// <summary>Whether the network has all of the model's rules and costs, as far as a quick look can tell.</summary>
    public required bool IsWhole { get; init; }

    /// <summary>Set if each solution costs at least the weight times the makespan of some timetable, plus the constant.</summary>
    public required (long Weight, Int128 Constant)? CostOfMakespan { get; init; }

    /// <summary>A cost that no solution beats, if the network gives one.</summary>
    public long? CostBound()
    {
        lock (gate)
        {
            return CostOfMakespan is var (weight, constant)
                ? Limits.Clamp(((Int128)weight * (leastMakespan ??= LowerBounds.Makespan(network))) + constant)
                : null;
        }
    }
}
