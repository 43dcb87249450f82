using System.Collections.Immutable;

namespace CpEngine.Models.Plants;

/// <summary>The part of a plant that is being read, so that a refusal can name it and say where it stands.</summary>
/// <param name="Noun">What it is, as the start of a sentence.</param>
/// <param name="Name">Its name, if it has one.</param>
/// <param name="List">The argument that lists it.</param>
/// <param name="Index">Its position there.</param>
internal readonly record struct Owner(string Noun, string? Name = null, string? List = null, int? Index = null)
{
    /// <param name="fault">The rest of the sentence, such as "has no mode".</param>
    public InvalidProblemException Refuse(string fault) =>
        new(Name is null ? $"{Noun} {fault}." : $"{Noun} '{Name}' {fault}.", Index, List);

    /// <summary>The value, which must be from 0 to 10^15.</summary>
    public decimal Amount(decimal value, string field) => value switch
    {
        < 0 => throw Refuse($"has a negative {field}, {ScheduleChecker.Number(value)}"),
        > DecimalScale.MaxMagnitude => throw Refuse($"has a {field} above 10^15, {ScheduleChecker.Number(value)}"),
        _ => value,
    };

    /// <summary>An amount in the engine's units.</summary>
    public long Amount(decimal value, DecimalScale scale, string field) =>
        scale.TryToInteger(Amount(value, field), out var scaled) ? scaled
        : throw Refuse($"has a {field} of {ScheduleChecker.Number(value)}, which "
            + (scale.Decimals == 0 ? "is not a whole number" : "needs more than 15 digits"));
}

/// <summary>Lets users leave a list at its default.</summary>
internal static class ListExtensions
{
    public static ImmutableArray<T> OrEmpty<T>(this ImmutableArray<T> list) => list.IsDefault ? [] : list;
}
