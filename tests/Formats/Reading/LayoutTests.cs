using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class LayoutTests
{
    [Theory]
    [InlineData("\"Job\nID\",\"Processing\ntime\",\"Due\ndate\"\na,3,2\nb,2,4\n", "a:3 due 2; b:2 due 4", "")]
    [InlineData("Job,Processing,Due\nID,time,date\na,3,2\nb,2,4\n", "a:3 due 2; b:2 due 4", "")]
    [InlineData(
        "| job | duration | due |\n|---|---|---|\n| a | 3 | 2 |\n| b | 2 | 4 |\n", "a:3 due 2; b:2 due 4", "")]
    [InlineData(
        "# Plan\n\n**job** | duration | due\n:--|--:|--:\n`a` | **3** | 2\nb | 2 | 4\n", "a:3 due 2; b:2 due 4", "")]
    [InlineData("| job | duration |\n|-|-|\n| a\\|b | 3 |\n\nSee above.\n", "a|b:3", "line 5: 'See above.' is ignored")]
    [InlineData(
        "+-----+----------+\n| job | duration |\n+-----+----------+\n| a   | 3        |\n+-----+----------+\n",
        "a:3",
        "")]
    [InlineData("job  duration  due\na    3         2\nb    2         4\n", "a:3 due 2; b:2 due 4", "")]
    [InlineData("job,duration\na,3\njob,duration\nb,2\n", "a:3; b:2", "The header is repeated")]
    [InlineData("job,duration\n12\" pipe,3\n6\" pipe,2\n", "12\" pipe:3; 6\" pipe:2", "")]
    [InlineData("job,duration,note\na,3,\"one\ntwo, three\"\nb,2,\n", "a:3; b:2", "'note' is ignored")]
    public void Ordinary_layouts_are_read(string text, string problem, string warning) =>
        AssertRead(ProblemReader.Parse(text), problem, warning);

    [Theory]
    [InlineData("job,category,duration\na,red,2\nb,\",3\nc,\",9\nd,blue,1\n", 3)]
    [InlineData("job;category;duration\na;red;2\nb;\";3\nc;\";9\n", 3)]
    [InlineData("job,category,duration\na,red,2\nb,\",3\nd,blue,1\n", 3)]
    [InlineData("job,duration,note\na,2,x\nb,3,\"\nc,4,\"\nd,1,\n", 3)]
    [InlineData("job,duration\n\"a,2\nb,3\nc\",4\n", 2)]
    [InlineData("job,duration,note\na,2,\"rush\nb,3,\nc,4,5\" bolt\n", 2)]
    [InlineData("job\tduration\tnote\na\t2\t\"big\nb\t3\t\nc\t4\tone\"\n", 2)]
    [InlineData("job,category,duration\na,red,2\nb,\"\"\"\",3\n", 3)]
    [InlineData("job,category,duration\na,red,2\nb,〃,3\n", 3)]
    public void Ditto_marks_and_stray_quotation_marks_are_errors_at_their_line(string text, int line)
    {
        var error = Refusal(text);

        Assert.Equal(line, error.Line);
        Assert.Contains("ditto mark", error.Message);
    }

    [Theory]
    [InlineData("job,a,b\nduration,3,2\n", "Transpose it")]
    [InlineData("<html><table><tr><td>job</td></tr></table></html>", "a web page")]
    [InlineData(
        "<?xml version=\"1.0\"?><Workbook xmlns=\"urn:schemas-microsoft-com:office:spreadsheet\"/>", "Excel 2003 XML")]
    [InlineData("<?xml version=\"1.0\"?><office:document/>", "flat OpenDocument")]
    [InlineData("ID;PWXL;N;E\nC;Y1;X1;K1\n", "SYLK")]
    [InlineData("[{\"job\": \"a\", \"duration\": 1}]", "JSON")]
    [InlineData("var 1..3: x;\nsolve satisfy;\n", "FlatZinc")]
    [InlineData("n = 3;\nd = [1, 2, 3];\n", "MiniZinc data")]
    [InlineData("10\n10\n20 4 5\n6 1 15\n13 5 13\n", "common due date")]
    [InlineData(
        "number of jobs, number of machines, initial seed, upper bound and lower bound :\n2 2 1 6 6\n",
        "permutation flow shops")]
    public void A_layout_that_is_known_but_not_read_is_named(string text, string message) =>
        Assert.Contains(message, Refusal(text).Message);

    [Theory]
    [InlineData("%PDF-1.7", "a PDF document")]
    [InlineData("{\\rtf1", "an RTF document")]
    [InlineData("SQLite format 3", "an SQLite database")]
    public void So_is_another_kind_of_file(string start, string kind) =>
        Assert.Contains(kind, Refusal(Utf8(start)).Message);
}
