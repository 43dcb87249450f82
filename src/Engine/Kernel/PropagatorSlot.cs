using System.Runtime.CompilerServices;
using CpEngine.Extending;

namespace CpEngine.Kernel;

/// <summary>What the engine keeps for one propagator.</summary>
internal sealed class PropagatorSlot(int id, Propagator propagator, Literal condition)
{
    bool[] isChanged = [];
    int tagCount;

    public int Id => id;

    public Propagator Propagator => propagator;

    public Literal Condition => condition;

    public int Priority { get; } = Math.Clamp((int)propagator.Priority, 0, (int)Extending.Priority.Lowest);

    public bool IsIdempotent { get; } = propagator.IsIdempotent;

    public bool CountsOwnWork { get; } = propagator.CountsOwnWork;

    public Vec<(int Side, Change Change, int Tag)> Subscriptions { get; } = new();

    public Vec<int> ChangedTags { get; } = new();

    public bool IsQueued { get; set; }

    /// <summary>The last propagation in which it ran.</summary>
    public long Wave { get; set; }

    /// <summary>Its runs in that propagation that inferred something.</summary>
    public int Streak { get; set; }

    public long Runs { get; set; }

    public long Inferences { get; set; }

    public long Failures { get; set; }

    public long Work { get; set; }

    public void Subscribe(int side, Change change, int tag)
    {
        tagCount = Math.Max(tagCount, tag + 1);
        if (tagCount > isChanged.Length)
        {
            Array.Resize(ref isChanged, 2 * tagCount);
        }

        if (side > 1)
        {
            Subscriptions.Add((side, change, tag));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MarkChanged(int tag)
    {
        if (!isChanged[tag])
        {
            isChanged[tag] = true;
            ChangedTags.Add(tag);
        }
    }

    public void MarkAllChanged()
    {
        for (var tag = 0; tag < tagCount; tag++)
        {
            MarkChanged(tag);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ClearChanged()
    {
        foreach (var tag in ChangedTags.Span)
        {
            isChanged[tag] = false;
        }

        ChangedTags.Clear();
    }
}
