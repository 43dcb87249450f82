using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine;

/// <summary>The time that a machine needs between two tasks. Tasks are numbered by their position in the machine's list.</summary>
/// <remarks>
/// A machine's first task needs no setup, unless <see cref="WithFirst(IEnumerable{long})"/> gives one.
/// </remarks>
public sealed class SetupTimes : ISetups
{
    readonly int[] familyOf;
    readonly long[]? byFamily;
    readonly long[][]? matrix;
    readonly long[]? first;
    readonly long longest;

    SetupTimes(int[] familyOf, long[]? byFamily, long[][]? matrix, SetupScope scope, long[]? first = null)
    {
        (this.familyOf, this.byFamily, this.matrix, Scope) = (familyOf, byFamily, matrix, scope);
        FamilyCount = byFamily?.Length ?? matrix!.Length;
        longest = (byFamily ?? matrix!.Select(row => row.Max())).DefaultIfEmpty().Max();
        (this.first, LongestWithFirst) = (first, (first ?? []).Append(longest).Max());
        if (Array.FindIndex(familyOf, family => (uint)family >= (uint)FamilyCount) is >= 0 and var task)
        {
            throw new ArgumentException($"Task {task} is of family {familyOf[task]}, but there are setups for {FamilyCount} families.");
        }
    }

    /// <summary>The number of tasks.</summary>
    internal int TaskCount => familyOf.Length;

    /// <summary>The number of families.</summary>
    internal int FamilyCount { get; }

    /// <summary>Which later tasks a setup binds.</summary>
    internal SetupScope Scope { get; }

    /// <summary>Whether the setup depends only on the later task's family, and on whether that differs from the earlier one's.</summary>
    internal bool IsByFamily => byFamily is not null;

    internal bool HasFirst => first is not null;

    /// <summary>The longest setup, the first ones included.</summary>
    internal long LongestWithFirst { get; }

    int ISetups.TaskCount => TaskCount;

    long ISetups.Longest => longest;

    bool ISetups.BindsAllLater => Scope == SetupScope.AllLaterTasks;

    internal static Codec Codec => Codec.Of<SetupTimes>(
        "setups",
        (writer, setups) =>
        {
            writer.List(setups.familyOf, family => writer.Number(family));
            writer.Flag(setups.IsByFamily);
            writer.List(setups.matrix ?? [setups.byFamily!], row => writer.List(row, writer.Number));
            writer.Number((int)setups.Scope);
            writer.List(setups.first is null ? [] : (long[][])[setups.first], row => writer.List(row, writer.Number));
        },
        reader =>
        {
            var (families, isByFamily, rows) = (reader.List(reader.Index), reader.Flag(), Rows());
            var (scope, firsts) = ((SetupScope)reader.Index(), Rows());
            ModelReader.Require(
                firsts.Length <= 1 && (!isByFamily || rows.Length == 1), "It has a wrong number of rows.");
            var setups = isByFamily ? ByFamily(families, rows[0]) : ByMatrix(families, rows, scope);
            return firsts is [var times] ? setups.WithFirst(times) : setups;

            long[][] Rows() => reader.List(() => reader.List(reader.Number));
        });

    /// <summary>A task that follows one of another family waits for its own family's setup. Both scopes mean the same here.</summary>
    /// <param name="familyOf">Each task's family, numbered from 0.</param>
    /// <param name="setups">Each family's setup time.</param>
    /// <exception cref="ArgumentException">A time is negative, or a family has none.</exception>
    public static SetupTimes ByFamily(IEnumerable<int> familyOf, IEnumerable<long> setups) =>
        new([.. familyOf], Checked(setups, family => $"of family {family}"), null, SetupScope.AllLaterTasks);

    /// <summary>The setup depends on the families of both tasks.</summary>
    /// <param name="familyOf">Each task's family, numbered from 0.</param>
    /// <param name="matrix">A row for the earlier family and a column for the later. The diagonal applies within a family.</param>
    /// <param name="scope">Which later tasks a setup binds.</param>
    /// <exception cref="ArgumentException">A time is negative, the matrix is not square, or a family has no row.</exception>
    public static SetupTimes ByMatrix(IEnumerable<int> familyOf, IEnumerable<IEnumerable<long>> matrix, SetupScope scope) =>
        new([.. familyOf], null, Square(matrix), Checked(scope));

    /// <summary>The setup depends on both tasks: each is a family of its own.</summary>
    /// <param name="matrix">A row for the earlier task and a column for the later.</param>
    /// <param name="scope">Which later tasks a setup binds.</param>
    /// <exception cref="ArgumentException">A time is negative, or the matrix is not square.</exception>
    public static SetupTimes ByMatrix(IEnumerable<IEnumerable<long>> matrix, SetupScope scope)
    {
        var rows = Square(matrix);
        return new([.. Enumerable.Range(0, rows.Length)], null, rows, Checked(scope));
    }

    /// <inheritdoc cref="ByFamily(IEnumerable{int}, IEnumerable{long})"/>
    [OverloadResolutionPriority(-1)]
    public static SetupTimes ByFamily(IEnumerable<int> familyOf, IEnumerable<int> setups) => ByFamily(familyOf, Widened(setups));

    /// <inheritdoc cref="ByMatrix(IEnumerable{int}, IEnumerable{IEnumerable{long}}, SetupScope)"/>
    [OverloadResolutionPriority(-1)]
    public static SetupTimes ByMatrix(IEnumerable<int> familyOf, IEnumerable<IEnumerable<int>> matrix, SetupScope scope) =>
        ByMatrix(familyOf, matrix.Select(Widened), scope);

    /// <inheritdoc cref="ByMatrix(IEnumerable{IEnumerable{long}}, SetupScope)"/>
    [OverloadResolutionPriority(-1)]
    public static SetupTimes ByMatrix(IEnumerable<IEnumerable<int>> matrix, SetupScope scope) => ByMatrix(matrix.Select(Widened), scope);

    /// <summary>These setups, and one before the machine's first task, which counts from time 0.</summary>
    /// <param name="firstSetups">By family: the earliest start of a task that is the machine's first.</param>
    /// <exception cref="ArgumentException">A time is negative, or there is not one for each family.</exception>
    public SetupTimes WithFirst(IEnumerable<long> firstSetups)
    {
        ArgumentNullException.ThrowIfNull(firstSetups);
        var times = Checked(firstSetups, family => $"of family {family} as the first");
        return times.Length == FamilyCount
            ? new(familyOf, byFamily, matrix, Scope, times)
            : throw new ArgumentException($"There are {FamilyCount} families, but {times.Length} first setups.");
    }

    /// <inheritdoc cref="WithFirst(IEnumerable{long})"/>
    [OverloadResolutionPriority(-1)]
    public SetupTimes WithFirst(IEnumerable<int> firstSetups) => WithFirst(Widened(firstSetups));

    /// <summary>A task's setup if it is the first.</summary>
    internal long First(int task) => first?[familyOf[task]] ?? 0;

    /// <summary>
    /// The setup on an arc between tasks and a depot, whose number is that of the tasks. A loop has none.
    /// </summary>
    internal long OnArc(int from, int to) =>
        from == to || to == TaskCount ? 0 : from == TaskCount ? First(to) : Between(from, to);

    /// <summary>A task's family.</summary>
    internal int FamilyOf(int task) => familyOf[task];

    /// <summary>The setup between the end of one task and the start of another.</summary>
    public long Between(int earlier, int later) => BetweenFamilies(familyOf[earlier], familyOf[later]);

    internal long BetweenFamilies(int earlier, int later) =>
        byFamily is null ? matrix![earlier][later] : earlier == later ? 0 : byFamily[later];

    int ISetups.FamilyOf(int task) => FamilyOf(task);

    long ISetups.BetweenFamilies(int earlier, int later) => BetweenFamilies(earlier, later);

    long? ISetups.FirstSetupOf(int family) => first?[family];

    /// <summary>The least setup that a family needs after any other.</summary>
    internal long LeastInto(int family) =>
        byFamily?[family] ?? matrix!.Where((_, earlier) => earlier != family).Select(row => row[family]).DefaultIfEmpty().Min();

    internal long Longest() => longest;

    /// <summary>The setups among some of the tasks, with only the families that these have.</summary>
    internal SetupTimes For(IReadOnlyList<int> tasks)
    {
        var families = tasks.Select(FamilyOf).Distinct().ToArray();
        return new(
            [.. tasks.Select(task => Array.IndexOf(families, familyOf[task]))],
            byFamily is null ? null : Array.ConvertAll(families, family => byFamily[family]),
            matrix is null ? null : Array.ConvertAll(families, from => Array.ConvertAll(families, to => matrix[from][to])),
            Scope,
            first is null ? null : Array.ConvertAll(families, family => first[family]));
    }

    static IEnumerable<long> Widened(IEnumerable<int> times) => times.Select(time => (long)time);

    static long[][] Square(IEnumerable<IEnumerable<long>> matrix)
    {
        long[][] rows = [.. matrix.Select((row, earlier) => Checked(row, later => $"from {earlier} to {later}"))];
        return Array.FindIndex(rows, row => row.Length != rows.Length) is >= 0 and var odd
            ? throw new ArgumentException($"The setup matrix has {rows.Length} rows, but row {odd} has {rows[odd].Length} entries.")
            : rows;
    }

    static long[] Checked(IEnumerable<long> times, Func<int, string> describe)
    {
        long[] copy = [.. times];
        return Array.FindIndex(copy, time => time < 0 || time > Limits.MaxTime) is >= 0 and var bad
            ? throw new ArgumentException($"The setup {describe(bad)} is {copy[bad]}, but must be from 0 to {Limits.MaxTime}.")
            : copy;
    }

    static SetupScope Checked(SetupScope scope) =>
        Enum.IsDefined(scope) ? scope : throw new ArgumentOutOfRangeException(nameof(scope));
}
