namespace CpEngine.Propagators;

/// <summary>The area under a step function, in O(log steps).</summary>
internal sealed class ProfileArea
{
    readonly StepFunction profile;

    // The area from the first step to the start of each piece.
    readonly Int128[] before;

    public ProfileArea(StepFunction profile)
    {
        this.profile = profile;
        before = new Int128[profile.PieceCount];
        for (var piece = 1; piece + 1 < before.Length; piece++)
        {
            before[piece + 1] = before[piece] + Math.BigMul(profile.ValueOf(piece), profile.EndOf(piece) - profile.StartOf(piece));
        }
    }

    public bool IsFlat => before.Length == 1;

    /// <summary>The area up to a time, from an arbitrary origin.</summary>
    public Int128 Until(long time)
    {
        var piece = profile.PieceAt(time);
        return piece == 0
            ? Math.BigMul(profile.ValueOf(0), time - (IsFlat ? 0 : profile.EndOf(0)))
            : before[piece] + Math.BigMul(profile.ValueOf(piece), time - profile.StartOf(piece));
    }
}
