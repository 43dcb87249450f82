namespace CpEngine.Models;

/// <summary>The ready-made models.</summary>
public enum ProblemKind
{
    /// <summary>A <see cref="JobShopProblem"/>; <c>jobshop</c> in the tool.</summary>
    JobShop,

    /// <summary>An <see cref="OpenShopProblem"/>; <c>openshop</c> in the tool.</summary>
    OpenShop,

    /// <summary>A <see cref="FlexibleProblem"/>; <c>flexible</c> in the tool.</summary>
    Flexible,

    /// <summary>A <see cref="ProjectProblem"/>; <c>project</c> in the tool.</summary>
    Project,

    /// <summary>A <see cref="SingleMachineProblem"/>; <c>single</c> in the tool.</summary>
    SingleMachine,

    /// <summary>A <see cref="DeadlinesProblem"/>; <c>deadlines</c> in the tool.</summary>
    Deadlines,

    /// <summary>A <see cref="BatchingProblem"/>; <c>batching</c> in the tool.</summary>
    Batching,

    /// <summary>A <see cref="CapacityProblem"/>; <c>capacity</c> in the tool.</summary>
    Capacity,

    /// <summary>A <see cref="QualificationProblem"/>; <c>qualification</c> in the tool.</summary>
    Qualification,

    /// <summary>A <see cref="PlantProblem"/>; <c>plant</c> in the tool.</summary>
    Plant,
}
