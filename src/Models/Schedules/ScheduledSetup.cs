namespace CpEngine.Models;

/// <summary>A time at which a machine is being set up. A setup that pauses has one for each of its stretches.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="Task">The task for which it is set up.</param>
/// <param name="Start">When the stretch starts, in the problem's units.</param>
/// <param name="End">When it ends.</param>
public sealed record ScheduledSetup(string Machine, string Task, decimal Start, decimal End);
