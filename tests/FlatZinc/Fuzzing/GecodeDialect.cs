using System.Text;

namespace CpEngine.Tests.Fuzzing;

/// <summary>Writes a random model for Gecode, which has its own names for globals and needs some of them decomposed.</summary>
internal sealed class GecodeDialect
{
    readonly StringBuilder declarations = new();
    readonly StringBuilder constraints = new();
    int introduced;

    /// <summary>The model's text, or null if it reifies something that Gecode cannot.</summary>
    public static string Write(RandomModel model)
    {
        var dialect = new GecodeDialect();
        return model.Calls.All(dialect.TryWrite)
            ? $"{model.Declarations()}{dialect.declarations}{dialect.constraints}solve satisfy;\n"
            : null;
    }

    bool TryWrite(Call call)
    {
        var (name, a) = (call.Name, call.Arguments);
        var stem = name.Replace("_reif", "").Replace("_imp", "");
        var isRelation = stem[^3..] is "_eq" or "_ne" or "_le" or "_lt" or "_ge" or "_gt" || stem is "set_in" or "bool_clause";
        var isConnective = stem is "bool_and" or "bool_or" or "bool_xor" or "array_bool_and" or "array_bool_or";
        if (name != stem && !isRelation && !isConnective && !name.Contains("table"))
        {
            return false;
        }

        switch (name)
        {
            case "bool_xor" when a.Length == 2: Post("bool_ne", a); break;
            case "int_pow" or "int_pow_fixed": Power(a[0], a[1], a[2]); break;
            case "fzn_all_different_int": Post("all_different_int", a); break;
            case "cpengine_circuit": Post("gecode_circuit", a[1], a[0]); break;
            case "cpengine_inverse": Post("inverse_offsets", a[0], a[3], a[2], a[1]); break;
            case "cpengine_alternative": Alternative(a[..3], (Operand[])a[3], (Operand[])a[4], (Operand[])a[5]); break;
            case "fzn_cumulative": Cumulative(null, (Operand[])a[0], (Operand[])a[1], (Operand[])a[2], a[3]); break;
            case "cpengine_cumulative_opt": Cumulative((Operand[])a[0], (Operand[])a[1], (Operand[])a[2], (Operand[])a[3], a[4]); break;
            case "fzn_disjunctive" or "fzn_disjunctive_strict": Disjunctive(name, null, (Operand[])a[0], (Operand[])a[1]); break;
            case var _ when name.Contains("disjunctive"): Disjunctive(name, (Operand[])a[0], (Operand[])a[1], (Operand[])a[2]); break;
            case "cpengine_subcircuit": Subcircuit((Operand[])a[0], (int)a[1]); break;
            case "cpengine_regular" or "cpengine_cost_regular": Regular(a); break;
            case "cpengine_global_cardinality": Cardinality(a); break;
            case "cpengine_bin_packing_load": Packing(a); break;
            case "cpengine_lex_less_int": Post("array_int_lt", a); break;
            case "cpengine_lex_lesseq_int": Post("array_int_lq", a); break;
            case "cpengine_value_precede_chain": Precedence((int[])a[0], (Operand[])a[1]); break;
            case "cpengine_diffn" or "cpengine_diffn_nonstrict": Rectangles(name, [.. a.Cast<Operand[]>()]); break;
            default: Post(name.Replace("cpengine_", "gecode_"), a); break;
        }

        return true;
    }

    /// <summary>Picks among the powers that a random model can ask for, each a chain of products.</summary>
    void Power(object x, object y, object z)
    {
        var powers = new List<object> { 1 };
        while (powers.Count < 8)
        {
            powers.Add(Define("int", "int_times", powers[^1], x));
        }

        var magnitude = Define("int", "int_abs", y);
        var power = Define("int", "array_var_int_element", Define("int", "int_plus", magnitude, 1), powers.ToArray());
        var sign = Define("int", "int_plus", Define("int", "bool2int", Define("bool", "int_lt_reif", y, 0)), 1);
        var divisor = Define("int", "array_var_int_element", sign, new object[] { 1, power });

        // Without a domain for the quotient, Gecode can creep through all of its integers.
        Post("array_var_int_element", sign, new object[] { power, Define("-1..1", "int_div", 1, divisor) }, z);
    }

    void Alternative(object[] parent, Operand[] present, Operand[] starts, Operand[] lengths)
    {
        Post("int_le", 0, parent[2]);
        Post("bool_lin_eq", present.Select(_ => 1).Append(-1).ToArray(), present.Append(parent[0]).ToArray(), 0);
        for (var i = 0; i < present.Length; i++)
        {
            Post("int_le", 0, lengths[i]);
            Post("bool_le", present[i], Define("bool", "int_eq_reif", starts[i], parent[1]));
            Post("bool_le", present[i], Define("bool", "int_eq_reif", lengths[i], parent[2]));
        }
    }

    void Disjunctive(string name, Operand[] present, Operand[] starts, Operand[] lengths)
    {
        for (var i = 0; i < starts.Length; i++)
        {
            Post("int_le", 0, lengths[i]);
            for (var j = 0; j < i; j++)
            {
                object[] empty = name.Contains("strict") ? [] : [IsZero(lengths[i]), IsZero(lengths[j])];
                object[] absent = present is null ? [] : [present[i], present[j]];
                Post("bool_clause", (object[])[Before(i, j), Before(j, i), .. empty], absent);
            }
        }

        string IsZero(Operand length) => Define("bool", "int_eq_reif", length, 0);
        string Before(int i, int j) => Define("bool", "int_le_reif", Define("int", "int_plus", starts[i], lengths[i]), starts[j]);
    }

    /// <summary>Gecode's own cumulative counts the demand of a task of length 0, which MiniZinc's does not.</summary>
    void Cumulative(Operand[] present, Operand[] starts, Operand[] lengths, Operand[] demands, object capacity)
    {
        foreach (var amount in lengths.Concat(demands))
        {
            Post("int_le", 0, amount);
        }

        foreach (var time in starts)
        {
            var loads = starts.Select((start, i) =>
            {
                var end = Define("int", "int_plus", start, lengths[i]);
                object[] runs =
                    [Define("bool", "int_le_reif", start, time), Define("bool", "int_lt_reif", time, end), present?[i].Text ?? "true"];
                return Define("int", "int_times", Define("int", "bool2int", Define("bool", "array_bool_and", [runs])), demands[i]);
            });
            Post("int_lin_le", starts.Select(_ => 1).Append(-1).ToArray(), loads.Append(capacity).ToArray(), 0);
        }
    }

    void Subcircuit(Operand[] next, int first)
    {
        IEnumerable<long[]> rows = [[]];
        rows =
            next.Aggregate(rows, (shorter, _) => shorter.SelectMany(row => next.Select((_, i) => (long[])[.. row, i])));
        var isRow =
            rows.Where(RandomGlobals.IsSubcircuit).Select(row => All(next.Zip(row, (x, i) => Is(x, i + first))));
        Post("bool_eq", Any(isRow), "true");
    }

    void Regular(object[] a)
    {
        var (steps, costs, paid) = (((int[])a[3]).Chunk(a.Length - 1).ToArray(), new List<int>(), new List<object>());
        string[] isIn = ["true", "false", "false"];
        foreach (var x in (Operand[])a[0])
        {
            var isTaken = Array.ConvertAll(steps, step => All([isIn[step[0]], Is(x, step[1])]));
            isIn = [.. isIn.Select((_, state) => Any(isTaken.Where((_, i) => steps[i][2] == state)))];
            costs.AddRange(steps.Select(step => step[^1]));
            paid.AddRange(isTaken);
        }

        Post("bool_eq", Any(((int[])a[2]).Select(state => isIn[state])), "true");
        if (a is [_, _, _, _, var cost])
        {
            Post("int_eq", Total(costs, paid), cost);
        }
    }

    void Cardinality(object[] a)
    {
        foreach (var (value, least, most) in ((int[])a[1]).Zip((Operand[])a[2], (Operand[])a[3]))
        {
            var count = Total(((Operand[])a[0]).Select(_ => 1), ((Operand[])a[0]).Select(x => Is(x, value)));
            Post("int_le", least, count);
            Post("int_le", count, most);
        }
    }

    void Packing(object[] a)
    {
        var (loads, bins, first) = ((Operand[])a[0], (Operand[])a[1], (int)a[2]);
        Array.ForEach(bins, bin => Post("set_in", bin, $"{first}..{first + loads.Length - 1}"));
        foreach (var (i, load) in loads.Index())
        {
            Post("int_eq", Total((int[])a[3], bins.Select(bin => Is(bin, first + i))), load);
        }
    }

    void Precedence(int[] chain, Operand[] xs)
    {
        foreach (var (before, after) in chain.Zip(chain.Skip(1)))
        {
            foreach (var (i, x) in xs.Index())
            {
                Post("bool_le", Is(x, after), Any(xs.Take(i).Select(earlier => Is(earlier, before))));
            }
        }
    }

    /// <summary>The arguments are the starts and the sizes on one axis, and then on the other.</summary>
    void Rectangles(string name, Operand[][] a)
    {
        for (var i = 0; i < a[0].Length; i++)
        {
            Post("int_le", 0, a[1][i]);
            Post("int_le", 0, a[3][i]);
            for (var j = 0; j < i; j++)
            {
                Post("bool_eq", Any(
                    [.. Clears(0, i, j), .. Clears(0, j, i), .. Clears(2, i, j), .. Clears(2, j, i)]), "true");
            }
        }

        string[] Clears(int axis, int i, int j) =>
        [
            Define("bool", "int_le_reif", Define("int", "int_plus", a[axis][i], a[axis + 1][i]), a[axis][j]),
            name.Contains("nonstrict") ? Is(a[axis + 1][i], 0) : "false",
        ];
    }

    string Is(Operand x, long value) => Define("bool", "int_eq_reif", x, value);

    string All(IEnumerable<string> parts) => Define("bool", "array_bool_and", [parts.Append("true").ToArray()]);

    string Any(IEnumerable<string> parts) => Define("bool", "array_bool_or", [parts.Append("false").ToArray()]);

    string Total(IEnumerable<int> weights, IEnumerable<object> truths) =>
        Define("int", "bool_lin_eq", weights.Append(0).ToArray(), truths.Append("false").ToArray());

    string Define(string type, string predicate, params object[] arguments)
    {
        var name = $"t{introduced++}";
        declarations.Append("var ").Append(type).Append(": ").Append(name).Append(" :: var_is_introduced;\n");
        Post(predicate, [.. arguments, name]);
        return name;
    }

    void Post(string predicate, params object[] arguments) => constraints.Append(Call.Format(predicate, arguments)).Append(";\n");
}
