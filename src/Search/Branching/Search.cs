using CpEngine.Extending;

namespace CpEngine;

/// <summary>An immutable description of how to branch, given in <see cref="SolveOptions.Search"/>.</summary>
public abstract class Search
{
    /// <summary>Creates the brancher for one run. It may use <paramref name="setup"/> to get views and literals, but adds no constraint.</summary>
    public abstract Brancher CreateBrancher(Setup setup);
}
