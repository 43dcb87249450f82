using System.CommandLine;

namespace CpEngine.Cli;

/// <summary>What the command line asks of a model. It notes which options are read, so that giving any other is an error.</summary>
internal sealed class ModelRequest(ModelOptions options, ParseResult arguments, string[]? objectives)
{
    readonly List<Option> read = [];

    /// <summary>The names in <c>--objective</c>, or null for the model's default.</summary>
    public string[]? Objectives => objectives;

    /// <summary>The text of <c>--rules</c>, if it is given.</summary>
    public string? Rules => Read(options.Rules).Text(arguments);

    /// <summary>Whether <c>--weighted</c> is given.</summary>
    public bool IsWeighted => arguments.GetValue(Read(options.Weighted));

    /// <summary>The position of <c>--formulation</c> among a model's names for it. The first is the default.</summary>
    public int Formulation(params string[] names) => Read(options.Formulation).Choice(arguments, names) ?? 0;

    /// <summary>The position of <c>--search</c> among a model's names for it. The first is the default.</summary>
    public int Search(params string[] names) => Read(options.Search).Choice(arguments, names) ?? 0;

    public bool HasRead(Option option) => read.Contains(option);

    T Read<T>(T option)
        where T : Option
    {
        read.Add(option);
        return option;
    }
}
