using CpEngine.Extending;

namespace CpEngine.FlatZinc;

/// <summary>
/// The output differs from all that were printed before. It cuts off the solutions that differ only in hidden variables, of which
/// there can be exponentially many. Since it grows as solutions are noted, it serves one enumeration only.
/// </summary>
internal sealed class UnseenOutput(IntVar[] shown, IntVar[] all) : Constraint(shown)
{
    const int BitsPerChar = 15;

    /// <summary>The most chars that a value takes.</summary>
    const int MaxChars = 5;

    readonly HashSet<string> seen = new(StringComparer.Ordinal);
    readonly long[] values = new long[shown.Length];
    readonly char[] key = new char[MaxChars * shown.Length];

    IntVar[] Shown { get; } = shown;

    public void Note(Solution solution) => seen.Add(KeyOf(solution).ToString());

    public override bool IsSatisfiedBy(Solution solution) => !IsSeen(KeyOf(solution));

    public override void Post(Setup setup) => setup.Add(new Filter(this, all, setup.NewTrailedValue()));

    bool IsSeen(ReadOnlySpan<char> candidate) => seen.GetAlternateLookup<ReadOnlySpan<char>>().Contains(candidate);

    ReadOnlySpan<char> KeyOf(Solution solution)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = solution[Shown[i]];
        }

        return Key();
    }

    /// <summary>Packs the values. A char's top bit says that its value goes on in the next.</summary>
    ReadOnlySpan<char> Key()
    {
        var length = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var rest = values[i] - Shown[i].LowerBound;
            for (; rest >> BitsPerChar != 0; rest >>= BitsPerChar)
            {
                key[length++] = (char)(rest | (1L << BitsPerChar));
            }

            key[length++] = (char)rest;
        }

        return key.AsSpan(0, length);
    }

    /// <summary>Watches hidden variables too: after a solution, the search changes one of those first.</summary>
    sealed class Filter(UnseenOutput owner, IntVar[] watched, TrailedValue fixedCount) : Propagator
    {
        public override Priority Priority => Priority.Lowest;

        public override string Name => "Unseen output";

        public override void Attach(Watcher watcher) => Array.ForEach(watched, variable => watcher.Watch(variable));

        public override bool Propagate(PropagationContext context)
        {
            for (; fixedCount.Value < owner.Shown.Length; fixedCount.Value++)
            {
                if (!context.IsFixed(owner.Shown[fixedCount.Value]))
                {
                    return true;
                }
            }

            for (var i = 0; i < owner.values.Length; i++)
            {
                owner.values[i] = context.Min(owner.Shown[i]);
                context.Reason.Add(owner.Shown[i].AtLeast(owner.values[i]));
                context.Reason.Add(owner.Shown[i].AtMost(owner.values[i]));
            }

            return !owner.IsSeen(owner.Key()) || context.Fail(context.Reason);
        }
    }
}
