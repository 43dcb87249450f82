namespace CpEngine.Models.Qualification;

/// <summary>The start of a machine's sequence, without idle time. Two are equal if nothing that follows can tell them apart.</summary>
internal sealed class Prefix : IEquatable<Prefix>
{
    readonly Prefix? before;

    /// <summary>The empty prefix of a load.</summary>
    public Prefix(Plant plant, int load)
    {
        Remaining = load;
        Last = Plant.NoFamily;
        Slacks = [.. plant.Thresholds];
    }

    /// <summary>A prefix with one more job.</summary>
    public Prefix(Plant plant, LoadTable table, Prefix before, int family)
    {
        this.before = before;
        long duration = plant.SetupBetween(before.Last, family) + plant.Lengths[family];
        Remaining = table.Without(before.Remaining, family);
        Last = family;
        End = before.End + duration;
        Flow = before.Flow + (table.Jobs(before.Remaining) * duration);
        Slacks = [.. before.Slacks.Select(slack => slack - duration)];
        Slacks[family] = plant.Thresholds[family] - plant.Lengths[family];
    }

    public int Remaining { get; }

    public int Last { get; }

    public long End { get; }

    /// <summary>The flow so far, with the wait of the remaining jobs up to <see cref="End"/>.</summary>
    public long Flow { get; }

    /// <summary>How long after <see cref="End"/> each family's qualification lapses.</summary>
    public long[] Slacks { get; }

    public int[] Sequence()
    {
        var families = new Stack<int>();
        for (var prefix = this; prefix.before is not null; prefix = prefix.before)
        {
            families.Push(prefix.Last);
        }

        return [.. families];
    }

    public bool Equals(Prefix? other) =>
        other is not null && (Remaining, Last, End, Flow) == (other.Remaining, other.Last, other.End, other.Flow)
        && Slacks.AsSpan().SequenceEqual(other.Slacks);

    public override bool Equals(object? obj) => Equals(obj as Prefix);

    public override int GetHashCode() => Slacks.Aggregate(HashCode.Combine(Remaining, Last, End), HashCode.Combine);
}
