using CpEngine;

namespace OverTime;

/// <summary>A model, with the schedule that a greedy pass gives and its cost.</summary>
sealed record Case(Model Model, Assignment Greedy, long Cost)
{
    public const long Minute = 60, Hour = 60 * Minute, Day = 24 * Hour;

    /// <summary>A midnight in 2027.</summary>
    public const long Now = 20_834 * Day;
}
