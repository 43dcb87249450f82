using CpEngine.Models;
using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class NumberTests
{
    [Theory]
    [InlineData(',', "1.234", "2", 1.234)]
    [InlineData(',', "1,234.5", "2", 1234.5)]
    [InlineData(',', "1,234", "2.5", 1234)]
    [InlineData(',', "1,234", "2,5", 1.234)]
    [InlineData(',', "1,234", "1,000,000", 1234)]
    [InlineData(',', "1.1611E+01", "2", 11.611)]
    [InlineData(';', "1,234", "2,500", 1.234)]
    [InlineData(';', "0,234", "2", 0.234)]
    [InlineData(';', "1.234", "2,5", 1234)]
    [InlineData(';', "1.234,5", "2", 1234.5)]
    [InlineData(';', "1\u00A0234,5", "2", 1234.5)]
    [InlineData(';', "1'234.5", "2", 1234.5)]
    [InlineData('\t', "1.234", "2.500", 1.234)]
    public void A_cell_is_settled_by_its_own_form_the_other_cells_or_the_separator(char separator, string cell, string other, decimal value)
    {
        var file = ProblemReader.Parse(Table(separator, cell, other));
        Assert.Equal(value, ((SingleMachineProblem)file.Problem).Jobs[0].Duration);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData(',', "1,234")]
    [InlineData('\t', "1,234")]
    [InlineData(';', "1,234")]
    [InlineData(';', "1.234")]
    public void An_ambiguous_cell_names_itself_and_the_option_that_settles_it(char separator, string cell)
    {
        var text = Table(separator, cell, "2");
        var message = Refusal(text).Message;
        Assert.Contains($"(cell B2): '{cell}' is ambiguous", message);
        Assert.Contains("--decimal-mark", message);
        Assert.Equal([1.234m, 1234m], Enum.GetValues<DecimalMark>()
            .Select(mark => Parse<SingleMachineProblem>(text, new() { DecimalMark = mark }).Jobs[0].Duration).Order());
    }

    [Fact]
    public void A_likely_reading_is_taken_with_a_warning() =>
        Assert.Contains("--decimal-mark comma", Assert.Single(ProblemReader.Parse(Table(';', "1.234", "2.500")).Warnings));

    [Theory]
    [InlineData("1,23,4")]
    [InlineData("1 2")]
    [InlineData("1.2.3")]
    [InlineData("about 3")]
    [InlineData("Infinity")]
    [InlineData("1e")]
    [InlineData("1:75")]
    [InlineData("3 parsecs")]
    [InlineData("P1M")]
    public void Malformed_numbers_are_refused(string cell) => Assert.Contains($"found '{cell}'", Refusal(Table(',', cell, "2")).Message);

    static string Table(char separator, string first, string second) =>
        $"job{separator}duration\na{separator}\"{first}\"\nb{separator}\"{second}\"\n";
}
