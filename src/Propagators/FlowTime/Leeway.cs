namespace CpEngine.Propagators;

/// <summary>
/// What a machine with thresholds has to spare when it becomes free. More of any number, or fewer kept families, makes
/// the rest of its schedule no harder.
/// </summary>
internal sealed class Leeway(int families)
{
    public const long Unlimited = long.MaxValue / 4;

    /// <summary>The numbers in one row: the slacks, the time elapsed and the room.</summary>
    public long[] Amounts { get; } = new long[families + 2];

    /// <summary>How long each family's next job may wait.</summary>
    public Span<long> Slacks => Amounts.AsSpan(0, families);

    /// <summary>The time since the earliest end of the period, which is mostly negative.</summary>
    public ref long Elapsed => ref Amounts[families];

    /// <summary>The time until the latest end of the period.</summary>
    public ref long Room => ref Amounts[families + 1];

    /// <summary>The families, as bits, that must stay qualified until the period ends.</summary>
    public long Kept { get; set; }

    public bool Keeps(int family) => ((Kept >> family) & 1) != 0;

    /// <summary>Lifts every limit.</summary>
    public void Clear()
    {
        Array.Fill(Amounts, Unlimited);
        Kept = 0;
    }

    /// <summary>Becomes what another is after some time.</summary>
    public void Follow(Leeway earlier, long time)
    {
        for (var i = 0; i < Amounts.Length; i++)
        {
            Amounts[i] = earlier.Amounts[i] + (i == families ? time : -time);
        }

        Kept = earlier.Kept;
    }

    /// <summary>Shrinks until it would be within another after some time.</summary>
    public void NarrowTo(Leeway later, long time)
    {
        for (var i = 0; i < Amounts.Length; i++)
        {
            if (later.Amounts[i] != Unlimited)
            {
                Amounts[i] = Math.Min(Amounts[i], later.Amounts[i] + (i == families ? -time : time));
            }
        }

        Kept |= later.Kept;
    }
}
