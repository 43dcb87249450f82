namespace CpEngine.Tests.Translation;

public class SearchAnnotationTests
{
    [Theory]
    [InlineData("indomain_min", "01238")]
    [InlineData("indomain_max", "83210")]
    [InlineData("indomain_split", "01238")]
    [InlineData("indomain_reverse_split", "83210")]
    [InlineData("indomain_middle", "32108")]
    [InlineData("indomain_median", "21308")]
    [InlineData("outdomain_min", "83210")]
    [InlineData("outdomain_max", "01238")]
    public void Values_come_in_the_order_asked_for(string choice, string order)
    {
        var printed = Transcript.OfAll(
            $"var {{0,1,2,3,8}}: x :: output_var; solve :: int_search([x], input_order, {choice}, complete) satisfy;");

        Assert.Equal(order.Select(value => $"x = {value};"), printed.Answers);
    }

    // The two may not both have their least value, and whichever is chosen first gets it.
    [Theory]
    [InlineData("input_order", "{1,2,3}", true)]
    [InlineData("first_fail", "{1,2}", false)]
    [InlineData("anti_first_fail", "{1,2,3,4}", false)]
    [InlineData("anti_first_fail", "{1,2}", true)]
    [InlineData("smallest", "{0,1,2}", false)]
    [InlineData("largest", "{1,2,9}", false)]
    [InlineData("max_regret", "{1,5,6}", false)]
    [InlineData("occurrence", "{1,2,3,4}", false)]
    [InlineData("most_constrained", "{1,2,3}", false)]
    [InlineData("most_constrained", "{1,2,3,4}", true)]
    public void Variables_come_in_the_order_asked_for(string select, string domainOfY, bool xGoesFirst)
    {
        var printed = Transcript.Of($"""
            var 1..3: x :: output_var; var {domainOfY}: y;
            constraint int_lin_le([-1, -1], [x, y], {-2 - (domainOfY[1] - '0')}); constraint int_le(y, 99);
            solve :: int_search([x, y], {select}, indomain_min, complete) satisfy;
            """);

        Assert.Equal(xGoesFirst ? "x = 1;" : "x = 2;", printed.Answers.Single());
    }

    [Fact]
    public void Phases_run_in_order_at_any_depth()
    {
        const int Depth = 100_000;
        const string Phases = "bool_search([b], input_order, indomain_max, complete), int_search([x], input_order, indomain_max, complete)";
        var nested = string.Concat(Enumerable.Repeat("seq_search([", Depth)) + Phases + string.Concat(Enumerable.Repeat("])", Depth));

        var printed = Transcript.Of($"var 1..3: x :: output_var; var bool: b; constraint int_le_reif(x, 2, b); solve :: {nested} satisfy;");

        Assert.Equal("x = 2;", printed.Answers.Single());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_warm_start_is_the_first_solution(bool isFree)
    {
        var printed = Transcript.Of(
            "var 1..99: x :: output_var; solve :: warm_start_array([warm_start([x], [42])]) minimize x;",
            new() { IntermediateSolutions = true, FreeSearch = isFree });

        Assert.Equal(("x = 42;", "x = 1;"), (printed.Answers[0], printed.Answers[^1]));
    }

    [Theory]
    [InlineData("restart_luby(2)")]
    [InlineData("restart_geometric(1.5, 2)")]
    [InlineData("restart_linear(2)")]
    [InlineData("restart_constant(2)")]
    public void Restarts_change_the_search_and_not_the_answer(string restarts)
    {
        var (with, without) = (Pigeons(restarts), Pigeons("restart_none"));

        Assert.StartsWith("=====UNSATISFIABLE=====", with, StringComparison.Ordinal);
        Assert.True(Nodes(with) > Nodes(without), $"{Nodes(with)} nodes with restarts, and {Nodes(without)} without.");

        static int Nodes(string printed) => int.Parse(printed.Split("nodes=")[1].Split('\n')[0], null);

        static string Pigeons(string annotation) => Transcript.Of(
            string.Concat(Enumerable.Range(0, 6).Select(i => $"var 1..5: x{i};"))
            + "array [1..6] of var int: x = [x0, x1, x2, x3, x4, x5];"
            + "constraint fzn_all_different_int(x) :: value_propagation;"
            + $"solve :: int_search(x, input_order, indomain_min, complete) :: {annotation} satisfy;",
            new() { Statistics = true }).Text;
    }

    [Fact]
    public void An_unknown_annotation_is_named_and_passed_over()
    {
        var warnings = new List<string>();

        var printed =
            Transcript.Of("var 1..3: x :: output_var; solve :: restart_often(5) maximize x;", warn: warnings.Add);

        Assert.Contains("restart_often", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal("x = 3;", printed.Answers.Single());
    }
}
