using System.CommandLine;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>The options that choose a model and shape it. Each model in <see cref="ModelRegistry"/> reads its own.</summary>
internal sealed class ModelOptions
{
    readonly TextOption model = new("--model", "name", $"Needed if the file fits several: {string.Join(", ", Names)}.", "-m");
    readonly TextOption objective = new("--objective", "names", "What to optimise, in priority order: tardiness,makespan.");
    readonly Option[] specific;

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public ModelOptions(Command command)
    {
        specific = [Formulation, Search, Rules, Weighted];
        command.Add(model);
        command.Add(objective);
        Array.ForEach(specific, command.Add);
        Replanning = new ReplanOptions(command);
    }

    public ReplanOptions Replanning { get; }

    public TextOption Formulation { get; } = new(
        "--formulation", "name", "single: disjunctive or positions. capacity: cumulative or time-indexed.");

    public TextOption Search { get; } = new("--search", "name", "single, qualification: automatic or documented.");

    public TextOption Rules { get; } = new("--rules", "list", "qualification: the flow-time rules to use, such as 2,3, all or none.");

    public Option<bool> Weighted { get; } = new("--weighted") { Description = "qualification: optimise one weighted sum instead." };

    /// <summary>In the order of <see cref="ProblemKind"/>.</summary>
    static string[] Names =>
    [
        "jobshop", "openshop", "flexible", "project", "single", "deadlines", "batching", "capacity", "qualification",
        "plant",
    ];

    public static ProblemKind? KindNamed(string name) => Array.IndexOf(Names, name) is >= 0 and var index ? (ProblemKind)index : null;

    public static string NameOf(ProblemKind? kind) => kind is { } known ? Names[(int)known] : "";

    /// <summary>The model that the user asked for, by name or by replanning, if any.</summary>
    public ProblemKind? Kind(ParseResult arguments)
    {
        var isPlant = Replanning.Read(arguments);
        return (ProblemKind?)model.Choice(arguments, Names) ?? (isPlant ? ProblemKind.Plant : null);
    }

    /// <summary>Builds the problem's model, and refuses any option that it has no use for.</summary>
    public SchedulingModel Build(ProblemFile file, ParseResult arguments, DateOrder? dateOrder)
    {
        Memory.RequireRoomForTasks(file.Problem.TaskCount);
        var objectives = (objective.Text(arguments) ?? file.Objective)?.ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries);
        var request = new ModelRequest(this, arguments, objectives);
        SchedulingModel built;
        try
        {
            built = ModelRegistry.Build(Replanning.Apply(file, arguments, dateOrder), request);
        }
        catch (Exception error) when (error is ArgumentException or OverflowException or NotSupportedException)
        {
            throw UsageException.From(error);
        }

        return Array.Find(specific, option => arguments.GetResult(option) is { Implicit: false } && !request.HasRead(option)) is { } unused
            ? throw new UsageException($"The {built.Name} model has no use for {unused.Name}.")
            : built;
    }
}
