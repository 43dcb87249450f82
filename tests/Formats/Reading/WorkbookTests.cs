using CpEngine.Models;
using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class WorkbookTests
{
    static readonly object[][] Jobs =
        [["Week 12"], [], ["Job", "Duration", "Deadline", "Profit"], ["a", 2, "3", 20], ["b", 2, 2, 7.5]];

    [Fact]
    public void The_one_visible_sheet_with_a_table_is_read()
    {
        var book = new Workbook().Sheet("Notes", [["Read me"]]).Sheet("Old", Jobs[..^1], state: "hidden").Sheet("Plan", Jobs);
        Assert.Equal(Contents(Deadlines), Contents(Read(book.ToBytes())));
    }

    [Fact]
    public void Several_tables_need_the_option()
    {
        var bytes = new Workbook().Sheet("May", Jobs[..^1]).Sheet("June", Jobs).ToBytes();
        Assert.Contains("'May', 'June'. Choose one with --sheet", Refusal(bytes).Message);
        Assert.Equal(Contents(Deadlines), Contents(Read(bytes, new() { Sheet = "june" })));
        Assert.Equal(Contents(Deadlines), Contents(Read(bytes, new() { Sheet = "2" })));
        Assert.Contains("no sheet 'July'", Refusal(bytes, new() { Sheet = "July" }).Message);
    }

    [Fact]
    public void Stored_numbers_are_never_ambiguous_and_lose_their_binary_noise()
    {
        var bytes = new Workbook().Sheet("Plan", [["job", "duration"], [1, 1.234], [2, 0.1 + 0.2], [3, "2,5"]]).ToBytes();
        Assert.Equal([1.234m, 0.3m, 2.5m], ((SingleMachineProblem)Read(bytes).Problem).Jobs.Select(job => job.Duration));
    }

    [Fact]
    public void Stored_dates_and_durations_are_read()
    {
        object[][] rows =
        [
            ["job", "release", "duration", "due"],
            ["a", new DateTime(2027, 3, 1, 8, 0, 0), new TimeOnly(1, 30), new DateTime(2027, 3, 14, 12, 0, 0)],
            ["b", new DateTime(2027, 3, 2, 9, 15, 0), TimeSpan.FromMinutes(45)],
        ];
        Assert.Equal(Contents(Dated), Contents(Read(new Workbook().Sheet("Plan", rows).ToBytes())));
    }

    [Fact]
    public void A_job_merged_down_its_operations_names_them_all()
    {
        object[][] rows = [["job", "machine", "duration"], ["door", "saw", 3], [null, "drill", 2], ["lid", "drill", 1.5]];
        Assert.Equal(Contents(ShopTable), Contents(Read(new Workbook().Sheet("Plan", rows, merge: "A2:A3").ToBytes())));
    }

    [Theory]
    [InlineData("#DIV/0!")]
    [InlineData("#N/A")]
    public void An_error_cell_is_not_taken_for_an_empty_one(string error)
    {
        var bytes = new Workbook().Sheet("Plan", [["job", "duration", "due"], ["a", 1, new ArithmeticException(error)]]).ToBytes();
        Assert.StartsWith("input, sheet 'Plan', row 2, column 'due' (cell C2): Expected", Refusal(bytes).Message);
    }

    [Fact]
    public void A_formula_that_was_never_calculated_is_not_taken_for_an_empty_cell()
    {
        var bytes = new Workbook().Sheet("Plan", [["job", "duration", "due"], ["a", 1, "=B2*2"]]).ToBytes();
        Assert.Contains("found '#UNCALCULATED'", Refusal(bytes).Message);
    }

    [Fact]
    public void A_stray_cell_in_the_far_corner_is_refused_at_once()
    {
        var book = new Workbook().RawSheet("Plan", "<sheetData><row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>");
        Assert.Contains("limit", Refusal(book.ToBytes()).Message);
    }

    [Fact]
    public void The_limit_on_size_holds_for_the_unpacked_workbook()
    {
        var bytes = new Workbook().Sheet("Plan", [[new string('x', 100_000)]]).ToBytes();
        Assert.Contains("limit of 50000 bytes", Refusal(bytes, new() { MaxBytes = 50_000 }).Message);
    }
}
