using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Turns sums of views and literals into rows: add terms and conditions, then end with a bound.</summary>
/// <remarks>
/// A row binds only if its conditions are true and its variables present. Each condition that is open at the root
/// becomes a term, just large enough to switch the row off (big-M). A row that is too large to be exact is dropped.
/// </remarks>
/// <param name="state">The state, of which only the root bounds are read.</param>
/// <param name="columns">Numbers the columns.</param>
/// <param name="accept">Takes each finished row.</param>
internal sealed class RowWriter(EngineState state, ColumnTable columns, Action<Row> accept)
{
    /// <summary>A condition that needs a larger weight than this many times the others' says next to nothing.</summary>
    const long MaxSwitch = 1 << 20;

    const long MaxBound = 1L << 62;

    readonly Trail trail = state.Trail;
    readonly Vec<(Column Column, long Weight)> terms = new(), mirrored = new();
    readonly List<Literal> conditions = [];
    Int128 constant;
    double totalWeight;

    public ColumnTable Columns => columns;

    /// <summary>The variables of the literals that have been written.</summary>
    public HashSet<int> Mentioned { get; } = [];

    /// <summary>The helper variables whose clauses say no more than rows that have been written.</summary>
    public HashSet<int> Covered { get; } = [];

    /// <summary>The round trips, each as its arcs by tail and head. A node that is left out follows itself.</summary>
    public List<Literal[][]> Tours { get; } = [];

    /// <summary>The least value at the root.</summary>
    public long Min(IntView variable) => trail.RootLower(variable.Side) + variable.Offset;

    /// <summary>The greatest value at the root.</summary>
    public long Max(IntView variable) => -Min(-variable);

    public bool IsTrue(Literal literal) => Columns.IsTrueAtRoot(literal);

    public bool IsFalse(Literal literal) => IsTrue(!literal);

    public Literal PresenceOf(IntView variable) => trail.PresenceOf(variable.Variable);

    /// <summary>The literal that a variable which is present has a value; null if the state has none.</summary>
    public Literal? Equality(IntView variable, long value) =>
        value < Min(variable) || value > Max(variable) ? Literal.False
        : state.Values.Equality(variable, value)
            ?? (value == Min(variable) ? variable.AtMost(value)
                : value == Max(variable) ? variable.AtLeast(value) : null);

    public RowWriter Add(IntView variable, long weight)
    {
        var (min, max) = (Min(variable), Max(variable));
        When(trail.PresenceOf(variable.Variable));
        if (min == max || (max - min == 1 && !Columns.HasInteger(variable.Variable)))
        {
            constant += min == max || Fits(weight) ? Math.BigMul(weight, min) : 0;
            totalWeight = Int128.Abs(constant) >> 124 == 0 ? totalWeight : double.PositiveInfinity;
            return min == max ? this : Add(variable.AtLeast(max), weight);
        }

        if (Fits(weight))
        {
            var (column, signed) = (Columns.IntegerOf(variable.Variable), (variable.Side & 1) == 0 ? weight : -weight);
            constant += Math.BigMul(weight, variable.Offset) + Math.BigMul(signed, column.Level);
            terms.Add((column, signed));
        }

        return this;
    }

    /// <summary>Adds a weight that counts if a literal is true.</summary>
    public RowWriter Add(Literal literal, long weight)
    {
        When(trail.PresenceOf(literal.Variable));
        if (weight != 0 && Fits(weight))
        {
            Mentioned.Add(literal.Variable);
            var before = terms.Count;
            constant += Columns.Expand(literal, weight, terms);
            totalWeight += Math.Abs((double)weight) * Math.Max(0, terms.Count - before - 1);
        }

        return this;
    }

    public RowWriter When(Literal condition)
    {
        if (!IsTrue(condition) && !conditions.Contains(condition))
        {
            conditions.Add(condition);
            When(trail.PresenceOf(condition.Variable));
        }

        return this;
    }

    public void AtMost(Int128 bound, bool isLazy = false) => End(null, bound, isLazy);

    public void AtLeast(Int128 bound, bool isLazy = false) => End(bound, null, isLazy);

    public void Equal(Int128 value, bool isLazy = false) => End(value, value, isLazy);

    /// <summary>
    /// Writes that each node has one arc in and one out, and lists the round trip for its other rows.
    /// </summary>
    public void AddTour(Literal[][] arcs)
    {
        for (var node = 0; node < arcs.Length; node++)
        {
            Array.ForEach(arcs[node], arc => Add(arc, 1));
            Equal(1);
            Array.ForEach(arcs, leaving => Add(leaving[node], 1));
            Equal(1);
        }

        Tours.Add(arcs);
    }

    /// <summary>Gives the terms so far their columns, for rows that are written after the simplex is built.</summary>
    public void Reserve()
    {
        conditions.ForEach(condition => Columns.Expand(condition, 1, terms));
        foreach (var (column, _) in terms.Span)
        {
            Columns.Ensure(column);
        }

        Clear();
    }

    static void Merge(Vec<(Column Column, long Weight)> sum)
    {
        sum.Span.Sort(static (a, b) => a.Column.Variable != b.Column.Variable ? a.Column.Variable - b.Column.Variable
            : a.Column.IsTruth != b.Column.IsTruth ? (a.Column.IsTruth ? 1 : -1)
            : a.Column.Level.CompareTo(b.Column.Level));
        var count = 0;
        foreach (var term in sum.Span)
        {
            var isRepeat = count > 0 && sum[count - 1].Column == term.Column;
            count -= isRepeat ? 1 : 0;
            sum[count] = (term.Column, term.Weight + (isRepeat ? sum[count].Weight : 0));
            count += sum[count].Weight == 0 ? 0 : 1;
        }

        sum.Count = count;
    }

    bool Fits(long weight) => (totalWeight += Math.Abs((double)weight)) <= Row.MaxWeight;

    void Clear()
    {
        (terms.Count, constant, totalWeight) = (0, 0, 0);
        conditions.Clear();
    }

    void End(Int128? lower, Int128? upper, bool isLazy)
    {
        state.Stop.Poll();
        trail.Work += 20 + (8 * terms.Count);
        if (totalWeight <= Row.MaxWeight && !conditions.Exists(IsFalse))
        {
            Merge(terms);
            if (upper is { } most)
            {
                WriteSide(1, most - constant, isLazy);
            }

            if (lower is { } least)
            {
                WriteSide(-1, constant - least, isLazy);
            }
        }

        Clear();
    }

    /// <summary>Writes sign × terms ≤ bound.</summary>
    void WriteSide(int sign, Int128 bound, bool isLazy)
    {
        mirrored.Clear();
        var heaviest = 1L;
        foreach (var (column, weight) in terms.Span)
        {
            mirrored.Add((column, sign * weight));
            heaviest = Math.Max(heaviest, Math.Abs(weight));
        }

        var excess = Greatest() - bound;
        if (excess <= 0 || (conditions.Count > 0 && (excess > (Int128)MaxSwitch * heaviest || excess > MaxBound)))
        {
            return;
        }

        if (conditions.Count > 0)
        {
            foreach (var condition in conditions)
            {
                Mentioned.Add(condition.Variable);
                bound += excess - Columns.Expand(condition, (long)excess, mirrored);
            }

            if (totalWeight + ((double)excess * (mirrored.Count - terms.Count)) > Row.MaxWeight)
            {
                return;
            }

            Merge(mirrored);
            excess = Greatest() - bound;
        }

        if (excess > 0 && mirrored.Count > 0)
        {
            Emit(bound - Tighten(excess), isLazy || conditions.Count > 0);
        }
    }

    Int128 Greatest()
    {
        var sum = Int128.Zero;
        foreach (var (column, weight) in mirrored.Span)
        {
            var variable = new IntView(2 * column.Variable, 0);
            sum += Math.BigMul(weight, column.At(weight > 0 ? Max(variable) : Min(variable)));
        }

        return sum;
    }

    /// <summary>No truth need weigh more than the row can be exceeded by. Returns the fall of the bound.</summary>
    Int128 Tighten(Int128 excess)
    {
        var fall = Int128.Zero;
        foreach (ref var term in mirrored.Span)
        {
            if (term.Column.IsTruth && Math.Abs(term.Weight) > excess)
            {
                fall += term.Weight > 0 ? term.Weight - excess : 0;
                term.Weight = Math.Sign(term.Weight) * (long)excess;
            }
        }

        return fall;
    }

    void Emit(Int128 bound, bool isLazy)
    {
        var row = new Term[mirrored.Count];
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = new(Columns.Ensure(mirrored[i].Column), mirrored[i].Weight);
        }

        if (Array.TrueForAll(row, term => term.Column >= 0) && Row.AtMost(row, bound) is { } reduced)
        {
            reduced.IsLazy = isLazy;
            accept(reduced);
        }
    }
}
