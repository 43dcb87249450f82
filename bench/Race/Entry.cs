using System.Reflection;
using CpEngine.Models;

namespace CpEngine.Race;

/// <summary>
/// A model to race: a ready-made one, whose values are shown in its problem's units, or a user's own.
/// </summary>
internal sealed record Entry(Model Model, SchedulingModel? ReadyMade = null)
{
    public static Entry Of(SchedulingModel readyMade) => new(readyMade.Model, readyMade);

    /// <summary>The name and the builder of each public static method of a library that returns a model.</summary>
    /// <exception cref="NotSupportedException">It has none.</exception>
    public static IEnumerable<(string Name, Func<Entry> Build)> In(string library)
    {
        var methods = Assembly.LoadFrom(library).GetExportedTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .Where(
                method => method.ReturnType == typeof(Model) && method.GetParameters() is [] && !method.IsGenericMethod)
            .ToList();
        return methods.Count > 0
            ? methods.Select(method => (method.Name, (Func<Entry>)(() => new(method.CreateDelegate<Func<Model>>()()))))
            : throw new NotSupportedException(
                "It has no public static method without parameters that returns a Model.");
    }

    public decimal[] ValuesOf(Solution solution) => ReadyMade is null
        ? [.. Model.Objectives.Select(objective => (decimal)solution[objective.Expression])]
        : [.. ReadyMade.ToSchedule(solution).Objectives.Select(objective => objective.Value).OfType<decimal>()];

    /// <summary>A bound on the first objective, in the units of its values.</summary>
    public decimal? Shown(long bound) =>
        ReadyMade is null ? bound : ReadyMade.Definitions()[0].Report(null, bound).Bound;
}
