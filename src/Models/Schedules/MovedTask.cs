namespace CpEngine.Models;

/// <summary>
/// A task whose start or resources differ from the last plan's, or that only one of the two plans runs.
/// </summary>
/// <param name="Name">The task's name.</param>
/// <param name="OldStart">Its start in the last plan, or null if that left it out.</param>
/// <param name="NewStart">Its start now, or null if it is left out.</param>
/// <param name="OldMachine">Its machine in the last plan, if it had one.</param>
/// <param name="NewMachine">Its machine now, if it has one.</param>
public sealed record MovedTask(
    string Name, decimal? OldStart, decimal? NewStart, string? OldMachine, string? NewMachine);
