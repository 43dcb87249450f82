namespace CpEngine.FlatZinc.Translation;

/// <summary>The global constraints of the MiniZinc library, apart from those over tasks.</summary>
internal static class Globals
{
    /// <summary>The constraint that a call stands for; null if the predicate is not one of these.</summary>
    public static Constraint? Translate(string name, Arguments a) => name switch
    {
        "fzn_all_different_int" or "all_different_int" => new AllDifferent(a.Ints(), Strength(a)),
        "cpengine_table_int" or "fzn_table_int" => Table(a, a.Ints()),
        "cpengine_table_bool" or "fzn_table_bool" => Table(a, a.Bools()),
        "cpengine_circuit" => new Circuit(FromZero(a.Ints(), a.Number())),
        "fzn_circuit" => new Circuit(FromZero(a.Ints(), 1)),
        "cpengine_inverse" => Inverse(a.Ints(), a.Number(), a.Ints(), a.Number()),
        "fzn_inverse" => Inverse(a.Ints(), 1, a.Ints(), 1),
        _ => null,
    };

    static AllDifferentStrength Strength(Arguments a) =>
        a.HasAnnotation("domain") || a.HasAnnotation("domain_propagation") ? AllDifferentStrength.Domain
        : a.HasAnnotation("value_propagation") ? AllDifferentStrength.Value
        : AllDifferentStrength.Bounds;

    static Table Table(Arguments a, IntVar[] columns)
    {
        var (cells, width) = (a.Numbers(), Math.Max(1, columns.Length));
        return cells.Length % width == 0 && (columns.Length > 0 || cells.Length == 0)
            ? new Table(columns, cells.Chunk(width))
            : throw a.Error($"cannot cut {cells.Length} values into rows of {columns.Length}");
    }

    static Constraint Inverse(IntVar[] forward, long forwardFirst, IntVar[] backward, long backwardFirst) =>
        forward.Length == backward.Length
            ? new Inverse(FromZero(forward, backwardFirst), FromZero(backward, forwardFirst))
            : Constraint.Any();

    static IntVar[] FromZero(IntVar[] indices, long first) => Array.ConvertAll(indices, index => index - first);
}
