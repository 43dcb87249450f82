using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>The models as messages and the tool's <c>--model</c> call them.</summary>
internal static class ModelNames
{
    public static string Of(ProblemKind kind) => kind == ProblemKind.SingleMachine ? "single" : kind.ToString().ToLowerInvariant();

    public static string Choice(IEnumerable<ProblemKind> candidates) =>
        $"Choose one with {string.Join(" or ", candidates.Select(kind => "--model " + Of(kind)))}.";
}
