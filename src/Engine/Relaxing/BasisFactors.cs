using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>A simplex basis as sparse LU factors, followed by one eta matrix for each change of a column.</summary>
/// <remarks>Each basic variable stands at the row of its pivot, so that every solve works in place.</remarks>
internal sealed class BasisFactors
{
    const double Negligible = 1e-13;

    /// <summary>Rounding errors build up over the changes, so there are never more.</summary>
    const int MaxChanges = 100;

    readonly Elimination elimination = new();
    readonly SparseMatrix lower = new(), upper = new(), upperByRow = new(), etas = new();

    // The pivots of the lines of those matrices. The rows of unit columns come before all of them.
    readonly Vec<int> lowerRows = new(), upperRows = new(), unitRows = new(), structurals = new();
    readonly Vec<double> upperPivots = new();
    readonly Vec<Entry> etaPivots = new();
    long solving, factoring, spentOnEtas;

    /// <summary>The arithmetic operations so far.</summary>
    public long Operations => solving + elimination.Operations;

    public int EntryCount => lower.EntryCount + upper.EntryCount;

    public bool IsFresh => etaPivots.Count == 0;

    /// <summary>Whether the changes have cost more than factoring afresh would.</summary>
    public bool IsWorn => etaPivots.Count >= MaxChanges || spentOnEtas > 2 * factoring;

    /// <summary>Factors a basis and reorders it. A column that depends on others makes way for a unit column.</summary>
    /// <param name="columns">The columns. Variable <c>LineCount + r</c> is the unit column of row r.</param>
    /// <param name="basis">One variable for each row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(SparseMatrix columns, Span<int> basis)
    {
        var before = Operations;
        Array.ForEach([lower, upper, etas], matrix => matrix.Clear());
        lowerRows.Count = upperRows.Count = unitRows.Count = structurals.Count = 0;
        upperPivots.Count = etaPivots.Count = 0;
        foreach (var variable in basis)
        {
            (variable < columns.LineCount ? structurals : unitRows)
                .Add(variable < columns.LineCount ? variable : variable - columns.LineCount);
        }

        basis.Fill(-1);
        foreach (var row in unitRows.Span)
        {
            basis[row] = columns.LineCount + row;
        }

        elimination.Load(columns, structurals.Span, basis);
        while (elimination.TryPivot(out var column, out var pivot))
        {
            basis[pivot.Index] = structurals[column];
            upper.AddLine(elimination.Above(column));
            upperRows.Add(pivot.Index);
            upperPivots.Add(pivot.Value);
            if (elimination.Multipliers.Count > 0)
            {
                StopSignal.ThrowIfCurrentIsRaised();
                lower.AddLine(elimination.Multipliers.Span);
                lowerRows.Add(pivot.Index);
            }
        }

        for (var row = 0; row < basis.Length; row++)
        {
            basis[row] = basis[row] < 0 ? columns.LineCount + row : basis[row];
        }

        upperByRow.Transpose(upper, basis.Length, upperRows.Span);
        solving += (20 * upperRows.Count) + (4 * (upper.EntryCount + basis.Length));
        (factoring, spentOnEtas) = (Operations - before + columns.EntryCount + columns.LineCount, 0);
    }

    /// <summary>Replaces the column at a row by one that has been through <see cref="Solve"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int row, ReadOnlySpan<double> solved)
    {
        for (var i = 0; i < solved.Length; i++)
        {
            if (Math.Abs(solved[i]) > Negligible && i != row)
            {
                etas.Add(i, solved[i]);
            }
        }

        etas.EndLine();
        etaPivots.Add(new(row, solved[row]));
    }

    /// <summary>Replaces b by the x with B x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] vector)
    {
        long count = lowerRows.Count + upperRows.Count;
        for (var k = 0; k < lowerRows.Count; k++)
        {
            var value = vector.At(lowerRows.Items.At(k));
            count += Math.Abs(value) > Negligible ? 4 + lower.Subtract(k, value, vector) : 0;
        }

        for (var k = upperRows.Count - 1; k >= 0; k--)
        {
            ref var value = ref vector.At(upperRows.Items.At(k));
            if (value != 0)
            {
                value = Math.Abs(value) > Negligible ? value / upperPivots.Items.At(k) : 0;
                count += value != 0 ? 6 + upper.Subtract(k, value, vector) : 0;
            }
        }

        var beforeEtas = count;
        for (var k = 0; k < etaPivots.Count; k++)
        {
            ref var value = ref vector.At(etaPivots[k].Index);
            count += Math.Abs(value) > Negligible ? 4 + etas.Subtract(k, value /= etaPivots[k].Value, vector) : 1;
        }

        (solving, spentOnEtas) = (solving + count, spentOnEtas + count - beforeEtas);
    }

    /// <summary>Replaces c by the y with y B = c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveTransposed(double[] vector)
    {
        for (var k = etaPivots.Count - 1; k >= 0; k--)
        {
            var (row, pivot) = etaPivots[k];
            vector.At(row) = (vector.At(row) - etas.Dot(k, vector)) / pivot;
        }

        long count = etas.EntryCount + lower.EntryCount + (3 * lowerRows.Count) + upperRows.Count + unitRows.Count;
        foreach (var row in unitRows.Span)
        {
            count += Math.Abs(vector.At(row)) > Negligible ? upperByRow.Subtract(row, vector.At(row), vector) : 0;
        }

        for (var k = 0; k < upperRows.Count; k++)
        {
            var row = upperRows.Items.At(k);
            ref var value = ref vector.At(row);
            if (value != 0)
            {
                value = Math.Abs(value) > Negligible ? value / upperPivots.Items.At(k) : 0;
                count += value != 0 ? 6 + upperByRow.Subtract(row, value, vector) : 0;
            }
        }

        for (var k = lowerRows.Count - 1; k >= 0; k--)
        {
            vector.At(lowerRows.Items.At(k)) -= lower.Dot(k, vector);
        }

        (solving, spentOnEtas) = (solving + count, spentOnEtas + etas.EntryCount);
    }
}
