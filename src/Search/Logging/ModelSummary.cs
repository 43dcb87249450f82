using System.Globalization;
using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine;

/// <summary>How large a model is, and what structure the automatic search finds in it.</summary>
public sealed class ModelSummary
{
    readonly string text;

    internal ModelSummary(ModelSnapshot model)
    {
        VariableCount = model.Variables.Length;
        IntervalCount = model.Intervals.Length;
        ConstraintCount = model.Constraints.Count(added => !added.IsDefinition);
        var structure = model.ReadStructure(new StopSignal());
        string?[] lines =
        [
            Line("size", [
                Count(VariableCount, "variable") ?? "no variables",
                Count(IntervalCount, "interval", Some(model.Intervals.Count(task => task.IsOptional), "optional")),
                Count(ConstraintCount, "constraint"),
                Count(model.Objectives.Length, "objective"),
            ]),
            Line("resources", Resources(structure)),
            Line("tasks", Tasks(structure)),
            Line("rules", [
                Count(structure.Linear.Differences.Count + structure.Linear.Equalities.Count, "difference"),
                Count(structure.Linear.Sums.Count, "sum"),
                Count(structure.Clauses.Count, "clause"),
            ]),
            Line("left to propagation", structure.Residue.CountBy(rule => rule.GetType().Name)
                .Select(kind => Some(kind.Value, kind.Key))),
        ];
        text = string.Join(Environment.NewLine, lines.OfType<string>());
    }

    /// <summary>The number of variables, those of intervals included.</summary>
    public int VariableCount { get; }

    /// <summary>The number of intervals.</summary>
    public int IntervalCount { get; }

    /// <summary>The number of constraints that were added.</summary>
    public int ConstraintCount { get; }

    /// <summary>The size and the structure, in a few lines. It is for people, and its form may change.</summary>
    public override string ToString() => text;

    static string?[] Resources(ModelStructure structure)
    {
        var kinds =
            structure.Resources.Where(resource => resource.Tasks.Length > 0).ToLookup(resource => resource.IsMachine);
        return
        [
            Count(
                kinds[true].Count(),
                "machine",
                Largest(kinds[true]),
                Some(kinds[true].Count(machine => machine.Setups is not null), "with setups"),
                Some(structure.SetupWorks.Count, "whose setups are work"),
                Some(kinds[true].Count(machine => machine.Source is null), "written pair by pair")),
            Count(kinds[false].Count(), "cumulative", Largest(kinds[false])),
            Some(structure.PausingResources.Count(), "freed in pauses (a cumulative for each calendar)"),
            Count(structure.Stocks.Count, "reservoir"),
            Count(structure.Batches.Count(), "oven"),
            Count(structure.SameOrders.Count, "shared order"),
            Count(structure.SetupCosts.Count, "setup cost"),
        ];

        static string? Largest(IEnumerable<ResourceFact> resources) =>
            $"up to {Count(resources.Select(resource => resource.Tasks.Length).DefaultIfEmpty().Max(), "task")}";
    }

    static string?[] Tasks(ModelStructure structure) =>
    [
        Count(
            structure.Choices.Count,
            "alternative",
            Count(structure.Choices.Sum(choice => choice.Options.Length), "option")),
        Count(structure.Spans.Count, "span"),
        Some(structure.Calendars.DistinctBy(rule => rule.Task).Count(), "under a calendar"),
        Some(structure.Speeds.Count(), "at a varying speed"),
    ];

    static string? Line(string heading, IEnumerable<string?> parts) =>
        parts.OfType<string>().ToArray() is [_, ..] given ? $"{heading}: {string.Join(", ", given)}" : null;

    static string? Some(int count, string what) =>
        count == 0 ? null : string.Create(CultureInfo.InvariantCulture, $"{count:N0} {what}");

    static string? Count(int count, string noun, params string?[] details) =>
        Some(count, (count == 1 ? noun : noun + "s")
            + (details.OfType<string>().ToArray() is [_, ..] given ? $" ({string.Join("; ", given)})" : ""));
}
