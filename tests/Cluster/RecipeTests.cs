using CpEngine.Cli.Tests;
using CpEngine.Cluster.Travel;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cluster.Tests;

public sealed class RecipeTests
{
    static readonly JobTerms[] Terms = [new(Release: 0.25m, Due: 4, Weight: 1.5m), new(Deadline: 99)];

    public static TheoryData<ProblemKind> Kinds => [.. Enum.GetValues<ProblemKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_ready_made_model_is_built_again_from_its_recipe(ProblemKind kind)
    {
        var model = Unusual(kind);
        var recipe = Recipe.Write(model);

        var again = Recipe.Build(recipe);

        Assert.True(JobSpec.AreEqual(model.Model, again.Model, []));
        Assert.Equal(recipe, Recipe.Write(again));
        Assert.Equal(
            (model.Problem.Scale, model.Problem.FormatTime(300_000)),
            (again.Problem.Scale, again.Problem.FormatTime(300_000)));
    }

    /// <summary>With the options that are not the defaults.</summary>
    static SchedulingModel Unusual(ProblemKind kind) => kind switch
    {
        ProblemKind.JobShop => new JobShopModel(
            JobShopProblem.FromRows([("a", "saw", 1.5m), ("a", "drill", 2), ("b", "saw", 3)]).WithTerms(Terms),
            ["makespan", "tardiness"]),
        ProblemKind.OpenShop => new OpenShopModel(new([[3, 2], [1, 4]], machineNames: ["x", "y"]), breakSymmetry: true),
        ProblemKind.Flexible => new FlexibleModel(
            FlexibleProblem.FromRows([("a", [("x", 1.125m), ("y", 2)]), ("b", [("y", 3)])]).WithTerms(Terms)),
        ProblemKind.Project => new ProjectModel(new([new(2, [1], [1]), new(3, [2], [])], [2], ["dig", "pour"])),
        ProblemKind.SingleMachine => new SingleMachineModel(
            new([new("a", 1.5m, 1, 4, 2), new("b", 2)]), ["tardiness", "makespan"], SingleMachineFormulation.Positions),
        ProblemKind.Deadlines => new DeadlinesModel(new([new("a", 2, 2, 20), new("b", 2, 3, 20.5m)])),
        ProblemKind.Batching => new BatchingModel(
            new([new("a", "red", 2.5m, 9), new("b", "blue", 1) { After = ["a"] }]), ["batches"]),
        ProblemKind.Capacity => new CapacityModel(
            new([new("a", 2, 2), new("b", 2, 3)], [new(0, 1), new(2, 2)]),
            null,
            CapacityFormulation.TimeIndexed,
            useDueTimesRule: true),
        ProblemKind.Qualification => new QualificationModel(
            new(2, [new(3, 9, 1, [0, 1]), new(2, 7, 1, [1])], [0, 1, 0]),
            ["losses", "flow"],
            new() { Rules = FlowTimeRules.JobCount }),
        _ => Replanned(),
    };

    static PlantModel Replanned()
    {
        var paris = new ReadOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Paris") };
        var plant = (PlantProblem)ProblemReader.ReadFile(Workspace.Example("factory.xlsx"), paris).Problem;
        var plan = new PlantModel(plant).Solve(new() { Workers = 1, SolutionLimit = 1 });
        var replanned = plant.Replan(plan, decimal.Round(plan.Tasks.Average(task => task.Start).Value), 0.5m, 3);
        Assert.Contains(replanned.Tasks, task => task.Start is not null);
        return new(replanned);
    }
}
