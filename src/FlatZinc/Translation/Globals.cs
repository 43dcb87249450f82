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
        "cpengine_subcircuit" => new Subcircuit(FromZero(a.Ints(), a.Number())),
        "cpengine_regular" => new Regular(a.Ints(), Automaton(a, width: 3)),
        "cpengine_cost_regular" => new Regular(a.Ints(), Automaton(a, width: 4), a.Int()),
        "cpengine_global_cardinality" => Cardinality(a),
        "cpengine_bin_packing_load" => Packing(a),
        "cpengine_lex_less_int" => new LexicographicOrder(a.Ints(), a.Ints(), isStrict: true),
        "cpengine_lex_lesseq_int" => new LexicographicOrder(a.Ints(), a.Ints()),
        "cpengine_value_precede_chain" => Precedence(a.Numbers(), a.Ints()),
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

    /// <summary>Each transition is a state, a value and the next state, and a cost if the width is 4.</summary>
    static Automaton Automaton(Arguments a, int width)
    {
        var (start, accepting, cells) = (a.Number(), a.Numbers(), a.Numbers());
        var transitions = cells.Length % width == 0
            ? cells.Chunk(width).Select(step => (State(step[0]), step[1], State(step[2]), step.ElementAtOrDefault(3)))
            : throw a.Error($"cannot cut {cells.Length} values into transitions of {width}");
        return new(State(start), accepting.Select(State), transitions);

        int State(long name) => name == (int)name ? (int)name : throw a.Error($"has too large a state, {name}");
    }

    /// <summary>MiniZinc lets a value be listed again, which takes a further constraint.</summary>
    static Constraint Cardinality(Arguments a)
    {
        var (items, values) = (a.Ints(), a.Numbers());
        var (least, most) = (a.OfLength(values.Length, a.Ints()), a.OfLength(values.Length, a.Ints()));
        var counts = values.Select((value, i) => new ValueCount(value, least[i], most[i])).Zip(values)
            .ToLookup(listed => listed.Second, listed => listed.First);
        var first = new GlobalCardinality(items, counts.Select(same => same.First()));
        return counts.Count == values.Length ? first : Constraint.All(
        [
            first,
            .. counts.SelectMany(same => same.Skip(1)).Select(again => new GlobalCardinality(items, [again])),
        ]);
    }

    static BinPacking Packing(Arguments a)
    {
        var (loads, bins) = (a.Ints(), FromZero(a.Ints(), a.Number()));
        return new(bins.Zip(a.OfLength(bins.Length, a.Numbers())), loads);
    }

    /// <summary>A value listed twice would have to precede itself, so neither it nor a later one appears.</summary>
    static Constraint Precedence(long[] chain, IntVar[] sequence)
    {
        var uses = chain.CountBy(value => value).ToDictionary();
        long[] usable = [.. chain.TakeWhile(value => uses[value] == 1)];
        var order = new ValuePrecedence(sequence, usable);
        return usable.Length == chain.Length ? order
            : Constraint.All([order, .. chain.Except(usable).SelectMany(value => sequence.Select(x => x != value))]);
    }

    static IntVar[] FromZero(IntVar[] indices, long first) => Array.ConvertAll(indices, index => index - first);
}
