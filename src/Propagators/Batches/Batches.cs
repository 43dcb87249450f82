using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine;

/// <summary>
/// Tasks run in batches, as in an oven: those that overlap are of one family, start together and end together, and
/// their sizes add up to no more than the room. A task that is absent, or of length 0, is in no batch.
/// </summary>
/// <remarks>
/// Tasks of different lengths can share a batch only if the shorter ones are elastic, and may stay in for longer.
/// </remarks>
public sealed class Batches : Constraint
{
    readonly (IntervalVar Interval, int Family, long Size)[] tasks;
    readonly long room;
    readonly SameState families;
    readonly Cumulative load;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="tasks">Each interval with its family, a number from 0, and the room that it takes.</param>
    /// <param name="room">What the sizes of a batch may add up to.</param>
    /// <exception cref="ArgumentException">A family, a size or the room is negative.</exception>
    public Batches(IEnumerable<(IntervalVar Interval, int Family, long Size)> tasks, long room)
        : this(Checked(tasks, room), room)
    {
    }

    Batches((IntervalVar Interval, int Family, long Size)[] tasks, long room)
        : base(tasks.Select(task => task.Interval))
    {
        (this.tasks, this.room) = (tasks, room);
        families = new(tasks.Select(task => task.Interval).Zip(Kinds(tasks)));
        load = new(tasks.Select(task => (task.Interval, IntVar.Constant(task.Size))), room);
    }

    long[] Sizes => Array.ConvertAll(tasks, task => task.Size);

    internal static Codec Codec => Codec.Of<Batches>(
        "batches",
        (writer, rule) =>
        {
            writer.List(rule.tasks, task =>
            {
                writer.Part(task.Interval);
                writer.Number(task.Family);
                writer.Number(task.Size);
            });
            writer.Number(rule.room);
        },
        reader => new(
            reader.List(() => (reader.Part<IntervalVar>(), reader.Index(), reader.Number())).AsEnumerable(),
            reader.Number()));

    /// <summary>The batches of a solution in order of time, each with its tasks in the order given.</summary>
    public IReadOnlyList<IReadOnlyList<IntervalVar>> In(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return [.. ByTimes(solution).Select(batch => batch.Select(task => task.Interval).ToArray())];
    }

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var freeFrom = long.MinValue;
        foreach (var batch in ByTimes(solution))
        {
            var (family, size) = (batch.First().Family, batch.Aggregate(Int128.Zero, (sum, task) => sum + task.Size));
            if (batch.Key.Start < freeFrom || size > room || batch.Any(task => task.Family != family))
            {
                return false;
            }

            freeFrom = batch.Key.End;
        }

        return true;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        setup.Post(families);
        setup.Post(load);
        var views = Array.ConvertAll(ScopeIntervals, interval => (IntervalView)interval);
        foreach (var kind in Enumerable.Range(0, tasks.Length).GroupBy(task => families.States[task]))
        {
            BatchAlignment.Post(setup, [.. kind.Select(task => views[task])]);
        }

        if (tasks.Length > 1)
        {
            setup.Add(new BatchOverload(views, families.States, Sizes, room));
            setup.Add(new BatchOverload(Array.ConvertAll(views, view => view.Mirror()), families.States, Sizes, room));
        }
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        description.Facts.Add(new BatchFact(ScopeIntervals, families.States, Sizes, room, load));
        description.Implies(families);
        description.Implies(load);
        description.IsComplete = true;
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt) => new Batches(
        excerpt.Near(this).Select(i => (excerpt.Of(tasks[i].Interval), families.States[i], tasks[i].Size)).ToArray(),
        room);

    /// <summary>The families, with those in which every length is fixed divided by length.</summary>
    static IEnumerable<int> Kinds((IntervalVar Interval, int Family, long Size)[] tasks)
    {
        var elastic =
            tasks.Where(task => task.Interval.Length.Info is not null).Select(task => task.Family).ToHashSet();
        var numbers = new Dictionary<(int Family, long Length), int>();
        foreach (var (interval, family, _) in tasks)
        {
            var kind = (family, elastic.Contains(family) ? 0 : interval.Length.Offset);
            numbers.TryAdd(kind, numbers.Count);
            yield return numbers[kind];
        }
    }

    static (IntervalVar, int, long)[] Checked(
        IEnumerable<(IntervalVar Interval, int Family, long Size)> tasks, long room)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        if (room < 0 || room > Limits.MaxValue)
        {
            throw new ArgumentOutOfRangeException(
                nameof(room), $"The room for a batch is {room}, and must be from 0 to {Limits.MaxValue}.");
        }

        var list = tasks.ToArray();
        foreach (var (interval, family, size) in list)
        {
            ArgumentNullException.ThrowIfNull(interval, nameof(tasks));
            var fault = family < 0 ? $"The family of '{interval}' is negative: {family}."
                : size < 0 || size > Limits.MaxValue
                    ? $"The size of '{interval}' is {size}, and must be from 0 to {Limits.MaxValue}."
                : null;
            if (fault is not null)
            {
                throw new ArgumentOutOfRangeException(nameof(tasks), fault);
            }
        }

        return list;
    }

    IEnumerable<IGrouping<(long Start, long End), (IntervalVar Interval, int Family, long Size)>> ByTimes(
        Solution solution) => tasks
        .Where(task => solution.IsPresent(task.Interval) && solution[task.Interval.Length] > 0)
        .GroupBy(task => (Start: solution[task.Interval.Start], End: solution[task.Interval.End]))
        .OrderBy(batch => batch.Key);
}
