using CpEngine.Structure;

namespace CpEngine.LocalSearch;

/// <summary>
/// Where each point of a model lies, relative to a task. The first anchor that a point gets is final.
/// </summary>
internal sealed class AnchorTable
{
    readonly LinearFacts facts;
    readonly Anchor[] anchors;
    readonly Rows<(int Point, long Gap)> equalities;
    readonly Stack<int> unspread = new();

    public AnchorTable(LinearFacts facts)
    {
        (this.facts, anchors) = (facts, new Anchor[facts.PointCount]);
        var links = new List<(int, (int, long))>();
        foreach (var (from, to, gap) in facts.Equalities)
        {
            links.AddRange((from, (to, gap)), (to, (from, -gap)));
        }

        equalities = new(facts.PointCount, links);
    }

    /// <summary>For each point, where it lies; with no task if that is unknown.</summary>
    public Anchor[] All => anchors;

    public Anchor this[int point] => anchors[point];

    /// <summary>
    /// The point that a time follows at its offset; null for a constant, a Boolean or a negated variable.
    /// </summary>
    public static int? PointOf(IntVar time) =>
        time is { Info: { IsBoolean: false } info, IsNegated: false } ? info.Index : null;

    /// <summary>Whether an interval of variable length ends exactly when a task does, in all of its modes.</summary>
    public bool EndsWith(IntervalVar interval, DraftTask task) =>
        interval.Length.Info is not null && anchors[interval.End.Info!.Index] == new Anchor(task, 0, IsAtEnd: true);

    /// <summary>
    /// The points that are always present, and lie a fixed gap after an interval's start when that is.
    /// </summary>
    public IEnumerable<(int Point, long Gap)> TiedToStart(IntervalVar interval) =>
        equalities[interval.Start.Info!.Index].ToArray().Where(link => facts.IsAlwaysPresent(link.Point));

    public void Attach(int point, Anchor anchor)
    {
        if (anchors[point].Task is null)
        {
            anchors[point] = anchor;
        }
    }

    /// <summary>Anchors the start and the end of an interval that is a task, or one of its options.</summary>
    public void Attach(IntervalVar interval, DraftTask task, DraftOption? option = null)
    {
        option?.StartPoint = interval.Start.Info?.Index ?? 0;
        if (PointOf(interval.Start) is { } start)
        {
            Attach(start, new(task, -interval.Start.Offset, IsAtEnd: false, option));
        }

        if (interval.Length.Info is not null)
        {
            Attach(interval.End.Info!.Index, new(task, -interval.End.Offset, IsAtEnd: true, option));
        }
    }

    /// <summary>Anchors the points that equations tie to this one: at any gap, or only those that equal it.</summary>
    public void Spread(int point, bool anyGap)
    {
        if (equalities[point].IsEmpty || anchors[point] is { Task: null } or { Option: not null })
        {
            return;
        }

        for (unspread.Push(point); unspread.TryPop(out int from);)
        {
            foreach (var (to, gap) in equalities[from])
            {
                if (anchors[to].Task is null && facts.IsAlwaysPresent(to) && (gap == 0 || anyGap))
                {
                    anchors[to] = anchors[from] with { Offset = anchors[from].Offset + gap };
                    unspread.Push(to);
                }
            }
        }
    }
}
