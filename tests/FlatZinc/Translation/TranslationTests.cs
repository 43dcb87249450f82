using CpEngine.FlatZinc;
using CpEngine.FlatZinc.Syntax;
using CpEngine.FlatZinc.Translation;

namespace CpEngine.Tests.Translation;

public class TranslationTests
{
    [Theory]
    [InlineData("mystery(x)", "unknown predicate 'mystery'")]
    [InlineData("float_le_reif(1.0, 2.0, b)", "unknown predicate 'float_le_reif'")]
    [InlineData("int_le(x)", "'int_le' needs an integer as argument 2")]
    [InlineData("int_eq(x, x, x)", "'int_eq' takes 2 arguments, not 3")]
    [InlineData("int_eq(x, b)", "needs an integer as argument 2")]
    [InlineData("bool_clause([x], [])", "an array of Booleans as argument 1")]
    [InlineData("int_lin_le([1, 2], [x], 3)", "needs 2 elements in argument 2, not 1")]
    [InlineData("cpengine_table_int([x, x], [1, 2, 3])", "cannot cut 3 values into rows of 2")]
    [InlineData("int_le(x, 9000000000000000000)", "beyond")]
    [InlineData("int_lin_le([9000000000000000000], [x], 0)", "coefficients")]
    public void A_bad_call_is_refused_with_its_place(string call, string cause)
    {
        var error = Assert.Throws<FlatZincException>(() => Transcript.Of($"var int: x; var bool: b;\nconstraint {call};\nsolve satisfy;"));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal((2, 12), (error.Line, error.Column));
    }

    [Theory]
    [InlineData("int_lin_eq([1000000, -1], [x, y], 0)", "int_eq(y, -999999999000000)", "-999999999")]
    [InlineData("int_lin_eq([1000000, 3000000], [x, y], 5000000)", "int_abs(y, 7)", "-16 26")]
    [InlineData("int_times(x, y, 6)", "int_lt(x, y)", "-3 -6 1 2")]
    [InlineData("int_times(x, x, y)", "int_lin_eq([2], [y], 2000000000000)", "-1000000 1000000")]
    [InlineData("int_pow(x, 3, y)", "int_lin_eq([2], [y], -54)", "-3")]
    [InlineData("int_pow(2, x, y)", "set_in(y, 1000..5000)", "10 11 12")]
    [InlineData("int_div(x, 3, y)", "int_plus(y, y, -4)", "-6 -7 -8")]
    [InlineData("int_le(1000000000000000, x)", "int_le(x, 1000000000000001)", "1000000000000000 1000000000000001")]
    public void Unbounded_integers_work(string first, string second, string values)
    {
        var printed = Transcript.OfAll($"var int: x :: output_var; var int: y; constraint {first}; constraint {second}; solve satisfy;");

        Assert.True(printed.Lists([.. values.Split(' ').Select(value => $"x = {value};")]), printed.Text);
    }

    [Fact]
    public void A_distance_that_is_only_compared_needs_no_variable()
    {
        var translated = Runner.Read("""
            var 0..9: x :: output_var; var 0..9: y :: output_var; var -9..9: difference; var 0..9: size;
            constraint int_lin_eq([1, -1, -1], [x, y, difference], 0);
            constraint int_abs(difference, size);
            constraint int_le(3, size);
            solve satisfy;
            """);

        Assert.Equal(2, translated.Variables.Roots.Count());
    }

    [Fact]
    public void A_long_chain_of_aliases_becomes_one_variable()
    {
        const int Length = 50_000;
        var declarations = Enumerable.Range(0, Length).Select(i => $"var int: x{i};");
        var steps = Enumerable.Range(1, Length - 1).Reverse().Select(i => $"constraint int_lin_eq([1, -1], [x{i}, x{i - 1}], 1);");
        var text = $"{string.Concat(declarations)} var 0..1: y :: output_var = x{Length - 1}; {string.Concat(steps)} solve satisfy;";

        Assert.Single(new TranslatedModel(Parser.Parse(text)).Variables.Roots);
        Assert.True(Transcript.OfAll(text).Lists(["y = 0;", "y = 1;"]));
    }

    [Fact]
    public void Hidden_Booleans_give_way_to_their_formulas()
    {
        var translated = new TranslatedModel(Parser.Parse("""
            var 0..9: x; var 0..9: y; var bool: shown :: output_var; var bool: a; var bool: b; var bool: both;
            constraint int_eq_imp(x, 3, a);
            constraint int_le_reif(x, y, b);
            constraint array_bool_and([a, b], both);
            constraint bool_clause([both], [shown]);
            solve satisfy;
            """));

        Assert.Equal(["x", "y", "shown"], translated.Variables.Roots.Select(variable => $"{variable}"));
    }

    [Fact]
    public void Resources_share_their_tasks()
    {
        var translated = new TranslatedModel(Parser.Parse("""
            var 0..9: a; var 0..9: b; var 0..9: c; var 1..2: d;
            constraint fzn_disjunctive([a, b], [2, d]);
            constraint fzn_cumulative([a, b, c], [2, d, 3], [1, 1, 1], 2);
            solve satisfy;
            """));

        Assert.Equal(3, translated.Model.Intervals.Count);
    }

    [Fact]
    public void A_Boolean_demand_is_an_optional_task()
    {
        const string Text = """
            var 0..2: s :: output_var; var bool: b :: output_var; var 0..1: demand;
            constraint bool2int(b, demand);
            constraint fzn_cumulative([0, s], [2, 1], [1, demand], 1);
            solve satisfy;
            """;

        Assert.Equal([false, true], new TranslatedModel(Parser.Parse(Text)).Model.Intervals.Select(task => task.IsOptional));
        Assert.True(Transcript.OfAll(Text).Lists(["b = false; s = 0;", "b = false; s = 1;", "b = false; s = 2;", "b = true; s = 2;"]));
    }

    [Fact]
    public void A_duration_that_only_a_precedence_names_makes_a_task()
    {
        var translated = new TranslatedModel(Parser.Parse("""
            var 0..9: s; var 2..3: d; var 0..9: next; var bool: b;
            constraint int_lin_le([1, -1, 1], [d, next, s], 0);
            constraint cpengine_disjunctive_opt([b], [s], [2]);
            solve minimize next;
            """));

        var operation = Assert.Single(translated.Model.Intervals, task => !task.IsOptional);
        Assert.Equal(("s", "d"), ($"{operation.Start}", $"{operation.Length}"));
    }

    [Theory]
    [InlineData("reif")]
    [InlineData("imp")]
    public void Pairwise_disjunctions_become_a_machine(string form)
    {
        (int A, int B)[] pairs = [(1, 2), (1, 3), (2, 3), (3, 4)];
        var text = string.Concat(Enumerable.Range(1, 4).Select(i => $"var 0..4: s{i} :: output_var;"))
            + string.Concat(pairs.Select(p => $"var bool: b{p.A}{p.B}; var bool: b{p.B}{p.A};"))
            + string.Concat(pairs.Select(p => Before(p.A, p.B) + Before(p.B, p.A)
                + $"constraint bool_clause([b{p.A}{p.B}, b{p.B}{p.A}], []);"))
            + "solve satisfy;";
        var expected = Enumerable.Range(0, 625).Select(code => new[] { 0, code / 125, code / 25 % 5, code / 5 % 5, code % 5 })
            .Where(s => pairs.All(p => s[p.A] + p.A <= s[p.B] || s[p.B] + p.B <= s[p.A]))
            .Select(s => $"s1 = {s[1]}; s2 = {s[2]}; s3 = {s[3]}; s4 = {s[4]};");

        Assert.Equal([1, 2, 3], new TranslatedModel(Parser.Parse(text)).Model.Intervals.Select(task => task.Length.LowerBound));
        Assert.True(Transcript.OfAll(text).Lists([.. expected]));

        string Before(int a, int b) => $"constraint int_lin_le_{form}([1, -1], [s{a}, s{b}], {-a}, b{a}{b});";
    }
}
