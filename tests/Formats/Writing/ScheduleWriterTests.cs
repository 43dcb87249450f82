using System.Globalization;
using System.Xml.Linq;
using CpEngine.Models;

namespace CpEngine.Formats.Tests.Writing;

public sealed class ScheduleWriterTests
{
    const string Awkward = "</script><b>\"a\" & \e[31m\0\u202E";

    [Fact]
    public void Csv_has_a_row_for_each_task_and_the_columns_in_use() => Assert.Equal(
        """
        task,family,machine,start,end,duration,setup,release,due,deadline,tardiness
        cut,red,saw,0,2.5,2.5,,,2,,0.5
        trim,blue,saw,3.5,6,2.5,1,1,,9,
        spare,,,,,,,,,,

        """,
        ScheduleWriter.ToText(Samples.Everything, ScheduleFormat.Csv));

    [Fact]
    public void Decimal_commas_come_back_between_semicolons() => Assert.Contains(
        "\ntrim;blue;saw;3,5;6;2,5;",
        ScheduleWriter.ToText(Samples.Everything, ScheduleFormat.Csv, new() { Times = new() { DecimalMark = DecimalMark.Comma } }));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @sum", "' @sum")]
    [InlineData("-rush", "'-rush")]
    [InlineData("+1,2", "\"'+1,2\"")]
    [InlineData("a;=b", "\"a;=b\"")]
    [InlineData("6\" pipe\nbent", "\"6\"\" pipe\nbent\"")]
    [InlineData("a\tb\r", "a b ")]
    [InlineData("a\e[31m\0\u009B\u202E", "a\uFFFD[31m\uFFFD\uFFFD\uFFFD")]
    public void A_name_in_csv_is_one_cell_and_no_formula(string name, string cell) => Assert.Equal(
        $"task,start,end,duration\n{cell},-1,1,2\n",
        ScheduleWriter.ToText(new Schedule { Tasks = [new(name, -1, 1)] }, ScheduleFormat.Csv).TrimStart('\uFEFF'));

    [Fact]
    public void Names_stay_text_in_charts_and_on_terminals()
    {
        string Write(ScheduleFormat format) => ScheduleWriter.ToText(Samples.NamedEverywhere(Awkward), format, new() { Title = Awkward });

        var svg = XDocument.Parse(Write(ScheduleFormat.Svg));
        Assert.Contains(svg.Descendants(), element => element.Value.StartsWith("</script><b>\"a\" &", StringComparison.Ordinal));
        Assert.DoesNotContain("<b>", Write(ScheduleFormat.Html));
        Assert.Equal(2, Write(ScheduleFormat.Html).Split("</script>").Length - 1);
        Assert.DoesNotContain(Write(ScheduleFormat.Text), character => character is '\e' or '\0' or '\u202E');
    }

    [Fact]
    public void The_text_report_shows_setups_lateness_and_losses() => Assert.StartsWith(
        """
        Schedule (qualification, 3 tasks: feasible, the best found in 1.50 s)
        flow 8.5 (bound 7, gap 17.65%)
        losses 1
        batches 2
        late 1
        left out 1

          saw │[cut!!!!!!!!!!!~~~~~~[trim==========
        drill │
              └┬───────────┬───────────┬───────────
               0           2           4
               ~~ setup  !! late
        """,
        ScheduleWriter.ToText(Samples.Everything with { Conflict = null }, options: new() { TextWidth = 43 }));

    [Theory]
    [InlineData(ScheduleFormat.Json)]
    [InlineData(ScheduleFormat.Csv)]
    [InlineData(ScheduleFormat.Svg)]
    [InlineData(ScheduleFormat.Html)]
    [InlineData(ScheduleFormat.Text)]
    public void Every_format_ignores_the_culture_and_takes_degenerate_schedules(ScheduleFormat format)
    {
        var (culture, expected) = (CultureInfo.CurrentCulture, ScheduleWriter.ToText(Samples.Everything, format));
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        var actual = ScheduleWriter.ToText(Samples.Everything, format);
        CultureInfo.CurrentCulture = culture;

        Assert.Equal(expected, actual);
        ScheduledTask[][] cases =
            [[], [new("a", 0, 0)], [new("a", null, null)], [new("a", -9, -5)], [new("a", 0, 1e15m)], [new("a", 0, 1e-28m)]];
        foreach (var (tasks, form) in cases.SelectMany(tasks => Enum.GetValues<TimeForm>().Select(form => (tasks, form))))
        {
            var times = new TimeNotation { Form = form, Origin = DateTimeOffset.UnixEpoch };
            Assert.DoesNotMatch("NaN|∞", ScheduleWriter.ToText(new Schedule { Tasks = [.. tasks] }, format, new() { Times = times }));
        }
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        var folder = Directory.CreateTempSubdirectory("cpengine-");
        var path = Path.Join(folder.FullName, "plan.json");
        File.WriteAllText(path, "old");

        ScheduleWriter.EnsureWritable(path);
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("The disk is full.");
        }));

        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
        folder.Delete(recursive: true);
    }

    [Fact]
    public void Any_model_can_be_drawn()
    {
        var model = new Model();
        var (cut, weld) = (model.NewInterval("cut", 3), model.NewInterval("weld", 5));
        var spare = model.NewOptionalInterval("spare", 1);
        model.Add(cut.End <= weld.Start);
        model.Add(!spare.Presence);
        model.Minimize(weld.End);

        var schedule = Schedule.From(model.Solve(), model.Intervals, (_, task) => task with { Machine = "bench" });

        Assert.Equal([(0, 3), (3, 8), (null, null)], schedule.Tasks.Select(task => (task.Start, task.End)));
        Assert.Equal(new ObjectiveValue("objective", 8, 8), Assert.Single(schedule.Objectives));
        Assert.Matches(@"bench │\[cut=+\[weld=+\n", ScheduleWriter.ToText(schedule));
    }
}
