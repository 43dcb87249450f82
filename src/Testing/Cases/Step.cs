namespace CpEngine.Testing.Cases;

internal enum DecisionKind
{
    AtLeast,
    AtMost,
    Equal,
    Different,
}

/// <summary>A restriction of one of the engine's variables, by number.</summary>
internal readonly record struct Decision(int Variable, DecisionKind Kind, long Value);

/// <summary>One move of a walk. It names no variable or value outright, so it makes sense in any model and any state.</summary>
/// <param name="Undo">How many levels to take back first.</param>
/// <param name="Variable">Where to start looking for an open variable.</param>
/// <param name="MayPickHelper">Whether the variable may be one that a constraint created.</param>
/// <param name="Kind">How to restrict it.</param>
/// <param name="Value">Picks one of the values left.</param>
/// <param name="JoinsNext">Whether propagation waits for the next step, so that a propagator meets several changes at once.</param>
internal readonly record struct Step(int Undo, int Variable, bool MayPickHelper, DecisionKind Kind, int Value, bool JoinsNext)
{
    /// <summary>Enough for several dives to a leaf, and still cheap beside enumerating the solutions.</summary>
    const int WalkLength = 48;

    public static Step[] RandomWalk(Random random) =>
    [
        .. Enumerable.Range(0, WalkLength).Select(_ => new Step(
            Undo: random.Next(6) == 0 ? random.Next(1, 6) : 0,
            Variable: random.Next(),
            MayPickHelper: random.Next(3) == 0,
            Kind: (DecisionKind)random.Next(4),
            Value: random.Next(),
            JoinsNext: random.Next(6) == 0)),
    ];
}
