using System.Text.Json;
using System.Text.Json.Serialization;
using CpEngine.Models;
using CpEngine.Models.Plants;

namespace CpEngine.Cluster.Travel;

/// <summary>
/// The arguments that a ready-made model was built from, so that a client who has only a job's id can turn its solution
/// into a schedule. They are stored, so rename none.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "Model")]
[JsonDerivedType(typeof(JobShop), "jobshop")]
[JsonDerivedType(typeof(OpenShop), "openshop")]
[JsonDerivedType(typeof(Flexible), "flexible")]
[JsonDerivedType(typeof(Project), "project")]
[JsonDerivedType(typeof(SingleMachine), "single")]
[JsonDerivedType(typeof(Deadlines), "deadlines")]
[JsonDerivedType(typeof(Batching), "batching")]
[JsonDerivedType(typeof(Capacity), "capacity")]
[JsonDerivedType(typeof(Qualification), "qualification")]
[JsonDerivedType(typeof(Plant), "plant")]
internal abstract record Recipe
{
    public string[] Objectives { get; init; } = [];

    public static string Write(SchedulingModel model) =>
        JsonSerializer.Serialize(Of(model) with { Objectives = [.. model.Chosen] }, RecipeJson.Options);

    public static SchedulingModel Build(string json) =>
        JsonSerializer.Deserialize<Recipe>(json, RecipeJson.Options)!.Build();

    protected abstract SchedulingModel Build();

    static Recipe Of(SchedulingModel model) => (model, model.Problem) switch
    {
        (_, JobShopProblem shop) => new JobShop(
            [.. shop.Jobs.Select(route => route.ToArray())],
            Names(shop.Jobs.Length, shop.JobName),
            Names(shop.MachineCount, shop.MachineName),
            shop.Scale.Decimals,
            shop.ScaledTerms?.Given.ToArray()),
        (OpenShopModel open, OpenShopProblem shop) => new OpenShop(
            [.. shop.Durations.Select(row => row.ToArray())],
            Names(shop.JobCount, shop.JobName),
            Names(shop.MachineCount, shop.MachineName),
            open.BreaksSymmetry),
        (_, FlexibleProblem shop) => new Flexible(
            [.. shop.Jobs.Select(route => route.Select(step => step.ToArray()).ToArray())],
            Names(shop.Jobs.Length, shop.JobName),
            Names(shop.MachineCount, shop.MachineName),
            shop.Scale.Decimals,
            shop.ScaledTerms?.Given.ToArray()),
        (_, ProjectProblem project) =>
            new Project(
                [.. project.Activities], [.. project.Capacities], Names(project.TaskCount, project.ActivityName)),
        (SingleMachineModel single, SingleMachineProblem jobs) =>
            new SingleMachine([.. jobs.Jobs], single.Formulation, single.UsesDocumentedSearch),
        (_, DeadlinesProblem jobs) => new Deadlines([.. jobs.Jobs]),
        (_, BatchingProblem jobs) => new Batching([.. jobs.Jobs]),
        (CapacityModel capacity, CapacityProblem jobs) =>
            new Capacity([.. jobs.Jobs], [.. jobs.Steps], capacity.Formulation, capacity.UsesDueTimesRule),
        (QualificationModel own, QualificationProblem plant) =>
            new Qualification(plant.MachineCount, [.. plant.Families], [.. plant.FamilyOf], own.Options),
        (_, PlantProblem plant) => new Plant(
            [.. plant.Resources],
            [.. plant.Jobs],
            [.. plant.Tasks],
            [.. plant.Links],
            plant.Objective,
            [.. plant.SameOrder.Select(line => line.ToArray())],
            plant.Clock,
            plant.Now,
            plant.Data.LastPlan is { } last
                ? new([.. last.Schedule.Tasks], [.. last.Schedule.Setups], last.MoveCost, last.SwitchCost)
                : null),
        _ => throw new NotSupportedException($"The {model.Name} model cannot travel to a cluster."),
    };

    static string[] Names(int count, Func<int, string> name) => [.. Enumerable.Range(0, count).Select(name)];

    sealed record JobShop(Operation[][] Jobs, string[] JobNames, string[] MachineNames, int Decimals, JobTerms[]? Terms)
        : Recipe
    {
        protected override SchedulingModel Build()
        {
            var shop = new JobShopProblem(Jobs, JobNames, MachineNames, new(Decimals));
            return new JobShopModel(Terms is null ? shop : shop.WithTerms(Terms), Objectives);
        }
    }

    sealed record OpenShop(long[][] Durations, string[] JobNames, string[] MachineNames, bool BreaksSymmetry) : Recipe
    {
        protected override SchedulingModel Build() =>
            new OpenShopModel(new(Durations, JobNames, MachineNames), Objectives, BreaksSymmetry);
    }

    sealed record Flexible(
        Operation[][][] Jobs, string[] JobNames, string[] MachineNames, int Decimals, JobTerms[]? Terms)
        : Recipe
    {
        protected override SchedulingModel Build()
        {
            var shop = new FlexibleProblem(Jobs, JobNames, MachineNames).InScale(new(Decimals));
            return new FlexibleModel(Terms is null ? shop : shop.WithTerms(Terms), Objectives);
        }
    }

    sealed record Project(ProjectActivity[] Activities, long[] Capacities, string[] ActivityNames) : Recipe
    {
        protected override SchedulingModel Build() =>
            new ProjectModel(new(Activities, Capacities, ActivityNames), Objectives);
    }

    sealed record SingleMachine(
        SingleMachineJob[] Jobs, SingleMachineFormulation Formulation, bool UsesDocumentedSearch)
        : Recipe
    {
        protected override SchedulingModel Build() =>
            new SingleMachineModel(new(Jobs), Objectives, Formulation) { UsesDocumentedSearch = UsesDocumentedSearch };
    }

    sealed record Deadlines(DeadlineJob[] Jobs) : Recipe
    {
        protected override SchedulingModel Build() => new DeadlinesModel(new(Jobs), Objectives);
    }

    sealed record Batching(BatchingJob[] Jobs) : Recipe
    {
        protected override SchedulingModel Build() => new BatchingModel(new(Jobs), Objectives);
    }

    sealed record Capacity(
        CapacityJob[] Jobs, CapacityStep[] Steps, CapacityFormulation Formulation, bool UsesDueTimesRule)
        : Recipe
    {
        protected override SchedulingModel Build() =>
            new CapacityModel(new(Jobs, Steps), Objectives, Formulation, UsesDueTimesRule);
    }

    sealed record Qualification(
        int Machines, JobFamily[] Families, int[] FamilyOf, QualificationOptions Options) : Recipe
    {
        protected override SchedulingModel Build() =>
            new QualificationModel(new(Machines, Families, FamilyOf), Objectives, Options);
    }

    sealed record Plant(
        PlantResource[] Resources,
        PlantJob[] Jobs,
        PlantTask[] Tasks,
        PlantLink[] Links,
        PlantObjective Weights,
        string[][] SameOrder,
        TimeScale? Clock,
        PlantTime? Now,
        PlanInForce? Last) : Recipe
    {
        protected override SchedulingModel Build() =>
            new PlantModel(
                new(Resources, Jobs, Tasks, Links, Weights, SameOrder, Clock, Now, Last?.ToPlan()), Objectives);
    }

    sealed record PlanInForce(ScheduledTask[] Tasks, ScheduledSetup[] Setups, decimal MoveCost, decimal SwitchCost)
    {
        public LastPlan ToPlan() => new(new() { Tasks = [.. Tasks], Setups = [.. Setups] }, MoveCost, SwitchCost);
    }
}
