using System.Collections.Immutable;
using CpEngine.Extending;

namespace CpEngine.Models.Charging;

/// <summary>The variables and constraints of a capacity problem, and the way between them and plain starts.</summary>
/// <remarks>Plain starts are those of <see cref="Jobs"/>, which leaves out the jobs of no duration: those are best started at 0.</remarks>
internal sealed class CapacityEncoding
{
    readonly int[] lasting;
    readonly TimeIndexedStarts? timeIndexed;

    readonly StepFunction profile;

    public CapacityEncoding(Model model, CapacityProblem problem, CapacityFormulation formulation, bool useDueTimesRule)
    {
        Model = model;
        profile = StepFunction.Of(problem.Steps.Select(step => (step.From, step.Capacity)));
        lasting = [.. Enumerable.Range(0, problem.TaskCount).Where(job => problem.Durations[job] > 0)];
        Jobs = new([.. lasting.Select(job => problem.Durations[job])], [.. lasting.Select(job => problem.Dues[job])], profile);
        long? horizon = formulation == CapacityFormulation.TimeIndexed ? TimeIndexedStarts.CheckedHorizon(Jobs) : null;
        Intervals = [.. problem.Jobs.Select(job => model.NewInterval(job.Name, job.Duration, deadline: horizon))];
        Tardiness = Expr.Sum(Intervals.Zip(problem.Dues, (interval, due) => Expr.Max(0, interval.End - due)));

        IntervalVar[] tasks = [.. lasting.Select(job => Intervals[job])];
        var longestOpening = Jobs.LongestOpening();
        if (Array.FindAll(tasks, task => task.Length.LowerBound > longestOpening) is { Length: > 0 } misfits)
        {
            // Stated in place of the capacity, so that the reason for "infeasible" names a job.
            Array.ForEach(misfits, task => model.Add(
                BoolVar.False,
                $"job '{task}' lasts {task.Length} and fits nowhere: the capacity is never above 0 for longer than {longestOpening}"));
        }
        else if (horizon is { } end)
        {
            timeIndexed = new(model, tasks, profile, end);
        }
        else
        {
            model.AddCumulative(tasks, tasks.Select(_ => 1L), profile, "the capacity");
        }

        foreach (var group in useDueTimesRule ? Jobs.EquallyLong() : [])
        {
            foreach (var (first, second) in group.Zip(group.Skip(1), (first, second) => (tasks[first], tasks[second])))
            {
                model.Add(first.Start <= second.Start, $"by the due-times rule, {first} starts no later than {second}");
            }
        }

        UsesDueTimesRule = useDueTimesRule;
    }

    /// <summary>Finds itself again in a model that is being loaded.</summary>
    CapacityEncoding(ModelReader reader)
    {
        (Model, profile, Tardiness) = (reader.Model, reader.Part<StepFunction>(), reader.Part<Expr>());
        Intervals = [.. reader.List(reader.Part<IntervalVar>)];
        lasting = [.. Enumerable.Range(0, Intervals.Length).Where(job => Intervals[job].Length.UpperBound > 0)];
        long[] durations = [.. lasting.Select(job => Intervals[job].Length.LowerBound)];
        Jobs = new(durations, reader.Exactly(lasting.Length, reader.Time), profile);
        CodecReading.Expect(
            Jobs is { Count: > 0, HasSafeSums: true } && profile.Min >= 0
                && Intervals.All(job => !job.IsOptional && job.Length.LowerBound == job.Length.UpperBound),
            "Its jobs or its capacity are not those of a capacity problem.");
        timeIndexed = reader.Flag() ? new(reader, lasting.Length) : null;
        UsesDueTimesRule = reader.Flag();
    }

    public static Codec Codec => Codec.Of<CapacityEncoding>(
        "capacity.encoding",
        (writer, encoding) =>
        {
            writer.Part(encoding.profile);
            writer.Part(encoding.Tardiness);
            writer.List(encoding.Intervals, writer.Part);
            writer.List(encoding.Jobs.Dues, writer.Number);
            writer.Flag(encoding.timeIndexed is not null);
            encoding.timeIndexed?.Write(writer);
            writer.Flag(encoding.UsesDueTimesRule);
        },
        reader => new(reader));

    public Model Model { get; }

    public UnitJobs Jobs { get; }

    /// <summary>The intervals of all of the problem's jobs.</summary>
    public ImmutableArray<IntervalVar> Intervals { get; }

    public Expr Tardiness { get; }

    bool UsesDueTimesRule { get; }

    public long[] Read(Solution solution) => Array.ConvertAll(lasting, job => solution[Intervals[job].Start]);

    /// <summary>Sets the variables to a whole schedule. It may rearrange <paramref name="starts"/>.</summary>
    public void Write(long[] starts, Assignment assignment)
    {
        if (UsesDueTimesRule)
        {
            Jobs.ApplyDueTimesRule(starts);
        }

        foreach (var interval in Intervals.Where(interval => interval.Length.UpperBound == 0))
        {
            assignment.Place(interval, 0);
        }

        for (var job = 0; job < lasting.Length; job++)
        {
            assignment.Place(Intervals[lasting[job]], starts[job]);
            timeIndexed?.Write(job, starts[job], assignment);
        }
    }

    public void Write(Placement[] placements, Assignment assignment)
    {
        if (Array.TrueForAll(lasting, job => placements[job].IsScheduled))
        {
            Write(Array.ConvertAll(lasting, job => placements[job].Start), assignment);
            placements = Array.ConvertAll(placements, placement => placement.Length == 0 ? placement : default);
        }

        Placement.Place(Intervals, placements, assignment);
    }
}
