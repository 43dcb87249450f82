namespace CpEngine.Structure;

/// <summary>
/// A task that is present starts while its speed is above 0, and ends as soon as the speeds add up to its work. With no
/// work it has length 0, and may lie anywhere.
/// </summary>
internal sealed record SpeedFact(IntervalVar Task, StepCurve Speed, long Work) : Fact;

/// <summary>Tasks overlap only if they have the same state.</summary>
/// <param name="Tasks">The tasks. One that is absent, or of length 0, conflicts with nothing.</param>
/// <param name="States">The state of each, numbered from 0 without gaps.</param>
/// <param name="Changeovers">
/// The least time from a task of one state to any later one of another; null for none.
/// </param>
internal sealed record StateFact(IntervalVar[] Tasks, int[] States, long[,]? Changeovers) : Fact;

/// <summary>
/// Tasks that overlap form a batch: they have one family, one start and one end, and their sizes fit the room. The
/// families are also stated as a <see cref="StateFact"/>, and the room as a resource whose source is the load.
/// </summary>
internal sealed record BatchFact(IntervalVar[] Tasks, int[] Families, long[] Sizes, long Room, Constraint Load) : Fact;

/// <summary>
/// A resource that each task takes only while its own calendar is open, which it is in the task's first and last unit.
/// The tasks of each calendar are also stated as a <see cref="ResourceFact"/>, which says all if there is just one.
/// </summary>
/// <param name="Tasks">What uses it.</param>
/// <param name="Demands">How much each takes.</param>
/// <param name="Calendars">When each takes it. Equal calendars are one object.</param>
/// <param name="Level">The capacity at a time is this plus the profile. One of the two is always 0.</param>
/// <param name="Profile">Pieces that cover all of time, in order.</param>
internal sealed record PausingResourceFact(
    IntervalVar[] Tasks, long[] Demands, ICalendar[] Calendars, IntVar Level, (long Start, long Value)[] Profile)
    : Fact;
