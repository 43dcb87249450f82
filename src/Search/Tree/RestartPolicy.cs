using CpEngine.Extending;

namespace CpEngine.Tree;

/// <summary>When a search that is followed starts again from the root. It keeps what it has learnt.</summary>
/// <param name="scale">The number of conflicts that a factor of 1 stands for.</param>
/// <param name="factor">The factor for each run, counted from 1.</param>
internal sealed class RestartPolicy(long scale, Func<long, double> factor)
{
    /// <summary>More conflicts than any search has, and few enough to add to a count.</summary>
    const double Never = 1e18;

    public static RestartPolicy Constant(long scale) => new(scale, _ => 1);

    public static RestartPolicy Linear(long scale) => new(scale, run => run);

    public static RestartPolicy Geometric(long scale, double growth) =>
        new(scale, run => PortableMath.Exp(Math.Min((run - 1) * PortableMath.Log(growth), PortableMath.Log(Never))));

    /// <summary>The factors 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman (1993).</summary>
    public static RestartPolicy Luby(long scale) => new(scale, run =>
    {
        while (!long.IsPow2(run + 1))
        {
            run -= (1L << (int)long.Log2(run)) - 1;
        }

        return (run + 1) / 2;
    });

    /// <summary>The number of conflicts in a run, counted from 1.</summary>
    public long ConflictsIn(long run) => (long)Math.Clamp(Math.Round(scale * factor(run)), 1, Never);
}

/// <summary>A search with restarts. It has to be the outermost one.</summary>
internal sealed class RestartingSearch(Search search, RestartPolicy policy) : Search
{
    public RestartPolicy Policy => policy;

    public override Brancher CreateBrancher(Setup setup) => search.CreateBrancher(setup);
}
