using System.Collections.Immutable;
using CpEngine.Extending;

namespace CpEngine.Models;

/// <summary>A job of a <see cref="BatchingProblem"/>, in the user's units.</summary>
/// <param name="Name">A name that no other job has.</param>
/// <param name="Category">It may overlap jobs of this category only.</param>
/// <param name="Duration">How long it takes.</param>
/// <param name="Deadline">The time by which it must end, if any.</param>
/// <param name="Due">The time after which it is tardy; null if it never is.</param>
/// <param name="Weight">What a unit of its tardiness costs.</param>
public sealed record BatchingJob(
    string Name, string Category, decimal Duration, decimal? Deadline = null, decimal? Due = null, decimal Weight = 1)
{
    /// <summary>The names of the jobs that must end before this one starts.</summary>
    public ImmutableArray<string> After { get; init => field = value.IsDefault ? [] : value; } = [];
}

/// <summary>Jobs of which any number may overlap, so long as they are of one category.</summary>
/// <example><code>new BatchingProblem([new("a", "red", 1.5m), new("b", "blue", 2, Deadline: 9) { After = ["a"] }])</code></example>
public sealed class BatchingProblem : SchedulingProblem
{
    /// <summary>Creates the problem, and scales its decimals to integers exactly.</summary>
    /// <exception cref="InvalidProblemException">
    /// A name is repeated, a predecessor is unknown, the precedences form a cycle, a duration or weight is negative,
    /// or a number has too many digits.
    /// </exception>
    public BatchingProblem(IEnumerable<BatchingJob> jobs)
    {
        Jobs = Require.List(jobs, nameof(jobs));
        var positions = Require.DistinctNames(Jobs.Select(job => job.Name), "job");
        var columns = new JobColumns<BatchingJob>(Jobs, job => job.Name);
        Scale = columns.ScaleOf(job => job.Duration, job => job.Deadline, job => job.Due);
        WeightScale = columns.ScaleOf(job => job.Weight);
        Durations = columns.Summands(Scale, "duration", job => job.Duration);
        Deadlines = columns.OptionalTimes(Scale, "deadline", job => job.Deadline);
        Dues = columns.OptionalTimes(Scale, "due date", job => job.Due);
        Weights = columns.Summands(WeightScale, "weight", job => job.Weight);

        Categories = [.. Jobs.Select(CategoryName).Distinct()];
        var categories = Require.DistinctNames(Categories, "category");
        CategoryOf = columns.Map(job => categories[Jobs[job].Category]);

        Predecessors = columns.Map(job => FindPredecessors(Jobs[job], job, positions));
        Successors = PrecedenceOrder.Reverse(Predecessors);
        TopologicalOrder = PrecedenceOrder.Sort(Predecessors, Successors, job => Jobs[job].Name);
    }

    /// <inheritdoc/>
    public override ProblemKind Kind => ProblemKind.Batching;

    /// <inheritdoc/>
    public override int TaskCount => Jobs.Length;

    /// <summary>The jobs, as they were given.</summary>
    public ImmutableArray<BatchingJob> Jobs { get; }

    /// <summary>The names of the categories, in order of first use.</summary>
    internal ImmutableArray<string> Categories { get; }

    /// <summary>Each job's category, as an index into <see cref="Categories"/>.</summary>
    internal ImmutableArray<int> CategoryOf { get; }

    /// <summary>Each job's duration, in engine units.</summary>
    internal ImmutableArray<long> Durations { get; }

    /// <summary>Each job's hard deadline, if it has one, in engine units.</summary>
    internal ImmutableArray<long?> Deadlines { get; }

    /// <summary>Each job's soft due date, if it has one, in engine units.</summary>
    internal ImmutableArray<long?> Dues { get; }

    /// <summary>Each job's weight, on <see cref="WeightScale"/>.</summary>
    internal ImmutableArray<long> Weights { get; }

    /// <summary>Converts between the user's weights and the whole numbers that stand for them in the model.</summary>
    public DecimalScale WeightScale { get; }

    /// <summary>For each job, those that must end before it starts.</summary>
    public ImmutableArray<ImmutableArray<int>> Predecessors { get; }

    /// <summary>For each job, those that start only after it ends.</summary>
    internal ImmutableArray<ImmutableArray<int>> Successors { get; }

    /// <summary>All jobs, each after its predecessors.</summary>
    internal ImmutableArray<int> TopologicalOrder { get; }

    /// <summary>Reads the problem as the searches see it: in engine units, with numbers for names.</summary>
    internal static BatchingProblem Read(ModelReader reader)
    {
        var job = 0;
        return new(reader.List(Job));

        BatchingJob Job() => new($"{job++}", Name(), reader.Amount(), Time(), Time(), reader.Amount())
        {
            After = [.. reader.List(Name)],
        };

        string Name() => $"{reader.Index()}";

        long? Time() => reader.Flag() ? reader.Time() : null;
    }

    internal void Write(ModelWriter writer)
    {
        writer.List(Enumerable.Range(0, TaskCount), job =>
        {
            writer.Number(CategoryOf[job]);
            writer.Number(Durations[job]);
            Array.ForEach([Deadlines[job], Dues[job]], Time);
            writer.Number(Weights[job]);
            writer.List(Predecessors[job], earlier => writer.Number(earlier));
        });

        void Time(long? time)
        {
            writer.Flag(time is not null);
            if (time is { } known)
            {
                writer.Number(known);
            }
        }
    }

    static string CategoryName(BatchingJob job, int index) => string.IsNullOrWhiteSpace(job.Category)
        ? throw new InvalidProblemException($"Job '{job.Name}' has no category.", index)
        : job.Category;

    static ImmutableArray<int> FindPredecessors(BatchingJob job, int index, Dictionary<string, int> positions)
    {
        var found = new List<int>();
        foreach (var name in job.After.Distinct())
        {
            found.Add(name is not null && positions.TryGetValue(name, out var position)
                ? position
                : throw new InvalidProblemException($"Job '{job.Name}' comes after '{name}', but no job has that name.", index));
        }

        return [.. found];
    }
}
