using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>A row, and how many times the simplex suggests to take it.</summary>
internal readonly record struct Multiplier(Row Row, double Value);

/// <summary>Keeps a simplex in step with the bounds of an engine state and with a changing set of exact rows.</summary>
internal sealed class LinearProgram
{
    /// <summary>The simplex sees no larger bound. That can mislead it, but nothing that it says is trusted.</summary>
    const double Far = 1e11;

    /// <summary>Past these sizes no row is added, since a pivot would take milliseconds.</summary>
    const int MaxRows = 10_000, MaxEntries = 400_000;

    /// <summary>The costs that break ties. Those of numbers weigh more, so loads are kept low.</summary>
    const double TruthCost = 2e-7, NumberCost = 4e-6;

    /// <summary>A time that can go further would cost the simplex its precision there.</summary>
    const double WidestLateTime = 1e7;

    readonly Trail trail;
    readonly ColumnTable table;
    readonly RevisedSimplex simplex;
    readonly double[] units;
    readonly List<(Row Row, double Scale)> active = [];
    readonly Vec<Entry> scaled = new();
    readonly Vec<(Column Column, long Weight)> parts = new();
    readonly List<Multiplier> multipliers = [];
    readonly IntView cost;

    /// <summary>The cost's column, or -1.</summary>
    readonly int goal;
    long chargedWork;

    public LinearProgram(Trail trail, ColumnTable table, List<Row> rows, IntView cost, bool[] isTime)
    {
        (this.trail, this.table, this.cost, Columns) = (trail, table, cost, table.All.Span.ToArray());
        (goal, units) = (table.Find(table.IntegerOf(cost.Variable)), Scaling.OfColumns(rows, Columns));
        (Bounds, Point) = (new(trail, Columns), new double[Columns.Length]);
        simplex = new([.. Enumerable.Range(0, Columns.Length).Select(i => PerturbationOf(i, isTime))], new(goal, Sign));
        for (var column = 0; column < Columns.Length; column++)
        {
            // The goal is left free. Else its bounds, once reached, would leave all reduced costs at 0.
            var (min, max) = Bounds.Now[column];
            var room = column == goal ? 1.0 + max - min : 0;
            SetBounds(column, min - room, max + room);
        }
    }

    public Column[] Columns { get; }

    public ColumnBounds Bounds { get; }

    /// <summary>By column: its value at the last optimum.</summary>
    public double[] Point { get; }

    /// <summary>Whether that point is still optimal.</summary>
    public bool IsSolved { get; private set; }

    public int Goal => goal;

    /// <summary>The cost that the last solve has reached.</summary>
    public double Objective =>
        goal < 0 ? 0 : (simplex.Objective * units[goal]) + (Sign * Columns[goal].Level) + cost.Offset;

    public int RowCount => active.Count;

    public int EntryCount => simplex.EntryCount;

    /// <summary>Whether the factors of the basis have filled up, so that going on would cost too much memory.</summary>
    public bool IsTooDense => simplex.FactorEntryCount > 2 * MaxEntries;

    public bool HasRoom => RowCount < MaxRows && simplex.EntryCount < MaxEntries;

    /// <summary>About what it costs to go on after a change of rows.</summary>
    public long RestartWork => (4L * simplex.EntryCount) + (10L * RowCount) + (2L * Columns.Length);

    public IEnumerable<Row> ActiveRows => active.Select(entry => entry.Row);

    /// <summary>By row: its basic column, or a greater number for a slack.</summary>
    public ReadOnlySpan<int> Basis => simplex.Basis;

    int Sign => (cost.Side & 1) == 0 ? 1 : -1;

    /// <summary>Takes over the trail's bounds.</summary>
    public void Synchronize()
    {
        var ceiling = Ceiling();
        Bounds.Update();
        IsSolved &= !Bounds.HasWidened && ceiling == Ceiling();
        foreach (var column in Bounds.Changed.Span)
        {
            var (min, max) = Bounds.Now[column];
            if (column != goal)
            {
                IsSolved &= Point[column] >= min - 1e-6 && Point[column] <= max + 1e-6;
                SetBounds(column, min, max);
            }
        }
    }

    public SimplexOutcome Solve(long budget)
    {
        var cutoff = goal < 0 ? 0 : (Ceiling() + 0.05 + (1e-6 * Math.Abs(Ceiling()))) / units[goal];
        var outcome = simplex.Solve(budget, cutoff);
        IsSolved = outcome == SimplexOutcome.Optimal;
        for (var column = 0; IsSolved && column < Point.Length; column++)
        {
            Point[column] = simplex[column] * units[column];
        }

        Charge(Point.Length / 4);
        return outcome;
    }

    /// <summary>
    /// The multipliers that should prove what the last solve has found. They last until the next call.
    /// </summary>
    public List<Multiplier> Certificate(SimplexOutcome outcome) => Unscaled(
        outcome == SimplexOutcome.Infeasible
            ? simplex.InverseRow(simplex.LastRow.Row, simplex.LastRow.Sign)
            : simplex.Duals());

    /// <summary>The multipliers that leave just one basic column, that of a row.</summary>
    public List<Multiplier> TableauRow(int row) => Unscaled(simplex.InverseRow(row, 1));

    public void Activate(Row row)
    {
        var scale = Scaling.OfRow(row, units);
        scaled.Clear();
        foreach (var (column, weight) in row.Terms)
        {
            scaled.Add(new(column, weight * units[column] * scale));
        }

        simplex.AddRow(
            scaled.Span,
            row.Lower == -Row.Open ? double.NegativeInfinity : row.Lower * scale,
            row.Upper == Row.Open ? double.PositiveInfinity : row.Upper * scale);
        active.Add((row, scale));
        (row.IsActive, row.Idleness, IsSolved) = (true, 0, false);
        trail.Work += 10 + row.Terms.Length;
    }

    /// <summary>Counts a further solve towards the idleness of the rows that are slack.</summary>
    public void Age()
    {
        for (var row = 0; row < active.Count; row++)
        {
            active[row].Row.Idleness = simplex.IsSlack(row) ? active[row].Row.Idleness + 1 : 0;
        }

        trail.Work += active.Count / 2;
    }

    /// <summary>Takes out the inequalities that have been slack for more than so many solves.</summary>
    public void Purge(int idleness)
    {
        Predicate<int> goes = index => active[index].Row is var row
            && row.Idleness > idleness && row.Lower != row.Upper && simplex.IsSlack(index);
        var leaving = Enumerable.Range(0, active.Count).Where(goes.Invoke).ToList();
        if (leaving.Count > 0)
        {
            leaving.ForEach(index => active[index].Row.IsActive = false);
            simplex.RemoveRows(index => !active[index].Row.IsActive);
            active.RemoveAll(entry => !entry.Row.IsActive);
            IsSolved = false;
        }
    }

    /// <summary>Takes out some rows, whether slack or not. The next solve starts from nothing.</summary>
    public void Withdraw(HashSet<Row> leaving)
    {
        var rows = ActiveRows.ToList();
        simplex.Clear();
        active.Clear();
        rows.ForEach(row => row.IsActive = false);
        rows.FindAll(row => !leaving.Contains(row)).ForEach(Activate);
        IsSolved = false;
    }

    /// <summary>A view's value at the point; null if it has no column.</summary>
    public double? ValueOf(IntView view)
    {
        var (min, max) = (trail.RootLower(view.Side) + view.Offset, view.Offset - trail.RootLower(view.Side ^ 1));
        if (!table.HasInteger(view.Variable))
        {
            return min == max ? min : max - min == 1 ? min + ValueOf(view.AtLeast(max)) : null;
        }

        var column = table.IntegerOf(view.Variable);
        var sign = (view.Side & 1) == 0 ? 1 : -1;
        return (sign * Point[table.Find(column)]) + ((sign * column.Level) + view.Offset);
    }

    /// <summary>A literal's truth at the point, from 0 to 1; null if it has no column.</summary>
    public double? ValueOf(Literal literal)
    {
        parts.Clear();
        var value = (double)(long)table.Expand(literal, 1, parts);
        foreach (var (part, weight) in parts.Span)
        {
            if (table.Find(part) is not (>= 0 and var column))
            {
                return null;
            }

            value += weight * Point[column];
        }

        return value;
    }

    /// <summary>
    /// Times go as late as is free of cost. Were they early, most cuts on resources would only shuffle them.
    /// </summary>
    double PerturbationOf(int index, bool[] isTime)
    {
        var (noise, column) = (1 + (index * 2654435761L % 1024 / 1024.0), Columns[index]);
        var width = (Bounds.Now[index].Max - Bounds.Now[index].Min) / units[index];
        return column.IsTruth ? noise * TruthCost
            : (isTime[column.Variable] && width < WidestLateTime ? -noise : noise) * NumberCost / Math.Sqrt(1 + width);
    }

    long Ceiling() => goal < 0 ? 0 : Sign > 0 ? Bounds.Now[goal].Max : -Bounds.Now[goal].Min;

    void SetBounds(int column, double min, double max) => simplex.SetBounds(
        column, Math.Clamp(min / units[column], -Far, Far), Math.Clamp(max / units[column], -Far, Far));

    List<Multiplier> Unscaled(ReadOnlySpan<double> values)
    {
        multipliers.Clear();
        for (var row = 0; row < values.Length; row++)
        {
            if (Math.Abs(values[row]) > 1e-12)
            {
                multipliers.Add(new(active[row].Row, values[row] * active[row].Scale));
            }
        }

        Charge(values.Length / 4);
        return multipliers;
    }

    void Charge(long extra) =>
        (trail.Work, chargedWork) = (trail.Work + extra + simplex.Work - chargedWork, simplex.Work);
}
