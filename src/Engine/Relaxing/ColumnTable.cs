using System.Diagnostics;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Relaxing;

/// <summary>Numbers the columns of a relaxation, and knows the literals that are sums of others.</summary>
internal sealed class ColumnTable(Trail trail)
{
    readonly Dictionary<Column, int> positions = [];
    readonly Dictionary<int, Column> integers = [];

    /// <summary>By literal on an even side: its truth as a constant plus or minus the truths of others.</summary>
    readonly Dictionary<Literal, (Literal[] Parts, bool IsNegated)> definitions = [];
    readonly Stack<(Literal Literal, int Sign)> pending = new();

    public Vec<Column> All { get; } = new();

    /// <summary>Whether the simplex has been built, so that there can be no further column.</summary>
    public bool IsSealed { get; set; }

    /// <summary>The position of a column; -1 if it has none.</summary>
    public int Find(Column column) => positions.GetValueOrDefault(column, -1);

    /// <summary>The position of a column, which is made if need be; -1 if that is too late.</summary>
    public int Ensure(Column column)
    {
        if (!positions.TryGetValue(column, out var position) && !IsSealed)
        {
            positions[column] = position = All.Count;
            All.Add(column);
            if (!column.IsTruth)
            {
                integers.Add(column.Variable, column);
            }

            return position;
        }

        return Find(column);
    }

    public bool HasInteger(int variable) => integers.ContainsKey(variable);

    /// <summary>A variable's own column. Its origin is the value nearest 0, so that far dates lose no digits.</summary>
    public Column IntegerOf(int variable) => integers.TryGetValue(variable, out var known) ? known
        : new(variable, Math.Clamp(0, trail.RootLower(2 * variable), -trail.RootLower((2 * variable) + 1)), false);

    /// <summary>
    /// Notes that a literal is true exactly when one of the parts is, and that no two of those are true together.
    /// It then needs no column. Returns false if that comes too late, or would be circular.
    /// </summary>
    public bool TryDefine(Literal literal, Literal[] parts)
    {
        var (key, truths) = (OnEvenSide(literal), new Vec<(Column Column, long Weight)>());
        if (IsTrueAtRoot(key) || IsTrueAtRoot(!key) || Find(TruthOf(key)) >= 0 || definitions.ContainsKey(key)
            || !trail.IsAlwaysPresent(key.Variable) || !Array.TrueForAll(parts, p => trail.IsAlwaysPresent(p.Variable)))
        {
            return false;
        }

        Array.ForEach(parts, part => Expand(part, 1, truths));
        foreach (var (column, _) in truths.Span)
        {
            if (column == TruthOf(key))
            {
                return false;
            }
        }

        definitions[key] = (parts, key != literal);
        return true;
    }

    /// <summary>
    /// Appends weighted columns that add up to the truth of a literal, but for the constant returned.
    /// </summary>
    public Int128 Expand(Literal literal, long weight, Vec<(Column Column, long Weight)> terms)
    {
        Debug.Assert(pending.Count == 0, "Expansions do not nest.");
        var constant = 0L;
        for (pending.Push((literal, 1)); pending.TryPop(out var next); trail.Work += 3)
        {
            var (key, sign) = (OnEvenSide(next.Literal), next.Sign);
            (constant, sign) = key == next.Literal ? (constant, sign) : (constant + sign, -sign);
            if (IsTrueAtRoot(key) || IsTrueAtRoot(!key))
            {
                constant += IsTrueAtRoot(key) ? sign : 0;
            }
            else if (definitions.TryGetValue(key, out var definition))
            {
                (constant, sign) = definition.IsNegated ? (constant + sign, -sign) : (constant, sign);
                foreach (var part in definition.Parts)
                {
                    pending.Push((part, sign));
                }
            }
            else
            {
                terms.Add((TruthOf(key), sign * weight));
            }
        }

        return Math.BigMul(constant, weight);
    }

    public bool IsTrueAtRoot(Literal literal) => trail.RootLower(literal.Side) >= literal.Bound;

    static Literal OnEvenSide(Literal literal) => (literal.Side & 1) == 0 ? literal : !literal;

    static Column TruthOf(Literal even) => new(even.Variable, even.Bound, true);
}
