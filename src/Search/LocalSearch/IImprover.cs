namespace CpEngine.LocalSearch;

/// <summary>
/// A search that keeps improving a timetable which it shares with others. It goes on from where it stopped, and counts work instead of
/// time, so that a seed repeats a run. A unit of work is about one visit to a task: a few nanoseconds.
/// </summary>
internal interface IImprover
{
    /// <summary>Takes one short step, and returns the work that it took, which is positive.</summary>
    long Step();

    /// <summary>Tells the search that the shared timetable was replaced by a better one from elsewhere.</summary>
    void Adopt();
}
