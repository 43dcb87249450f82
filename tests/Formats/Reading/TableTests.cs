using System.Text;
using CpEngine.Models;
using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class TableTests
{
    [Fact]
    public void The_columns_tell_the_model()
    {
        Assert.Equal(new SingleMachineJob("b", 1.5m, 0, null, 3), Parse<SingleMachineProblem>(Samples.Single).Jobs[1]);
        Assert.Equal(new DeadlineJob("b", 2, 2, 7.5m), Parse<DeadlinesProblem>(Deadlines).Jobs[1]);
        Assert.Equal<int>([0, 1], Parse<BatchingProblem>(Batching).Predecessors[2]);

        var shop = Parse<JobShopProblem>(ShopTable);
        Assert.Equal<Operation>([new(0, 30), new(1, 20)], shop.Jobs[0]);
        Assert.Equal(("lid", "drill", 1), (shop.JobName(1), shop.MachineName(1), shop.Scale.Decimals));
    }

    [Theory]
    [InlineData("job;category;duration;deadline;after\nZoë;x;1,5;;\nb;y;2,25;9;\nc;x;3;;Zoë,b\n")]
    [InlineData("sep=;\njob;category;duration;deadline;after\nZoë;x;1,5;;\nb;y;2,25;9;\nc;x;3;;\"Zoë;b\"\n;;;;\n")]
    [InlineData("job\tcategory\tduration\tdeadline\tafter\rZoë\tx\t1.5\rb\ty\t2.25\t9\rc\tx\t3\t\tZoë; b")]
    [InlineData("\"Plan, week 12\n\n After ,DEAD LINE,Duration,Category,JOB\r\n,,1.5,x,Zoë\r\n\r\n,9,2.25,y,b\n   \n\"Zoë, b\",,3,x,c\n")]
    [InlineData("job, category, duration, deadline, after\nZoë, x, 1.5, , \nb, \"y\", 2.25, 9, \nc, x, 3, , \"Zoë, b\"\n")]
    [InlineData("job,category,duration,deadline,after\nZoë,x,1.5,-,n/a\nb,y,2.25,9,\nc,x,3,,Zoë,b\n")]
    [InlineData("job,category,duration,deadline,after,\nZoe\u0308\0,x,1.5,,,\nb,y,２．２５,9.0,,\nc,x,3,,\"Zoë\nb\",\n")]
    [InlineData("```csv\n# exported\njob,category,duration,deadline,after\nZoë,x,1.5,,\n# late\nb,y,2.25,9,\nc,x,3,,Zoë b\n```\n")]
    [InlineData("2027\nTask,category,Duration (h),deadline [h],predecessors\nZoë,x,1.5,,\nb,y,2.25,9,\nc,x,3,,Zoë b\n")]
    public void Files_as_people_save_them_give_the_clean_result(string text)
    {
        var file = ProblemReader.Parse(text);
        Assert.Equal(Contents(Batching), Contents(file));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("job,category,duration,deadline,after,notes\nZoë,x,1.5,,,hi\nb,y,2.25,9,,\nc,x,3,,Zoë b,\n", "'notes' is ignored")]
    [InlineData("job,category,duration,deadline,after,wieght\nZoë,x,1.5,,,\nb,y,2.25,9,,\nc,x,3,,Zoë b,\n", "Did you mean 'weight'?")]
    [InlineData("id,job,category,duration,deadline,after\n7,Zoë,x,1.5,,\n8,b,y,2.25,9,\n9,c,x,3,,Zoë b\n", "'id' is ignored")]
    [InlineData("job,category,duration,deadline,after\n,,h,h,\nZoë,x,1.5,,\nb,y,2.25,9,\nc,x,3,,Zoë b\n", "read as units")]
    [InlineData(Batching + "Total,,6.75,9,\n", "line 5: The row of totals is ignored")]
    public void What_is_ignored_gets_a_warning(string text, string warning)
    {
        var file = ProblemReader.Parse(text);
        Assert.Equal(Contents(Batching), Contents(file));
        Assert.Contains(warning, Assert.Single(file.Warnings));
    }

    [Fact]
    public void Encodings_are_found_from_the_bytes()
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.Latin1];
        Assert.All(encodings, encoding =>
            Assert.Equal(Contents(Batching), Contents(Read([.. encoding.Preamble, .. encoding.GetBytes(Batching)]))));
    }

    [Theory]
    [InlineData("cp1251", "Резка")]
    [InlineData("shift_jis", "表ソ")]
    [InlineData("gbk", "切割")]
    public void A_code_page_is_guessed_with_a_warning_or_given(string name, string job)
    {
        var encoding = ReadOptions.FindEncoding(name);
        var bytes = encoding.GetBytes($"job,duration\n{job},4\n");
        Assert.Contains("--encoding", Assert.Single(Read(bytes).Warnings));
        Assert.Equal(job, ((SingleMachineProblem)Read(bytes, new() { Encoding = encoding }).Problem).Jobs[0].Name);
        Assert.Null(ReadOptions.FindEncoding(job));
    }

    [Theory]
    [InlineData("job,duration\n#1,4\n# a note\n#2,5\n")]
    [InlineData("job,duration\n#1,\"4\"\n# a note\n#2,5\n")]
    public void A_job_may_be_called_by_a_number_sign(string text) =>
        Assert.Equal(["#1", "#2"], Parse<SingleMachineProblem>(text).Jobs.Select(job => job.Name));

    [Theory]
    [InlineData("job,machine,duration\na,saw,1\nb,Saw,2\n", "'Saw' and 'saw' are read as two")]
    [InlineData("job,duration,due\na,1,46447\nb,2,46450.5\n", "format them as dates")]
    [InlineData("job,duration\na,1\nTotal,2\n", "read as a job")]
    [InlineData("job,duration,due\na,1,5\nb,2,6\nc,3", "cut short")]
    public void A_likely_slip_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(ProblemReader.Parse(text).Warnings));

    [Fact]
    public void Predecessors_may_have_spaces_in_their_names()
    {
        var problem = Parse<BatchingProblem>("job,category,duration,after\ncut,x,1,\ncut top,x,1,\nglue,x,1,\"cut top; cut\"\n");
        Assert.Equal<int>([1, 0], problem.Predecessors[2]);
    }

    [Theory]
    [InlineData("job,durtion\na,1\n", 1, "Did you mean 'duration' by 'durtion'?")]
    [InlineData("job,catgory,duration\na,x,1\n", 1, "Did you mean 'category'")]
    [InlineData("job,duration,after\na,1,\n", 1, "needs a column 'category'")]
    [InlineData("job,duration,due,deadline\na,1,2,3\n", 1, "--model single or --model deadlines")]
    [InlineData("job,duration,Duration\na,1,2\n", 1, "appears twice")]
    [InlineData("title\njob,duration\n", 2, "there is none")]
    [InlineData("hello\nworld\n", 1, "Expected a header row")]
    [InlineData("job,duration\n\n\"a\nb\",1\n\nc,-2\n", 6, "Job 'c' has a negative duration, -2")]
    [InlineData("job,duration\na,1\na,2\n", 3, "'a' is used twice")]
    [InlineData("job,duration\na,1\n,2\n", 3, "(cell A3): Expected a name")]
    [InlineData("job,duration\na,\n", 2, "(cell B2): Expected a time, but the cell is empty")]
    [InlineData("job,duration\n#REF!,1\n", 2, "Expected a name, but found '#REF!'")]
    [InlineData("job;duration;due\na;18;23.651\n", 2, "--decimal-mark")]
    [InlineData("job,duration\na,NaN\n", 2, "found 'NaN'")]
    [InlineData("job,duration,due\na,1,#N/A\n", 2, "found '#N/A'")]
    [InlineData("job,duration\na,1,5\n", 2, "3 cells, but the header has 2")]
    [InlineData("job,duration,due\na,1,\nb,1,5,\n", 3, "decimal comma")]
    [InlineData("job,duration\n\"a,1\nb,2\n", 2, "quotation mark")]
    [InlineData("job,duration\na,1000000\nb,0.0000000001\n", 2, "more than 15 digits")]
    [InlineData("job,duration\na,1.00000000000000000000000000000001\n", 2, "at most 28 digits")]
    [InlineData("job,duration\na,1e-40\n", 2, "at most 28 digits")]
    [InlineData("job,category,duration,after\na,x,1,\nb,x,1,z\n", 3, "comes after 'z'")]
    [InlineData("job,category,duration,after\na,x,1,c\nb,x,1,a\nc,x,1,b\n", 2, "cycle: a -> b -> c -> a")]
    [InlineData("job,machine,duration\na,m,1\nb,m,1\na,m,-1\n", 4, "negative duration")]
    public void Bad_input_is_reported_with_its_row(string text, int line, string reason)
    {
        var error = Refusal(text);
        Assert.Contains(reason, error.Message);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void A_model_that_reads_no_tables_says_so() =>
        Assert.Contains("does not read", Refusal(Samples.Single, new() { Model = ProblemKind.Capacity }).Message);
}
