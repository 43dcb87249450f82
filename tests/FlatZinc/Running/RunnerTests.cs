using CpEngine.FlatZinc;

namespace CpEngine.Tests.Running;

public class RunnerTests
{
    const string Three = "var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete)";

    [Fact]
    public void Output_is_written_as_MiniZinc_reads_it()
    {
        var printed = Transcript.Of("""
            var -2..-2: x :: output_var;
            var bool: b :: output_var = true;
            array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [x, 1, 2, x];
            array [1..2] of var bool: flags :: output_array([1..2]) = [b, false];
            array [1..0] of var int: none :: output_array([1..0]) = [];
            solve satisfy;
            """);

        Assert.Equal(
            "x = -2;\nb = true;\ngrid = array2d(0..1, 1..2, [-2, 1, 2, -2]);\nflags = array1d(1..2, [true, false]);\n"
            + "none = array1d(1..0, []);\n----------\n",
            printed.Text);
    }

    [Theory]
    [InlineData("satisfy", "", "1", "")]
    [InlineData("satisfy", "i", "1", "")]
    [InlineData("satisfy", "a", "123", "==========")]
    [InlineData("satisfy", "2", "12", "")]
    [InlineData("satisfy", "a1", "1", "")]
    [InlineData("satisfy", "9", "123", "==========")]
    [InlineData("maximize x", "", "3", "==========")]
    [InlineData("maximize x", "a", "123", "==========")]
    [InlineData("maximize x", "i", "123", "==========")]
    [InlineData("maximize x", "2", "12", "")]
    [InlineData("minimize 7", "", "1", "==========")]
    public void The_flags_choose_what_is_printed(string goal, string flags, string values, string status)
    {
        var printed = Transcript.Of($"{Three} {goal};", new()
        {
            AllSolutions = flags.Contains('a'),
            IntermediateSolutions = flags.Contains('i'),
            SolutionLimit = flags.Any(char.IsDigit) ? flags[^1] - '0' : null,
        });

        Assert.Equal(values.Select(value => $"x = {value};"), printed.Answers);
        Assert.Equal(status, printed.Status);
    }

    [Theory]
    [InlineData("var 1..0: x; solve satisfy;")]
    [InlineData("var 1..3: x = 4; solve minimize x;")]
    [InlineData("constraint bool_eq(true, false); solve satisfy;")]
    [InlineData("var int: x; var int: y; constraint int_lt(x, y); constraint int_lt(y, x); solve maximize x;")]
    public void A_model_without_solutions_is_unsatisfiable(string text) =>
        Assert.Equal("=====UNSATISFIABLE=====\n", Transcript.Of(text).Text);

    [Fact]
    public void A_run_without_time_is_unknown() =>
        Assert.Equal("=====UNKNOWN=====\n", Transcript.Of($"{Three} satisfy;", new() { TimeLimit = TimeSpan.Zero }).Text);

    [Fact]
    public void Statistics_follow_the_status()
    {
        var lines = Transcript.Of($"{Three} maximize x;", new() { Statistics = true }).Status.Split('\n');

        Assert.Equal(("==========", "%%%mzn-stat-end"), (lines[0], lines[^1]));
        Assert.All(lines[1..^1], line => Assert.Matches(@"^%%%mzn-stat: \w+=[0-9.]+$", line));
        Assert.Contains("%%%mzn-stat: objectiveBound=3", lines);
    }

    [Fact]
    public void Hidden_variables_do_not_multiply_the_solutions_or_the_work()
    {
        var hidden = string.Concat(Enumerable.Range(0, 200).Select(i => $"var bool: b{i}; var int: y{i};"));

        Assert.True(Transcript.OfAll($"{hidden} var {{0, 100000}}: x :: output_var; solve satisfy;").Lists(["x = 0;", "x = 100000;"]));
    }
}
