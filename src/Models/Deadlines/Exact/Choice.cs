namespace CpEngine.Models.Deadlines;

/// <summary>What has been decided about a job.</summary>
internal enum Choice : byte
{
    Open,
    Run,
    Skip,
}
