namespace CpEngine.Excerpts;

/// <summary>
/// Picks the kind of move with the best recent gains for its cost, and sizes each kind so that about half of its moves are searched to
/// the end.
/// </summary>
internal sealed class MoveSelector<TKind>(IEnumerable<TKind> kinds, int firstSize, int largestSize)
{
    const double Growth = 1.15;

    /// <summary>Each move keeps this much of the record of gains and costs.</summary>
    const double Memory = 0.99;

    /// <summary>A move's gain is measured against the average of about this many earlier ones.</summary>
    const int GainMemory = 4;

    readonly Arm[] arms = [.. kinds.Select(kind => new Arm(kind) { Size = firstSize })];
    Arm? chosen;
    double usualGain;

    public (TKind Kind, int Size) Next()
    {
        chosen = arms.MaxBy(arm => (0.5 + arm.Gain) / (1 + arm.Cost))!;
        return (chosen.Kind, (int)chosen.Size);
    }

    /// <summary>Takes the result of the move last picked.</summary>
    public void Record(bool wasExhausted, double gain, long work)
    {
        foreach (var arm in arms)
        {
            (arm.Gain, arm.Cost) = (arm.Gain * Memory, arm.Cost * Memory);
        }

        usualGain += gain > 0 ? (gain - usualGain) / GainMemory : 0;
        chosen!.Size = Math.Clamp(wasExhausted ? chosen.Size * Growth : chosen.Size / Growth, 2, Math.Max(2, largestSize));
        (chosen.Gain, chosen.Cost) = (chosen.Gain + (gain / Math.Max(1, usualGain)), chosen.Cost + work);
    }

    /// <summary>Makes the kind last picked much larger, when its move has left nothing to search.</summary>
    public void Widen() => chosen!.Size = Math.Min(chosen.Size * Growth * Growth * Growth, Math.Max(2, largestSize));

    sealed class Arm(TKind kind)
    {
        public TKind Kind => kind;

        public double Size { get; set; }

        public double Gain { get; set; }

        public double Cost { get; set; }
    }
}
