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

    /// <summary>More late orders than this would keep the user waiting for reasons that were not asked for.</summary>
    const int MostExplained = 200;

    /// <summary>The answer is known by then, so its reason may keep the user waiting only this long.</summary>
    static readonly TimeSpan MostTimeToExplain = TimeSpan.FromSeconds(10);

    readonly Terminal terminal;
    readonly long began;
    readonly ModelOptions modelOptions;
    readonly SearchOptions searchOptions;
    readonly ResultOutput output;
    readonly ProblemInput input;
    readonly ModelOutput modelOutput;

    /// <summary>The options that say how to read a problem and to model it.</summary>
    readonly List<Option> forProblems;

    readonly TextOption start = new("--start", "result", "Resume from a schedule saved as JSON.");
    readonly Option<bool> stats = new("--stats") { Description = "Print what each strategy and propagator cost." };
    readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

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
            "cpengine solve shop.cpm")
    {
        (this.terminal, this.began) = (terminal, began);
        modelOptions = new ModelOptions(this);
        forProblems = [.. Options, start];
        output = new ResultOutput(this, terminal);
        modelOutput = new ModelOutput(this, terminal);
        Array.ForEach<Option>([start, stats, quiet], Add);
        searchOptions = new SearchOptions(this);
        var others = Options.Count;
        input = new ProblemInput(this, terminal) { Replanning = modelOptions.Replanning };
        forProblems.AddRange(Options.Skip(others));
    }

    protected override int Run(ParseResult arguments)
    {
        var options = searchOptions.Read(arguments);
        output.EnsureWritable(arguments, input.PathOf(arguments));
        var savesModel = modelOutput.IsWanted(arguments);
        if (ModelOutput.IsModelFile(input.PathOf(arguments)))
        {
            return RunSavedModel(arguments, options, savesModel);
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
        if (savesModel && model is null)
        {
            modelOutput.Save(arguments, model: null);
        }

        var schedule = file is null || model is null
            ? Unsolved(ModelOptions.NameOf(file?.Problem.Kind ?? kind), preparation.Stop, file is null ? "read" : "modelled")
            : Solve(model, file.Times);
        NoteEnding(schedule, arguments);
        var look = new WriteOptions { Title = input.TitleOf(arguments), Times = file?.Times ?? TimeNotation.Numbers };
        if (model is PlantModel plant && output.IsForPeople(arguments))
        {
            look = look with { Delays = Delays(plant, schedule, look.Times) };
        }

        string?[] earlier = [saved?.Path, modelOptions.Replanning.LastPlan?.Path];
        return output.Write(schedule, arguments, look, earlier) ? ExitCode.Of(schedule.Status) : ExitCode.BadInput;

        Schedule Solve(SchedulingModel model, TimeNotation times)
        {
            if (modelOptions.Replanning.Remark is { } remark)
            {
                terminal.Note(remark);
            }

            options = saved is null ? options : options with { Start = Resume(model, saved, times) };
            if (savesModel)
            {
                modelOutput.Save(arguments, model.ToModelFile(options), model is SingleMachineModel { UsesDocumentedSearch: true });
            }

            var isQuiet = arguments.GetValue(quiet);
            Schedule found;
            using (var view = isQuiet ? null : new ProgressView(terminal, times, began, options.TimeLimit))
            {
                found = model.Solve(WithTimeLeft(options), view, interrupted.Token);
            }

            return found.Status == SolveStatus.Infeasible
                ? found with { Conflict = Explain(options, own => model.FindConflict(own, times.FormatTime, interrupted.Token)) }
                : found;
        }
    }

    int RunSavedModel(ParseResult arguments, SolveOptions options, bool savesModel)
    {
        SavedModel.Refuse(arguments, forProblems);
        var (path, interrupted) = (input.PathOf(arguments)!, new CancellationTokenSource());
        using var interrupts = terminal.OnInterrupt(interrupted.Cancel);
        var preparation = new Preparation(began, options.TimeLimit > TimeSpan.Zero ? options.TimeLimit : null, interrupted.Token);
        var model = preparation.Run(() => SavedModel.Load(path));
        if (savesModel)
        {
            modelOutput.Save(arguments, model?.File);
        }

        if (model?.File.OmittedHeuristics is [_, ..] omitted)
        {
            terminal.Warn($"{path} was saved without these heuristics, so the run may differ: {string.Join(", ", omitted)}.");
        }

        var result = model is null ? null : Solve(model);
        var schedule = result is null ? Unsolved(SavedModel.Name, preparation.Stop, "read") : model!.ToSchedule(result);
        if (schedule.Status == SolveStatus.Infeasible)
        {
            schedule = schedule with { Conflict = Explain(options, own => model!.FindConflict(own, interrupted.Token)) };
        }

        NoteEnding(schedule, arguments);
        var look = new WriteOptions { Title = input.TitleOf(arguments), Variables = model?.ValuesIn(result!.Best) ?? [] };
        return output.Write(schedule, arguments, look, earlier: []) ? ExitCode.Of(schedule.Status) : ExitCode.BadInput;

        SolveResult Solve(SavedModel model)
        {
            var isQuiet = arguments.GetValue(quiet);
            using var view = isQuiet ? null : new ProgressView(terminal, TimeNotation.Numbers, began, options.TimeLimit);
            return model.File.Model.Solve(model.Configure(WithTimeLeft(options)) with { Progress = view }, interrupted.Token);
        }
    }

    void NoteEnding(Schedule schedule, ParseResult arguments)
    {
        if (schedule.StopReason == StopReason.Cancelled)
        {
            terminal.Note("Stopped on request.");
        }

        if (arguments.GetValue(stats) && schedule.Statistics is { } statistics)
        {
            StatisticsTable.Write(statistics, terminal.Messages);
        }
    }

    IReadOnlyList<Delay> Delays(PlantModel plant, Schedule plan, TimeNotation times)
    {
        var late = plan.Jobs.Count(job => job.Tardiness > 0);
        if (late > MostExplained)
        {
            terminal.Note("For what the late orders waited for, save the plan as JSON and run 'cpengine why'.");
        }

        return late is > 0 and <= MostExplained ? plant.ExplainDelays(plan, formatTime: times.FormatTime) : [];
    }

    Schedule Unsolved(string modelName, StopReason reason, string phase)
    {
        terminal.Note($"The search never began: the problem was still being {phase}.");
        return new() { ModelName = modelName, Status = SolveStatus.Unknown, StopReason = reason };
    }

    SolveOptions WithTimeLeft(SolveOptions options) => options.TimeLimit - Stopwatch.GetElapsedTime(began) is { } left
        ? options with { TimeLimit = left > TimeSpan.Zero ? left : TimeSpan.Zero }
        : options;

    ScheduleConflict? Explain(SolveOptions options, Func<SolveOptions, ScheduleConflict?> find)
    {
        options = WithTimeLeft(options);
        var limit = options.TimeLimit < MostTimeToExplain ? options.TimeLimit : MostTimeToExplain;
        var conflict = find(options with { TimeLimit = limit, Start = null });
        if (conflict is null)
        {
            terminal.Note("There was no time to find which rules conflict.");
        }

        return conflict;
    }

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
