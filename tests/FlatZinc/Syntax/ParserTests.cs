using CpEngine.FlatZinc;
using CpEngine.FlatZinc.Syntax;

namespace CpEngine.Tests.Syntax;

public class ParserTests
{
    const string Sample = """
        % a comment
        predicate mine(array [int] of var int: x, set of int: s, 1..3: k);
        int: n = -0x1F; bool: yes = true; float: f = 1.5e-3; set of int: s = {5, 1, 2, 2};
        array [1..2] of set of int: sets = [1..0, {}];
        array [1..3] of int: weights = [0o17, n, 3,];
        var {1, 3}: x :: output_var :: mzn_path("a \" ; b");
        var bool: b;
        var 0..9: y :: output_var = x;
        array [1..2] of var int: xs :: output_array([0..0, 1..2]) = [x, 4];
        constraint int_lin_le(weights, [x, xs[2], y], n) :: domain :: "a name";
        constraint set_in(x, s);
        solve :: seq_search([int_search(xs, input_order, indomain_min, complete)]) :: restart_geometric(1.5, 100) maximize y;
        """;

    [Fact]
    public void Names_are_replaced_by_what_they_stand_for()
    {
        var document = Parser.Parse(Sample);

        Assert.Equal(["x", "b"], document.Variables.Select(variable => variable.Name));
        Assert.Equal(["set_in", "int_lin_le", "set_in"], document.Constraints.Select(constraint => constraint.Predicate));
        var sum = document.Constraints[1].Arguments;
        Assert.Equal([15L, -31, 3], sum[0].Items.Select(term => term.Value));
        Assert.Equal([Term.OfVariable(0), Term.OfInt(4), Term.OfVariable(0)], sum[1].Items);
        Assert.Equal([(1L, 2L), (5, 5)], document.Constraints[2].Arguments[1].Set.Ranges);
        Assert.Equal(["x", "y", "xs"], document.Outputs.Select(output => output.Name));
        Assert.Equal((Goal.Maximize, Term.OfVariable(0)), (document.Solve.Goal, document.Solve.Objective));
        Assert.Equal("input_order", document.Solve.Annotations[0].Items[0].Items[0].Items[1].Name);
    }

    [Theory]
    [InlineData("", 1, 1, "the end of the file")]
    [InlineData("var int: x\nsolve satisfy;", 2, 1, "expected ';' but found 'solve'")]
    [InlineData("var int: x;\r\n  constraint int_le(x, y);", 2, 24, "'y' is not declared")]
    [InlineData("var 0.0..1.0: ratio;", 1, 15, "float variable 'ratio'")]
    [InlineData("var float: ratio;", 1, 12, "float variable 'ratio'")]
    [InlineData("var set of 1..3: crew;", 1, 18, "set variable 'crew'")]
    [InlineData("var int: x; var bool: x;", 1, 23, "declared twice")]
    [InlineData("int: n = 9223372036854775808;", 1, 10, "beyond")]
    [InlineData("int: n = true;", 1, 10, "declared type")]
    [InlineData("array [1..2] of int: a = [1];", 1, 26, "2 elements")]
    [InlineData("array [1..1] of int: a = [1]; int: n = a[2];", 1, 41, "no element 2")]
    [InlineData("array [1..1] of var int: a :: output_array([1..2]) = [1];", 1, 26, "output_array")]
    [InlineData("constraint p([[1]]);", 1, 15, "an array's element")]
    [InlineData("solve :: a(\"open satisfy;", 1, 12, "never closed")]
    [InlineData("solve minimize 1.5;", 1, 16, "objective")]
    [InlineData("solve satisfy; solve satisfy;", 1, 16, "after the solve item")]
    [InlineData("var int: é;", 1, 10, "U+00E9")]
    public void An_error_names_its_cause_and_place(string text, int line, int column, string cause)
    {
        var error = Assert.Throws<FlatZincException>(() => Parser.Parse(text));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal((line, column), (error.Line, error.Column));
    }

    [Fact]
    public void Every_truncation_is_a_syntax_error()
    {
        for (var length = 0; length < Sample.Length; length++)
        {
            Assert.Throws<FlatZincException>(() => Parser.Parse(Sample[..length]));
        }
    }

    [Fact]
    public void Deep_nesting_does_not_overflow_the_stack()
    {
        const int Depth = 200_000;
        var opening = string.Concat(Enumerable.Repeat("a([", Depth));

        var document = Parser.Parse($"solve :: {opening}{string.Concat(Enumerable.Repeat("])", Depth))} satisfy;");

        Assert.Equal("a", Assert.Single(document.Solve.Annotations).Name);
        Assert.Throws<FlatZincException>(() => Parser.Parse($"solve :: {opening}"));
    }
}
