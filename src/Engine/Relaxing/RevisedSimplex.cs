using System.Diagnostics;
using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

internal enum SimplexOutcome
{
    Optimal,

    /// <summary>The bounds cannot mend the row at <see cref="RevisedSimplex.LastRow"/>.</summary>
    Infeasible,

    /// <summary>The goal has passed the cutoff.</summary>
    CutOff,

    /// <summary>The work is done. The duals still give a bound, and a further solve goes on from here.</summary>
    Unfinished,
}

/// <summary>
/// The revised dual simplex method on bounded variables, with steepest-edge pricing and bound flipping. It minimises
/// one column, the goal, and starts from its last basis after any change of bounds or rows.
/// </summary>
/// <remarks>
/// Row r is Σ entry × column + slack = 0, where the slack is variable <c>columnCount + r</c>. It works in floating
/// point, on perturbed costs, so its answers are only suggestions.
/// </remarks>
internal sealed class RevisedSimplex
{
    const double Feasibility = 1e-7, LeastPivot = 1e-8, Negligible = 1e-12, LeastWeight = 1e-4;

    /// <summary>A variable wider than this is not flipped for the sake of a smaller gain.</summary>
    const double Wide = 1e6, LeastGain = 1e-4;

    const int OperationsPerWork = 6;

    readonly int columnCount;
    readonly Entry goal;
    readonly SparseMatrix columns = new();
    readonly BasisFactors factors = new();
    readonly RatioTest ratioTest = new();
    readonly Vec<Variable> variables = new();
    readonly Vec<int> basis = new(), touched = new();

    /// <summary>By column: its entry in the pivot row while it is <see cref="touched"/>, and otherwise 0.</summary>
    readonly double[] pivotRow;
    readonly double[] costs;
    SparseMatrix rows = new();

    // By row.
    double[] inverseRow = [], entering = [], spare = [];
    bool hasNewRows = true, hasNewBounds;
    long operations;

    /// <param name="perturbation">
    /// By column: a tiny cost, to break the ties that would make the method stall. Each column needs finite bounds too.
    /// </param>
    /// <param name="goal">The column to minimise, times 1 or -1. With the index -1, any point will do.</param>
    public RevisedSimplex(double[] perturbation, Entry goal)
    {
        (columnCount, this.goal, pivotRow) = (perturbation.Length, goal, new double[perturbation.Length]);
        costs = [.. perturbation.Select((cost, column) => column == goal.Index ? goal.Value : cost)];
        for (var column = 0; column < columnCount; column++)
        {
            variables.Add(default);
        }
    }

    /// <summary>The effort so far, in the engine's units.</summary>
    public long Work => (operations + factors.Operations + ratioTest.Operations) / OperationsPerWork;

    public int RowCount => basis.Count;

    public int EntryCount => rows.EntryCount;

    public int FactorEntryCount => factors.EntryCount;

    /// <summary>The basic variables, by row.</summary>
    public ReadOnlySpan<int> Basis => basis.Span;

    /// <summary>The row last chosen to leave, and 1 if its variable was too low or -1 if too high.</summary>
    public (int Row, int Sign) LastRow { get; private set; }

    public double Objective => goal.Index < 0 ? 0 : goal.Value * variables[goal.Index].Value;

    public double this[int column] => variables[column].Value;

    /// <summary>Whether a row's slack is basic, so that the row can go without changing the point.</summary>
    public bool IsSlack(int row) => variables[columnCount + row].IsBasic;

    public void SetBounds(int column, double min, double max) =>
        (variables[column].Min, variables[column].Max, hasNewBounds) = (min, max, true);

    /// <summary>Adds min ≤ Σ entries ≤ max. One of the bounds may be infinite.</summary>
    public void AddRow(ReadOnlySpan<Entry> entries, double min, double max)
    {
        rows.AddLine(entries);
        basis.Add(variables.Count);
        variables.Add(new() { Min = -max, Max = -min, IsBasic = true, Weight = 1 });
        hasNewRows = true;
    }

    /// <summary>Removes rows, all of which must be slack. The others keep their order.</summary>
    public void RemoveRows(Predicate<int> goes)
    {
        var kept = new SparseMatrix();
        for (var row = 0; row < rows.LineCount; row++)
        {
            Debug.Assert(!goes(row) || IsSlack(row), "The basis stays square.");
            if (!goes(row))
            {
                variables[columnCount + kept.LineCount] = variables[columnCount + row];
                kept.AddLine(rows[row]);
            }
        }

        (rows, variables.Count, basis.Count, hasNewRows) = (kept, columnCount + kept.LineCount, 0, true);
        for (var variable = 0; variable < variables.Count; variable++)
        {
            if (variables[variable].IsBasic)
            {
                basis.Add(variable);
            }
        }
    }

    /// <summary>Removes all rows, slack or not, and so starts afresh.</summary>
    public void Clear()
    {
        rows.Clear();
        (variables.Count, basis.Count, hasNewRows) = (columnCount, 0, true);
        foreach (ref var variable in variables.Span)
        {
            variable.IsBasic = false;
        }
    }

    /// <summary>Pivots until it has an answer, the goal is above a cutoff, or some more work is done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimplexOutcome Solve(long budget, double cutoff = double.PositiveInfinity)
    {
        if (hasNewRows)
        {
            IndexRows();
            Refactor();
        }
        else if (hasNewBounds)
        {
            ComputeValues();
        }

        for (var limit = Work + budget; Objective <= cutoff;)
        {
            StopSignal.ThrowIfCurrentIsRaised();
            if (!ChooseRow())
            {
                return SimplexOutcome.Optimal;
            }

            if (Work >= limit)
            {
                return SimplexOutcome.Unfinished;
            }

            if (ChooseColumn() is >= 0 and var column)
            {
                Pivot(column);
            }
            else
            {
                return SimplexOutcome.Infeasible;
            }
        }

        return SimplexOutcome.CutOff;
    }

    /// <summary>By row: multipliers whose sum of the rows is the reduced costs less the goal, unperturbed.</summary>
    public ReadOnlySpan<double> Duals() => goal.Index >= 0 && variables[goal.Index].IsBasic
        ? InverseRow(basis.Span.IndexOf(goal.Index), -goal.Value)
        : [];

    /// <summary>A row of the basis's inverse, times a factor. It lasts until the next call.</summary>
    public ReadOnlySpan<double> InverseRow(int row, double factor)
    {
        Array.Clear(inverseRow, 0, RowCount);
        inverseRow[row] = factor;
        factors.SolveTransposed(inverseRow);
        return inverseRow.AsSpan(0, RowCount);
    }

    void IndexRows()
    {
        columns.Transpose(rows, columnCount);
        if (spare.Length < RowCount)
        {
            (inverseRow, entering, spare) =
                (new double[2 * RowCount], new double[2 * RowCount], new double[2 * RowCount]);
        }

        (hasNewRows, operations) = (false, operations + (6L * EntryCount) + (2L * columnCount));
    }

    /// <summary>Factors the basis afresh, and with that computes all costs and values free of old errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Refactor()
    {
        foreach (var variable in basis.Span)
        {
            variables[variable].IsBasic = false;
        }

        factors.Factor(columns, basis.Span);
        for (var row = 0; row < RowCount; row++)
        {
            variables[basis[row]].IsBasic = true;
            spare[row] = basis[row] < columnCount ? costs[basis[row]] : 0;
        }

        factors.SolveTransposed(spare);
        for (var index = 0; index < variables.Count; index++)
        {
            variables[index].Cost = variables[index].IsBasic ? 0
                : index < columnCount ? costs[index] - columns.Dot(index, spare)
                : -spare[index - columnCount];
        }

        operations += EntryCount + (4L * variables.Count);
        ComputeValues();
    }

    /// <summary>
    /// Puts each variable outside the basis at the bound that its cost favours, and solves for the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void ComputeValues()
    {
        Array.Clear(spare, 0, RowCount);
        for (var index = 0; index < variables.Count; index++)
        {
            ref var variable = ref variables.Items.At(index);
            if (!variable.IsBasic)
            {
                variable.Settle();
                Shift(index, variable.Value, spare);
            }
        }

        factors.Solve(spare);
        for (var row = 0; row < RowCount; row++)
        {
            variables[basis[row]].Value = spare[row];
        }

        (hasNewBounds, operations) = (false, operations + (4L * variables.Count));
    }

    /// <summary>Subtracts a multiple of a variable's column from a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Shift(int variable, double amount, double[] vector)
    {
        if (variable >= columnCount)
        {
            vector[variable - columnCount] -= amount;
        }
        else if (amount != 0)
        {
            operations += columns.Subtract(variable, amount, vector);
        }
    }

    /// <summary>Finds the row whose violation is the steepest. False if none is violated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool ChooseRow()
    {
        var (steepest, all) = (0.0, variables.Items);
        for (var row = 0; row < basis.Count; row++)
        {
            ref var variable = ref all.At(basis.Items.At(row));
            var violation = variable.Violation;
            if (violation > Feasibility && violation * violation > steepest * variable.Weight
                && violation > Negligible * Math.Abs(variable.Value))
            {
                (steepest, LastRow) =
                    (violation * violation / variable.Weight, (row, variable.Value < variable.Min ? 1 : -1));
            }
        }

        operations += 2L * RowCount;
        return steepest > 0;
    }

    /// <summary>Computes the pivot row, and takes its ratio test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int ChooseColumn()
    {
        foreach (var column in touched.Span)
        {
            pivotRow.At(column) = 0;
        }

        touched.Clear();
        ratioTest.Clear();
        var multipliers = InverseRow(LastRow.Row, 1);
        for (var row = 0; row < multipliers.Length; row++)
        {
            if (Math.Abs(multipliers[row]) > Negligible)
            {
                AddToPivotRow(row, multipliers[row]);
                Offer(columnCount + row, multipliers[row]);
            }
        }

        foreach (var column in touched.Span)
        {
            Offer(column, pivotRow.At(column));
        }

        operations += RowCount + (8L * touched.Count);
        return ratioTest.Choose(variables[basis[LastRow.Row]].Violation - (Feasibility / 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddToPivotRow(int row, double multiplier)
    {
        foreach (var (column, value) in rows[row])
        {
            ref var sum = ref pivotRow.At(column);
            if (sum == 0)
            {
                touched.Add(column);
            }

            // A sum that cancels must not look untouched.
            sum += multiplier * value;
            sum = sum == 0 ? 1e-100 : sum;
        }

        operations += 8 + (2 * rows[row].Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Offer(int index, double entry)
    {
        ref var variable = ref variables.Items.At(index);
        var rate = LastRow.Sign * (variable.IsAtMax ? entry : -entry);
        if (rate > LeastPivot && !variable.IsBasic && variable.Max > variable.Min)
        {
            ratioTest.Add(index, variable.IsAtMax ? -variable.Cost : variable.Cost, rate, variable.Max - variable.Min);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Pivot(int index)
    {
        var (row, sign) = LastRow;
        var expected = index < columnCount ? pivotRow[index] : inverseRow[index - columnCount];
        Array.Clear(entering, 0, RowCount);
        Shift(index, -1, entering);
        factors.Solve(entering);
        if (Math.Abs(entering[row] - expected) > 1e-6 * Math.Abs(expected) && !factors.IsFresh)
        {
            Refactor();
            return;
        }

        ref var incoming = ref variables[index];
        ref var leaving = ref variables[basis[row]];
        var cost = incoming.IsAtMax ? Math.Min(0, incoming.Cost) : Math.Max(0, incoming.Cost);
        UpdateCosts(cost / expected);
        FlipPassed();
        entering[row] = expected;
        var step = (leaving.Value - (sign > 0 ? leaving.Min : leaving.Max)) / expected;
        var weight = UpdateBasics(step);
        (leaving.IsBasic, leaving.IsAtMax, leaving.Cost) = (false, sign < 0, -cost / expected);
        leaving.Value = sign > 0 ? leaving.Min : leaving.Max;
        (incoming.IsBasic, incoming.Cost, incoming.Weight) = (true, 0, weight);
        incoming.Value += step;
        basis[row] = index;
        factors.Replace(row, entering.AsSpan(0, RowCount));
        operations += 100 + (6L * RowCount);
        if (factors.IsWorn)
        {
            Refactor();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void UpdateCosts(double step)
    {
        var all = variables.Items;
        foreach (var column in step == 0 ? [] : touched.Span)
        {
            all.At(column).Cost -= step * pivotRow.At(column);
        }

        for (var row = 0; row < RowCount && step != 0; row++)
        {
            all.At(columnCount + row).Cost -= step * inverseRow.At(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void FlipPassed()
    {
        if (ratioTest.Passed.Count == 0)
        {
            return;
        }

        Array.Clear(spare, 0, RowCount);
        foreach (var index in ratioTest.Passed.Span)
        {
            ref var variable = ref variables[index];
            var before = variable.Value;
            (variable.IsAtMax, variable.Value) = (!variable.IsAtMax, variable.IsAtMax ? variable.Min : variable.Max);
            Shift(index, variable.Value - before, spare);
        }

        factors.Solve(spare);
        for (var row = 0; row < RowCount; row++)
        {
            variables.Items.At(basis.Items.At(row)).Value += spare.At(row);
        }
    }

    /// <summary>Moves the basic variables, and updates their weights. Returns the entering variable's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    double UpdateBasics(double step)
    {
        var (weight, pivot) = (0.0, entering[LastRow.Row]);
        foreach (var entry in inverseRow.AsSpan(0, RowCount))
        {
            weight += entry * entry;
        }

        factors.Solve(inverseRow);
        for (var row = 0; row < RowCount; row++)
        {
            if (entering.At(row) != 0)
            {
                ref var variable = ref variables.Items.At(basis.Items.At(row));
                var ratio = entering.At(row) / pivot;
                var updated = variable.Weight + (ratio * ((ratio * weight) - (2 * inverseRow.At(row))));
                variable.Weight = updated > LeastWeight ? updated : LeastWeight;
                variable.Value -= step * entering.At(row);
            }
        }

        return Math.Max(LeastWeight, weight / (pivot * pivot));
    }

    struct Variable
    {
        public double Min, Max, Value;

        /// <summary>Its reduced cost.</summary>
        public double Cost;

        /// <summary>While it is basic: the squared length of its row of the inverse.</summary>
        public double Weight;
        public bool IsBasic, IsAtMax;

        public readonly double Violation => Value < Min ? Min - Value : Value - Max;

        /// <summary>Goes to the bound that its cost favours. Where it cannot, the cost counts as 0 instead.</summary>
        public void Settle()
        {
            if ((IsAtMax ? Cost : -Cost) is > RatioTest.Tolerance and var gain && Max > Min)
            {
                var flips = Max - Min < Wide || gain > LeastGain;
                (IsAtMax, Cost) = flips ? (!IsAtMax, Cost) : (IsAtMax, 0);
            }

            if (double.IsInfinity(IsAtMax ? Max : Min))
            {
                (IsAtMax, Cost) = (!IsAtMax, 0);
            }

            Value = IsAtMax ? Max : Min;
        }
    }
}
