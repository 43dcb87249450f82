namespace CpEngine.Models;

/// <summary>The weights in a plant's cost. Each is 0 unless it is set, and none is negative.</summary>
public sealed record PlantObjective
{
    /// <summary>On the end of the last task.</summary>
    public decimal Makespan { get; init; }

    /// <summary>On the sum of each job's weight times its lateness.</summary>
    public decimal Tardiness { get; init; }

    /// <summary>On the sum of each job's earliness weight times its earliness.</summary>
    public decimal Earliness { get; init; }

    /// <summary>On the sum of each job's weight times its end.</summary>
    public decimal Completion { get; init; }

    /// <summary>On the total time of the setups.</summary>
    public decimal Setup { get; init; }

    /// <summary>On the rejection costs of the jobs that are left out. At 0, leaving them out is free.</summary>
    public decimal Rejection { get; init; }

    /// <summary>On what the tasks pay at the <see cref="PlantResource.Prices"/> of their resources.</summary>
    public decimal Price { get; init; }
}
