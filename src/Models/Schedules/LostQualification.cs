namespace CpEngine.Models;

/// <summary>A machine that went too long without a job of some family, and may no longer run that family.</summary>
/// <param name="Family">The family, named as in <see cref="ScheduledTask.Group"/>.</param>
/// <param name="Machine">The machine.</param>
/// <param name="Time">The last moment at which a job of the family could have started there.</param>
public sealed record LostQualification(string Family, string Machine, decimal Time);
