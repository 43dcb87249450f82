using System.CommandLine;
using System.Diagnostics;
using CpEngine.Formats;
using CpEngine.Models;

namespace CpEngine.Cli;

/// <summary><c>cpengine solve</c>: from a problem's file to its best schedule.</summary>
internal sealed class SolveCommand : ToolCommand
{
    /// <summary>Of the faults of a start, this many are shown.</summary>
    const int MostStartFaults = 5;

    readonly Terminal terminal;
    readonly long began;
    readonly ModelOptions modelOptions;
    readonly SearchOptions searchOptions;
    readonly SolveReport report;
    readonly RemoteSolve remote;
    readonly ProblemInput input;
    readonly ModelOutput modelOutput;

    /// <summary>The options that say how to read a problem and to model it.</summary>
    readonly List<Option> forProblems;

    readonly TextOption start = new("--start", "result", "Resume from a schedule saved as JSON.");

    public SolveCommand(Terminal terminal, long began)
        : base(
            "solve",
            "Find the best schedule for a problem.",
            "cpengine solve examples/fifty-jobs.csv --output plan.html",
            "cpengine solve examples/factory.xlsx --output plan.xlsx --output plan.json",
            "cpengine solve changed.xlsx --replan plan.json --now \"2027-03-02 09:00\" --output new.json",
            "cpengine solve shop.txt --time-limit 60 --output plan.json",
            "cpengine solve shop.txt --start plan.json --time-limit 600 --output plan.json",
            "cpengine solve shop.txt --save-model shop.cpm --time-limit 0",
            "cpengine solve shop.cpm",
            "cpengine solve shop.txt --cluster 127.0.0.1:30000")
    {
        (this.terminal, this.began) = (terminal, began);
        modelOptions = new ModelOptions(this);
        forProblems = [.. Options, start];
        report = new SolveReport(this, terminal);
        modelOutput = new ModelOutput(this, terminal);
        Add(start);
        searchOptions = new SearchOptions(this);
        var others = Options.Count;
        input = new ProblemInput(this, terminal) { Replanning = modelOptions.Replanning };
        forProblems.AddRange(Options.Skip(others));
        remote = new RemoteSolve(this, terminal, report);
    }

    protected override int Run(ParseResult arguments)
    {
        var isRemote = remote.IsWanted(arguments);
        var options = searchOptions.Read(arguments, isRemote);
        report.EnsureWritable(arguments, input.PathOf(arguments));
        var savesModel = modelOutput.IsWanted(arguments);
        if (ModelOutput.IsModelFile(input.PathOf(arguments)))
        {
            return RunSavedModel(arguments, options, savesModel, isRemote);
        }

        var saved = start.Text(arguments) is { } path ? new SavedSchedule(path) : null;
        var kind = modelOptions.Kind(arguments) ?? saved?.Kind;

        // Never disposed: a signal may still be on its way when the search ends.
        var interrupted = new CancellationTokenSource();
        using var interrupts = terminal.OnInterrupt(interrupted.Cancel);

        // A start is never lost to the clock, and a limit of 0 asks for all but the search.
        var limit = saved is null && options.TimeLimit > TimeSpan.Zero ? options.TimeLimit : null;
        var preparation = new Preparation(began, limit, interrupted.Token);
        var file = input.Read(arguments, kind, preparation);
        var model = file is null
            ? null
            : preparation.Run(() => modelOptions.Build(file, arguments, input.DateOrderOf(arguments)));
        var times = file?.Times ?? TimeNotation.Numbers;
        var shown = new Presentation(
            new() { Title = input.TitleOf(arguments), Times = times },
            [saved?.Path, modelOptions.Replanning.LastPlan?.Path]);
        if (model is null)
        {
            if (savesModel)
            {
                modelOutput.Save(arguments, model: null);
            }

            var name = ModelOptions.NameOf(file?.Problem.Kind ?? kind);
            return report.Write(arguments, Unsolved(name, preparation.Stop, file is null ? "read" : "modelled"), shown);
        }

        if (modelOptions.Replanning.Remark is { } remark)
        {
            terminal.Note(remark);
        }

        options = saved is null ? options : options with { Start = Resume(model, saved, times) };
        if (savesModel)
        {
            var hasOwnSearch = model is SingleMachineModel { UsesDocumentedSearch: true };
            modelOutput.Save(arguments, model.ToModelFile(options), hasOwnSearch);
        }

        if (isRemote)
        {
            return remote.Run(arguments, model, options, shown, interrupted.Token);
        }

        Schedule found;
        using (var view = report.Watch(arguments, times, began, options.TimeLimit))
        {
            var left = WithTimeLeft(options) with { Progress = new LargeHeapCollector(listener: null) };
            using var writing =
                new WritingTime(left, model.Problem.TaskCount, report.Copies(arguments), interrupted.Token);
            found = writing.Explain(model.Solve(writing.Options, view, writing.Token));
        }

        return report.Write(arguments, model, found, shown with { Search = WithTimeLeft(options) }, interrupted.Token);
    }

    int RunSavedModel(ParseResult arguments, SolveOptions options, bool savesModel, bool isRemote)
    {
        SavedModel.Refuse(arguments, forProblems);
        var (path, interrupted) = (input.PathOf(arguments)!, new CancellationTokenSource());
        using var interrupts = terminal.OnInterrupt(interrupted.Cancel);
        var preparation =
            new Preparation(began, options.TimeLimit > TimeSpan.Zero ? options.TimeLimit : null, interrupted.Token);
        var model = preparation.Run(() => SavedModel.Load(path));
        if (savesModel)
        {
            modelOutput.Save(arguments, model?.File);
        }

        if (model?.File.OmittedHeuristics is [_, ..] omitted)
        {
            terminal.Warn(
                $"{path} was saved without these heuristics, so the run may differ: {string.Join(", ", omitted)}.");
        }

        var shown = new Presentation(new() { Title = input.TitleOf(arguments) }, Earlier: []);
        if (model is null)
        {
            return report.Write(arguments, Unsolved(SavedModel.Name, preparation.Stop, "read"), shown);
        }

        options = model.Configure(options);
        if (isRemote)
        {
            return remote.Run(arguments, model, options, shown, interrupted.Token);
        }

        SolveResult result;
        using (var view = report.Watch(arguments, TimeNotation.Numbers, began, options.TimeLimit))
        {
            var left = WithTimeLeft(options) with { Progress = new LargeHeapCollector(view) };
            result = model.File.Model.Solve(left, interrupted.Token);
        }

        return report.Write(arguments, model, result, shown with { Search = WithTimeLeft(options) }, interrupted.Token);
    }

    Schedule Unsolved(string modelName, StopReason reason, string phase)
    {
        terminal.Note($"The search never began: the problem was still being {phase}.");
        return new() { ModelName = modelName, Status = SolveStatus.Unknown, StopReason = reason };
    }

    SolveOptions WithTimeLeft(SolveOptions options) => options.TimeLimit - Stopwatch.GetElapsedTime(began) is { } left
        ? options with { TimeLimit = left > TimeSpan.Zero ? left : TimeSpan.Zero }
        : options;

    Assignment Resume(SchedulingModel model, SavedSchedule saved, TimeNotation times)
    {
        var tasks = SavedSchedule.Placements(saved.In(times));
        if (model.Check(tasks, times.FormatTime) is { Count: > 0 } faults)
        {
            terminal.Warn($"{saved.Path} is not a valid schedule for this problem, so it only guides the search:");
            foreach (var fault in faults.Take(MostStartFaults))
            {
                terminal.Note($"  {fault}");
            }

            if (faults.Count > MostStartFaults)
            {
                terminal.Note($"  … and {faults.Count - MostStartFaults} more");
            }
        }

        return model.ToAssignment(tasks);
    }
}
