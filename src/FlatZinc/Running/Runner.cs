using System.Diagnostics;
using System.Globalization;
using CpEngine.FlatZinc.Syntax;
using CpEngine.FlatZinc.Translation;

namespace CpEngine.FlatZinc;

/// <summary>Solves a FlatZinc file, and writes the solutions, status markers and statistics that the specification asks for.</summary>
/// <param name="options">The flags.</param>
/// <param name="output">Where all of that goes.</param>
/// <param name="warn">Hears of annotations that have no effect, and of proofs that rest on an assumed range.</param>
internal sealed class Runner(RunOptions options, TextWriter output, Action<string> warn)
{
    const string Complete = "==========", Unsatisfiable = "=====UNSATISFIABLE=====", Unknown = "=====UNKNOWN=====";

    readonly Stopwatch clock = Stopwatch.StartNew();
    readonly List<(string Name, object? Value)> statistics = [];

    /// <exception cref="FlatZincException">The file is refused.</exception>
    public static TranslatedModel Read(string text)
    {
        var translated = new TranslatedModel(Parser.Parse(text));
        if (translated.Variables.Assumed is null)
        {
            translated.Document.Release();
        }

        return translated;
    }

    /// <param name="translated">The model, or null if the run was stopped before it was built.</param>
    /// <param name="cancellation">Stops the search.</param>
    public void Run(TranslatedModel? translated, CancellationToken cancellation = default)
    {
        var marker = translated is null ? Unknown : Solve(translated, cancellation);
        output.Write(marker is null ? "" : marker + "\n");
        if (options.Statistics)
        {
            foreach (var (name, value) in statistics.Where(statistic => statistic.Value is not null))
            {
                output.Write(string.Create(CultureInfo.InvariantCulture, $"%%%mzn-stat: {name}={value:0.######}\n"));
            }

            output.Write("%%%mzn-stat-end\n");
        }

        output.Flush();
    }

    TimeSpan? TimeLeft() => options.TimeLimit - clock.Elapsed is { } left ? TimeSpan.FromTicks(Math.Max(0, left.Ticks)) : null;

    /// <summary>Prints the solutions, and returns the marker that follows them, if any does.</summary>
    string? Solve(TranslatedModel translated, CancellationToken cancellation)
    {
        var (document, annotations) = (translated.Document, translated.Annotations);
        foreach (var name in options.FreeSearch ? [] : annotations.Ignored)
        {
            warn($"the search annotation '{name}' is not supported, and is ignored");
        }

        var printer = new SolutionPrinter(translated, output);
        var solveOptions = new SolveOptions
        {
            Search = options.FreeSearch ? null : annotations.Search,
            Suggestion = options.FreeSearch ? annotations.Search : null,
            Start = annotations.WarmStart,
            Workers = options.Workers,
            Seed = options.Seed,
            SolutionLimit = options.SolutionLimit,
            TimeLimit = TimeLeft(),
        };
        var began = clock.Elapsed;
        statistics.AddRange([("initTime", began.TotalSeconds), ("variables", document.Variables.Count)]);
        var enumerates = document.Solve.Goal == Goal.Satisfy && (options.SolutionLimit is { } limit ? limit > 1 : options.AllSolutions);
        var isComplete = enumerates
            ? Enumerate(translated, solveOptions, printer, cancellation)
            : FindBest(translated, solveOptions, printer, cancellation);
        statistics.Add(("solveTime", (clock.Elapsed - began).TotalSeconds));
        return printer.Count > 0 ? (isComplete ? Complete : null) : isComplete ? Unsatisfiable : Unknown;
    }

    bool Enumerate(TranslatedModel translated, SolveOptions solveOptions, SolutionPrinter printer, CancellationToken cancellation)
    {
        IntVar[] all = [.. translated.Variables.Roots];
        var unseen = all.Except(printer.Shown).Any() ? new UnseenOutput([.. printer.Shown], all) : null;
        var solutions = translated.Model.EnumerateSolutions(
            solveOptions with { Assumptions = unseen is null ? [] : [unseen] }, cancellation);
        foreach (var solution in solutions)
        {
            unseen?.Note(solution);
            printer.Print(solution);
        }

        statistics.Add(("nSolutions", printer.Count));
        return solutions.StopReason == StopReason.Completed
            && Holds(translated.Variables.Assumed?.Doubt(null, printer.Largest));
    }

    bool FindBest(TranslatedModel translated, SolveOptions solveOptions, SolutionPrinter printer, CancellationToken cancellation)
    {
        var optimizes = translated.Document.Solve.Goal != Goal.Satisfy;
        var printsEach = optimizes && (options.AllSolutions || options.IntermediateSolutions || options.SolutionLimit is not null);
        var result = translated.Model.Solve(solveOptions with { Progress = printsEach ? printer : null }, cancellation);
        if (printer.Count == 0 && result.Best is { } best)
        {
            printer.Print(best);
        }

        var (effort, objective) = (result.Statistics, optimizes && result.Status != SolveStatus.Infeasible ? result.Objectives[0] : null);
        var isComplete = result.Status == SolveStatus.Infeasible || (optimizes && result.Status == SolveStatus.Optimal);
        var doubt = isComplete || options.Statistics ? translated.Variables.Assumed?.Doubt(objective?.Value, 0) : null;
        statistics.AddRange(
        [
            ("nSolutions", effort.Solutions), ("objective", objective?.Value),
            ("objectiveBound", doubt is null ? objective?.Bound : null),
            ("nodes", effort.Decisions), ("failures", effort.Conflicts), ("propagations", effort.Propagations),
        ]);
        return isComplete && Holds(doubt);
    }

    /// <summary>A search that is complete only within an assumed range has proved nothing.</summary>
    bool Holds(string? doubt)
    {
        if (doubt is not null)
        {
            warn($"{doubt}. Beyond that there may be other or better solutions, so nothing is proved");
        }

        return doubt is null;
    }
}
