using System.Collections.Immutable;

namespace CpEngine.Models;

/// <summary>An objective that a ready-made model offers.</summary>
/// <param name="Name">What users call it.</param>
/// <param name="Build">Makes its expression, and adds what that needs to the model. Called only if the objective is chosen.</param>
/// <param name="Score">Its value for a valid schedule in engine units, worked out from the problem alone; null if it cannot be.</param>
internal sealed record ObjectiveDefinition(string Name, Func<Expr> Build, Func<Placement[], long>? Score)
{
    /// <summary>Converts its values to the user's units.</summary>
    public DecimalScale Scale { get; init; }

    public bool IsTime { get; init; }

    public bool IsMaximized { get; init; }

    /// <summary>The last of <paramref name="ends"/>, or 0 if there are none.</summary>
    public static ObjectiveDefinition Makespan(SchedulingProblem problem, IEnumerable<Expr> ends) =>
        new("makespan", () => ends.ToArray() is { Length: > 0 } all ? Expr.Max(all) : 0, Placement.Makespan)
        {
            Scale = problem.Scale,
            IsTime = true,
        };

    /// <summary>An objective of the user's own, whose values are reported as the engine gives them.</summary>
    public static ObjectiveDefinition Foreign(Objective objective) =>
        new(objective.Expression.ToString(), () => objective.Expression, Score: null) { IsMaximized = objective.IsMaximized };

    public static ImmutableArray<ObjectiveValue> Report(ObjectiveDefinition[] definitions, IReadOnlyList<ObjectiveResult> results)
    {
        var values = new ObjectiveValue[results.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = definitions[i].Report(results[i].Value, results[i].Bound);
        }

        return [.. values];
    }

    public ObjectiveValue Report(long? value, long? bound) => new(Name, ToUser(value), ToUser(bound)) { IsTime = IsTime };

    decimal? ToUser(long? value) => value is { } known ? Scale.ToDecimal(known) : null;
}
