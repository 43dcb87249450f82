namespace CpEngine;

/// <summary>
/// Which later tasks a setup time binds. The two differ only if a detour through other tasks can be quicker than a direct setup.
/// </summary>
public enum SetupScope
{
    /// <summary>Only the task that comes directly next, as when a machine is retooled.</summary>
    NextTask,

    /// <summary>Every later task, whatever runs in between, as when a residue needs time to fade.</summary>
    AllLaterTasks,
}
