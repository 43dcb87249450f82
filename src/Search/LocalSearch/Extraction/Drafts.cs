using System.Runtime.InteropServices;

namespace CpEngine.LocalSearch;

/// <summary>What a task, or one option of it, has gathered from the model on its way into a network.</summary>
internal abstract class Draft
{
    public long Release { get; set; } = TaskNetwork.Never;

    public long Deadline { get; set; } = TaskNetwork.Forever;

    /// <summary>The two ends of its list in <see cref="Holds"/>.</summary>
    public int FirstHold { get; set; } = Holds.None;

    /// <inheritdoc cref="FirstHold"/>
    public int LastHold { get; set; } = Holds.None;
}

/// <summary>The resources that drafts hold, as linked lists in one array.</summary>
internal sealed class Holds(int capacity)
{
    public const int None = -1;

    readonly Hold[] holds = new Hold[capacity];

    public int Count { get; private set; }

    public Hold this[int index] => holds[index];

    public void Add(Draft holder, int resource, long share)
    {
        holds[Count] = new(resource, share, None);
        if (holder.LastHold == None)
        {
            holder.FirstHold = Count;
        }
        else
        {
            holds[holder.LastHold].Next = Count;
        }

        holder.LastHold = Count++;
    }

    /// <summary>The position of a resource, the holder's family or demand there, and its next hold.</summary>
    [StructLayout(LayoutKind.Auto)]
    public record struct Hold(int Resource, long Share, int Next);
}

/// <summary>One way to run a task, taken when a Boolean variable is true.</summary>
internal sealed class DraftOption(BoolVar presence, long length) : Draft
{
    public BoolVar Presence => presence;

    public long Length => length;

    public long Cost { get; set; }

    /// <summary>The point of its start, or 0 if that is a constant.</summary>
    public int StartPoint { get; set; }
}

/// <summary>A task. One that holds nothing and takes no time is a milestone: it stands for a variable such as a makespan.</summary>
internal sealed class DraftTask(int index, long length) : Draft
{
    /// <summary>A further choice is left to the engine if it would give a task more modes than this.</summary>
    const int MostModes = 256;

    public int Index => index;

    public long Shortest { get; set; } = length;

    public long Longest { get; set; } = length;

    /// <summary>The sets of options from each of which it takes one: perhaps a machine, and a worker.</summary>
    public List<DraftOption[]>? Choices { get; private set; }

    /// <summary>Its modes: the combinations of options that agree on a length.</summary>
    public DraftOption[][] Modes { get; private set; } = NoChoice;

    public long Tail { get; set; } = TaskNetwork.Never;

    public List<Penalty>? Penalties { get; set; }

    public IEnumerable<DraftOption> Options => Choices?.SelectMany(choice => choice) ?? [];

    public bool IsMilestone => Longest == 0 && FirstHold == Holds.None && Choices is null;

    static DraftOption[][] NoChoice { get; } = [[]];

    /// <summary>Whether one more choice would leave it some modes, and not too many.</summary>
    public bool CanCombine(DraftOption[] choice) =>
        (long)Modes.Length * choice.Length <= MostModes && ModesWith(choice).Any();

    public DraftTask Combine(DraftOption[] choice)
    {
        (Choices ??= []).Add(choice);
        Modes = [.. ModesWith(choice)];
        (Shortest, Longest) = (Modes.Min(mode => mode[0].Length), Modes.Max(mode => mode[0].Length));
        return this;
    }

    public DraftTask PinTo(long start)
    {
        (Release, Deadline) = (start, start + Shortest);
        return this;
    }

    IEnumerable<DraftOption[]> ModesWith(DraftOption[] choice) =>
        from mode in Modes
        from option in choice
        where mode.Length == 0 || option.Length == mode[0].Length
        select (DraftOption[])[.. mode, option];
}

/// <summary>
/// Ties a point to a task: it lies an offset after the task's start or end. The point of an option exists only when that is taken.
/// </summary>
internal readonly record struct Anchor(DraftTask? Task, long Offset, bool IsAtEnd = false, DraftOption? Option = null)
{
    /// <summary>The point is at most this far after the task's end.</summary>
    public long AfterEnd => IsAtEnd ? Offset : Offset - Length;

    /// <summary>The point is at least this far after the task's start.</summary>
    public long AfterStart => IsAtEnd ? Offset + Length : Offset;

    /// <summary>Whether the point is exactly <see cref="AfterEnd"/> after the end in all modes.</summary>
    public bool FollowsEnd => Option is null && (IsAtEnd || Task!.Shortest == Task.Longest);

    /// <summary>Whether the point is exactly <see cref="AfterStart"/> after the start in all modes.</summary>
    public bool FollowsStart => Option is null && (!IsAtEnd || Task!.Shortest == Task.Longest);

    long Length => Option?.Length ?? Task!.Shortest;
}
