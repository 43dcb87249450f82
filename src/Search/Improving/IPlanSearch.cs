namespace CpEngine.Improving;

/// <summary>A search that improves a plan in runs of a given length.</summary>
internal interface IPlanSearch
{
    /// <summary>
    /// Whether it decides only the order of the jobs. It then goes on from its own best plan, since it could not
    /// express that of a finer search.
    /// </summary>
    bool IsCoarse { get; }

    /// <summary>The best plan of this run.</summary>
    Record Best { get; }

    /// <summary>By about how much a run may end above its start, and yet be where the next one starts.</summary>
    double Tolerance { get; }

    /// <summary>Whether the run is over.</summary>
    bool IsDone { get; }

    /// <summary>Begins a run from a plan, with a record to beat.</summary>
    void Begin(Plan start, Merit record, long work);

    /// <summary>Searches for some microseconds or one move, and returns the work that it took.</summary>
    long Step();
}
