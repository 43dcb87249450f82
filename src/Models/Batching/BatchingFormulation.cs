using System.Collections.Immutable;
using CpEngine.Extending;

namespace CpEngine.Models.Batching;

/// <summary>The variables and constraints of a <see cref="BatchingProblem"/>. An objective is built only if it is asked for.</summary>
internal sealed class BatchingFormulation
{
    /// <summary>The jobs that occupy time, and so belong to a batch.</summary>
    readonly int[] batched;

    Expr? makespan;
    Expr? tardiness;
    IntVar? batches;

    public BatchingFormulation(Model model, BatchingProblem problem)
    {
        (Model, Problem) = (model, problem);
        var tasks = new (IntervalVar Interval, int State)[problem.TaskCount];
        for (var job = 0; job < tasks.Length; job++)
        {
            tasks[job] = (model.NewInterval(problem.Jobs[job].Name, problem.Durations[job]), problem.CategoryOf[job]);
        }

        Jobs = [.. Array.ConvertAll(tasks, task => task.Interval)];
        batched = [.. Enumerable.Range(0, tasks.Length).Where(job => problem.Durations[job] > 0)];
        for (var job = 0; job < tasks.Length; job++)
        {
            foreach (var predecessor in problem.Predecessors[job])
            {
                model.Add(Jobs[predecessor].End <= Jobs[job].Start, $"{Jobs[job].Name} starts after {Jobs[predecessor].Name} ends");
            }

            if (problem.Deadlines[job] is { } deadline)
            {
                model.Add(Jobs[job].End <= deadline, ConflictWording.Deadline(Jobs[job].Name, problem.Scale.ToDecimal(deadline)));
            }
        }

        model.AddSameState(tasks, name: "jobs of different categories do not overlap");
    }

    /// <summary>Finds itself again in a model that is being loaded.</summary>
    BatchingFormulation(ModelReader reader)
    {
        (Model, Problem) = (reader.Model, BatchingProblem.Read(reader));
        Jobs = [.. reader.Exactly(Problem.TaskCount, reader.Part<IntervalVar>)];
        CodecReading.Expect(
            Jobs.Zip(Problem.Durations)
                .All(job => !job.First.IsOptional && job.First.Length.Equals((IntVar)job.Second)),
            "Its intervals do not fit its jobs.");
        batched = [.. Enumerable.Range(0, Jobs.Length).Where(job => Problem.Durations[job] > 0)];
        (makespan, tardiness, batches) =
            (reader.PartOrNull<Expr>(), reader.PartOrNull<Expr>(), reader.PartOrNull<IntVar>());
    }

    public static Codec Codec => Codec.Of<BatchingFormulation>(
        "batching.formulation",
        (writer, formulation) =>
        {
            formulation.Problem.Write(writer);
            writer.List(formulation.Jobs, writer.Part);
            Array.ForEach([formulation.makespan, formulation.tardiness, formulation.batches], writer.Part);
        },
        reader => new(reader));

    public Model Model { get; }

    public BatchingProblem Problem { get; }

    public ImmutableArray<IntervalVar> Jobs { get; }

    public Expr BuildMakespan() => makespan = Jobs.IsEmpty
        ? Expr.Sum()
        : Expr.Max(Jobs.Where((_, job) => Problem.Successors[job].IsEmpty).Select(task => task.End));

    /// <exception cref="OverflowException">Even a schedule without idle time could be too tardy for the engine's numbers.</exception>
    public Expr BuildTardiness()
    {
        var due = Enumerable.Range(0, Jobs.Length).Where(job => Problem.Dues[job] is not null && Problem.Weights[job] > 0).ToArray();
        var latestEnd = (double)Problem.Durations.Sum();
        if (due.Sum(job => Problem.Weights[job] * (latestEnd - Math.Min(0, Problem.Dues[job]!.Value))) > Limits.MaxValue)
        {
            throw new OverflowException(
                "The tardiness could need more than 18 digits. Round the times or the weights, or change their unit.");
        }

        return tardiness = Expr.WeightedSum(
            due.Select(job => Expr.Max(0, Jobs[job].End - Problem.Dues[job]!.Value)), due.Select(job => Problem.Weights[job]));
    }

    public Expr BuildBatches()
    {
        var categories = Array.ConvertAll(batched, job => Problem.CategoryOf[job]);
        batches = Model.NewIntVar("batches", categories.Distinct().Count(), batched.Length);
        if (batched.Length > 0)
        {
            Model.Add(new BatchCount(Array.ConvertAll(batched, job => Jobs[job].Start), categories, batches));
        }

        return batches;
    }

    /// <summary>What an objective of the model stands for; null if it is the user's own.</summary>
    public BatchingGoal? GoalOf(Objective objective) =>
        objective.IsMaximized ? null
        : objective.Expression.Equals(makespan) ? BatchingGoal.Makespan
        : objective.Expression.Equals(tardiness) ? BatchingGoal.Tardiness
        : objective.Expression.Equals(batches) ? BatchingGoal.Batches
        : null;

    public int CountBatches(long[] starts) =>
        BatchCount.Of(Array.ConvertAll(batched, job => starts[job]), Array.ConvertAll(batched, job => Problem.CategoryOf[job]));

    public long[] StartsIn(Solution solution)
    {
        var starts = new long[Jobs.Length];
        for (var job = 0; job < starts.Length; job++)
        {
            starts[job] = solution[Jobs[job].Start];
        }

        return starts;
    }

    public void Assign(long[] starts, Assignment assignment)
    {
        for (var job = 0; job < starts.Length; job++)
        {
            assignment.Place(Jobs[job], starts[job]);
        }

        if (batches is not null)
        {
            assignment[batches] = CountBatches(starts);
        }
    }
}
