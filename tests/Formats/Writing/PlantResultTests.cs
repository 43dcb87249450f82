using System.Text;
using CpEngine.Formats.Charts;
using CpEngine.Models;
using ExcelDataReader;

namespace CpEngine.Formats.Tests.Writing;

public class PlantResultTests
{
    static readonly DateTime Monday = new(2027, 3, 1);

    static readonly WriteOptions Hours = new()
    {
        Times = new() { Form = TimeForm.DateTime, Unit = TimeSpan.FromHours(1), Origin = new(Monday, TimeSpan.Zero) },
    };

    static readonly Schedule Plan = new()
    {
        ModelName = "plant",
        Status = SolveStatus.Feasible,
        Machines = ["Saw", "Orders"],
        Tasks =
        [
            new("=1+1", 2, 10)
            {
                Machine = "Saw",
                Group = "007",
                Family = "red",
                Due = 9,
                Setup = 1,
                Mode = 1,
                Resources = ["Saw", "Orders", "crew"],
                Stretches = [new(2, 4), new(8, 10)],
            },
        ],
        Resources = [new("crew", [new(0, 2)], [1]) { Load = [new(0, 0), new(2, 1), new(4, 0), new(8, 1), new(10, 0)] }],
        Jobs = [new("007", 2, 10, 9)],
        Setups = [new("Saw", "=1+1", 0, 1)],
        ClosedTimes = [new("Saw", 4, 8)],
        Stocks = [new("steel", [new(0, 2.5m), new(2, 0.5m)])],
        Moves = [new("=1+1", 1, 2, "Mill", "Saw")],
    };

    [Fact]
    public void The_saved_form_holds_everything()
    {
        var json = ScheduleWriter.ToText(Plan, ScheduleFormat.Json, Hours);

        var read = ScheduleReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(json)), "plan", Hours.Times);

        Assert.Equivalent(Plan, read, strict: true);
    }

    [Fact]
    public void Saved_times_move_with_the_origin()
    {
        var json = Encoding.UTF8.GetBytes(ScheduleWriter.ToText(Plan, ScheduleFormat.Json, Hours));

        var read = ScheduleReader.Read(
            new MemoryStream(json), "plan", Hours.Times with { Origin = Hours.Times.Origin.AddHours(-1) });

        Assert.Equal((new(9, 11), 11m, 1m), (read.Tasks[0].Stretches[1], read.Jobs[0].End.Value, read.Setups[0].Start));
        Assert.Equal(
            (5m, 3m, 3m), (read.ClosedTimes[0].Start, read.Stocks[0].Levels[1].From, read.Resources[0].Load[1].From));
    }

    [Fact]
    public void Another_programs_fields_of_the_same_names_are_still_skipped()
    {
        var json =
            """{ "jobs": 10, "tasks": [{ "start": 0, "end": 1, "mode": "fast", "resources": { "crew": 1 } }] }"""u8;

        Assert.Equal(new("", 0, 1), ScheduleReader.Read(new MemoryStream(json.ToArray()), "plan").Tasks.Single());
    }

    [Fact]
    public void The_csv_has_the_mode_the_resources_and_the_stretches() => Assert.Equal(
        "task,job,machine,family,with,mode,start,end,duration,work,stretches,setup,due,tardiness\n"
        + "'=1+1,007,Saw,red,Orders + crew,1,2,10,8,4,2 to 4 | 8 to 10,1,9,1\n",
        ScheduleWriter.ToText(Plan, ScheduleFormat.Csv));

    [Fact]
    public void The_text_shows_setups_pauses_and_moves()
    {
        var text = ScheduleWriter.ToText(Plan, ScheduleFormat.Text, new() { TextWidth = 48 });

        Assert.Contains("   Saw │~~~~    [007!!!!----------------[007!!!!\n", text);
        Assert.Contains("Late:\n  007 by 1\n\nMoved:\n  =1+1: 2 on Saw, was 1 on Mill\n", text);
    }

    [Fact]
    public void The_chart_has_a_bar_on_each_machine_and_a_plot_for_each_crew_and_stock()
    {
        var layout = new GanttLayout(Plan);

        Assert.Equal([(0, 1), (1, 0)], layout.Bars.Select(bar => (bar.Lane, bar.Setups.Length)));
        Assert.Equal([1, 0], layout.Rows.Select(row => row.Closed.Length));
        Assert.Equal([("crew: load and limit", 5), ("steel: stock", 2)], layout.Loads.Select(
            load => (load.Title, load.Load.Length)));
        Assert.Equal(
            ["job 007", "setup", "closed", "paused", "due", "late"], Legend.Of(layout).Select(key => key.Text));
    }

    [Fact]
    public void The_workbook_has_real_dates_and_names_as_text()
    {
        var sheets = Sheets(Plan, Hours);

        Assert.Equal(["Summary", "Orders", "Machines", "Moved", "Operations", "Saw", "Orders (2)"], sheets.Keys);
        Assert.Equal(["007", At(2), At(10), At(9), Span(1), "late"], sheets["Orders"][1]);
        Assert.Equal(["Saw", 1.0, Span(6), Span(4), Span(1), Span(1)], sheets["Machines"][1][..^1]);
        Assert.Equal(4 / 6.0, (double)sheets["Machines"][1][^1], 9);
        Assert.Equal(["Saw", "=1+1", "007", "red", At(0), At(2), At(10), Span(4), "Orders, crew"], sheets["Saw"][1]);

        static DateTime At(int hour) => Monday.AddHours(hour);

        static TimeSpan Span(int hours) => TimeSpan.FromHours(hours);
    }

    [Fact]
    public void A_workbook_of_plain_numbers_has_numbers_and_takes_any_name()
    {
        var name = "a/b:[" + new string('x', 40);
        var schedule = new Schedule { Tasks = [new("<b>\u0001 _x0041_", 0, 1.5m) { Machine = name }] };

        var sheets = Sheets(schedule, new());

        Assert.Equal([name, "<b>\uFFFD _x0041_", 0.0, 1.5, 1.5], sheets["a_b__" + new string('x', 26)][1]);
    }

    static OrderedDictionary<string, List<object[]>> Sheets(Schedule schedule, WriteOptions options)
    {
        var sheets = new OrderedDictionary<string, List<object[]>>();
        var bytes = Convert.FromBase64String(ScheduleWriter.ToText(schedule, ScheduleFormat.Xlsx, options));
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        do
        {
            for (sheets[reader.Name] = []; reader.Read();)
            {
                sheets[reader.Name].Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        }
        while (reader.NextResult());
        return sheets;
    }
}
