namespace CpEngine.Improving;

/// <summary>
/// A task as the improver sees it: all the intervals that run together. Its start is event 2 × id, and its end the
/// next.
/// </summary>
/// <remarks>Only the readers write to it.</remarks>
internal sealed class Activity(int id, BoolVar presence)
{
    /// <summary>A time that no schedule reaches, and to which lengths can be added without overflow.</summary>
    public const long Never = 1L << 61;

    public int Id => id;

    public int Start => 2 * id;

    public int End => (2 * id) + 1;

    public BoolVar Presence => presence;

    public Mode[] Modes { get; set; } = [];

    /// <summary>The tasks that are present or absent with it, itself included; null if it always takes place.</summary>
    public int[]? Bundle { get; set; }

    /// <summary>The lags from the tasks that come before it in every list.</summary>
    public Lag[] Before { get; set; } = [];

    /// <summary>The lags to the tasks that come after it in every list.</summary>
    public Lag[] After { get; set; } = [];

    /// <summary>The other lags into it, which close cycles.</summary>
    public Lag[] BackIn { get; set; } = [];

    /// <summary>The other lags out of it.</summary>
    public Lag[] BackOut { get; set; } = [];

    /// <summary>Its strong component of lags, or -1 if it is on no cycle.</summary>
    public int Cycle { get; set; } = -1;

    /// <summary>The connected component of lags and presences that it is part of.</summary>
    public int Job { get; set; }

    /// <summary>The terms that read it.</summary>
    public int[] Terms { get; set; } = [];

    /// <summary>Whether a later start can be cheaper, or end sooner.</summary>
    public bool GainsFromWaiting { get; set; }

    /// <summary>The earliest start that releases and lags allow.</summary>
    public long Head { get; set; }

    /// <summary>The least time from its end to the end of all that follows it.</summary>
    public long Tail { get; set; }

    /// <summary>The end beyond which it, or a task after it, misses a deadline or begins to cost more.</summary>
    public long Due { get; set; } = Never;

    /// <summary>The end beyond which it, or a task after it, misses a deadline.</summary>
    public long Latest { get; set; } = Never;

    /// <summary>The end up to which waiting costs it nothing, or gains.</summary>
    public long Ideal { get; set; } = Never;

    /// <summary>Whether its own cost only falls until <see cref="Ideal"/>, and only rises after.</summary>
    public bool IsConvex { get; set; } = true;

    /// <summary>Whether a lag into it can depend on its mode.</summary>
    public bool HasModalLags { get; set; }

    /// <summary>What a unit of time costs once it is long overdue.</summary>
    public double Urgency { get; set; }

    public long Shortest => Modes.Length == 1 ? Modes[0].Length : Modes.Min(mode => mode.Length);

    /// <summary>Whether it has only one place in time, as a planned stop has.</summary>
    public bool IsPinned => Bundle is null && Modes is [var only] && only.Release >= only.LatestStart;
}

/// <summary>Event <paramref name="To"/> is at least a gap after event <paramref name="From"/>.</summary>
internal readonly record struct Lag(int From, int To, long Gap, Quantity? Extra = null)
{
    /// <summary>The value of <see cref="Extra"/> where the lag does not bind.</summary>
    public const long Lapsed = -(1L << 60);

    public int Source => From >> 1;

    public int Target => To >> 1;

    /// <summary>The earliest time of the second event, once the first has its time.</summary>
    public long Bound(Plan plan) => plan.Times[From] + Gap + (Extra?.Of(plan) ?? 0);
}
