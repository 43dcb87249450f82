using System.CommandLine;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary>
/// A model from a <c>.cpm</c> file. Its intervals are the tasks of a schedule, in the engine's units.
/// </summary>
internal sealed class SavedModel(ModelFile file)
{
    /// <summary>Stands where a ready-made model has its name.</summary>
    public const string Name = "saved";

    public ModelFile File => file;

    public static SavedModel Load(string path)
    {
        using var stream = ProblemInput.Open(path);
        try
        {
            return new(ModelFile.Load(stream, ToolCodecs.All));
        }
        catch (InvalidDataException error)
        {
            throw UsageException.From(error.InnerException ?? error, $"{path}: {error.Message}");
        }
    }

    /// <summary>Refuses the options that say how to read a problem or to model it.</summary>
    public static void Refuse(ParseResult arguments, IEnumerable<Option> options)
    {
        if (options.FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false }) is { } unused)
        {
            throw new UsageException($"A saved model has no use for {unused.Name}.");
        }
    }

    /// <summary>The options with the file's start and assumptions.</summary>
    public SolveOptions Configure(SolveOptions options) =>
        options with { Start = file.Start, Assumptions = file.Assumptions };

    public Schedule ToSchedule(SolveResult result) =>
        Schedule.From(result, file.Model.Intervals) with { ModelName = Name };

    public ScheduleConflict? FindConflict(SolveOptions options, CancellationToken cancellation) =>
        file.Model.FindConflict(options with { Assumptions = file.Assumptions }, cancellation) is { } conflict
            ? new([.. conflict.Members.Select(member => member.Description)], conflict.IsMinimal)
            : null;

    /// <summary>The values of the variables that are not part of an interval.</summary>
    public (string Name, long Value)[] ValuesIn(Solution? solution) =>
        solution is null ? [] : [.. file.Model.Variables.Select(variable => (variable.ToString(), solution[variable]))];
}
