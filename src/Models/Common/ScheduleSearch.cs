namespace CpEngine.Models;

/// <summary>Follows one solve of a ready-made model: relays its progress in the problem's units, and keeps its history.</summary>
internal sealed class ScheduleSearch : IProgress<SolveProgress>
{
    readonly ObjectiveDefinition[] definitions;
    readonly SchedulingModel model;
    readonly IProgress<ScheduleProgress>? listener;
    readonly IProgress<SolveProgress>? engineListener;
    readonly ProgressHistory history = new();

    public ScheduleSearch(SchedulingModel model, SolveOptions options, IProgress<ScheduleProgress>? listener)
    {
        (this.model, this.listener, engineListener) = (model, listener, options.Progress);
        definitions = model.Definitions();
        Options = options with { Progress = this };
    }

    /// <summary>The options to solve with.</summary>
    public SolveOptions Options { get; }

    public void Report(SolveProgress value)
    {
        engineListener?.Report(value);
        var objectives = ObjectiveDefinition.Report(definitions, value.Objectives);
        if (objectives.Length > 0)
        {
            history.Add(new ProgressPoint(value.Elapsed, objectives[0].Value, objectives[0].Bound));
        }

        listener?.Report(new ScheduleProgress(value.Elapsed, objectives));
    }

    public Schedule Finish(SolveResult result)
    {
        var schedule = model.ToSchedule(result);
        return schedule.Objectives is [var first, ..] && result.Status != SolveStatus.Infeasible
            ? schedule with { History = history.EndingWith(new ProgressPoint(schedule.Elapsed, first.Value, first.Bound)) }
            : schedule;
    }
}
