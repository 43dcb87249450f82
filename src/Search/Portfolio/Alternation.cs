namespace CpEngine.Portfolio;

/// <summary>
/// Chooses the restarts in which a tree search follows a suggested search, in place of its own. They become rarer while
/// they find nothing. What is learnt in either serves both.
/// </summary>
internal sealed class Alternation
{
    /// <summary>The most restarts of its own between two such, before the first solution and after it.</summary>
    const int LongestFirstPause = 2, LongestPause = 31;

    int pause;
    int wait;

    public bool IsOn { get; private set; }

    /// <summary>A solution of its own makes it go on.</summary>
    public void NoteSolution() => (pause, wait) = IsOn ? (0, 0) : (pause, wait);

    public void NoteRestart(bool hasSolution)
    {
        if (IsOn)
        {
            wait = pause = Math.Min((2 * pause) + 1, hasSolution ? LongestPause : LongestFirstPause);
        }

        IsOn = wait-- <= 0;
    }
}
