using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>Builds each problem's model: one case for each, with a small class beside this one where its options need more.</summary>
internal static class ModelRegistry
{
    public static SchedulingModel Build(SchedulingProblem problem, ModelRequest request) => problem switch
    {
        JobShopProblem shop => new JobShopModel(shop, request.Objectives),
        OpenShopProblem shop => new OpenShopModel(shop, request.Objectives, breakSymmetry: true),
        ProjectProblem project => new ProjectModel(project, request.Objectives),
        CapacityProblem capacity => new CapacityModel(
            capacity, request.Objectives, (CapacityFormulation)request.Formulation("cumulative", "time-indexed"), useDueTimesRule: true),
        DeadlinesProblem jobs => new DeadlinesModel(jobs, request.Objectives),
        BatchingProblem jobs => new BatchingModel(jobs, request.Objectives),
        FlexibleProblem shop => new FlexibleModel(shop, request.Objectives),
        QualificationProblem plant => QualificationRequest.Build(plant, request),
        PlantProblem plant => new PlantModel(plant, request.Objectives),
        SingleMachineProblem jobs => new SingleMachineModel(
            jobs, request.Objectives, (SingleMachineFormulation)request.Formulation("disjunctive", "positions"))
        {
            UsesDocumentedSearch = request.Search("automatic", "documented") == 1,
        },
        _ => throw new NotSupportedException($"The tool has no model for a {problem.GetType().Name}."),
    };
}
