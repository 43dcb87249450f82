using System.Text;
using CpEngine.Models;
using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class BenchmarkFormatTests
{
    [Fact]
    public void Job_shop_routes_may_be_ragged_revisit_machines_and_end_in_minus_ones()
    {
        var shop = Parse<JobShopProblem>("2 2\n0 3 1 2 0 4 -1 -1\n1 5 -1 -1 -1 -1\n");
        Assert.Equal<Operation>([new(0, 3), new(1, 2), new(0, 4)], shop.Jobs[0]);
        Assert.Equal<Operation>([new(1, 5)], shop.Jobs[1]);
    }

    [Fact]
    public void Machines_keep_the_numbers_that_the_file_gives_them()
    {
        var shop = Parse<JobShopProblem>("1 2\n2 3 1 4\n");
        Assert.Equal(["2", "1"], shop.Jobs[0].Select(operation => shop.MachineName(operation.Machine)));
        Assert.Equal(2, shop.MachineCount);
        Assert.Equal("1", Parse<FlexibleProblem>(Flexible).MachineName(0));
        Assert.Equal("0", Parse<FlexibleProblem>("1 2 1\n1 2 0 3 1 4\n").MachineName(0));
    }

    [Fact]
    public void Open_shops_are_matrices() => Assert.Equal<long>([4, 11, 0], Parse<OpenShopProblem>(OpenShop).Durations[1]);

    [Fact]
    public void Flexible_operations_have_alternatives() =>
        Assert.Equal<Operation>([new(0, 3), new(1, 5)], Parse<FlexibleProblem>(Flexible).Jobs[0][0]);

    [Fact]
    public void Both_project_formats_give_the_same_project()
    {
        var project = Parse<ProjectProblem>(Psplib);
        Assert.Equal<int>([1, 2], project.Activities[0].Successors);
        Assert.Equal<long>([4, 2], project.Activities[1].Demands);
        Assert.Equal<long>([4, 5], project.Capacities);
        Assert.Equal(Contents(Psplib), Contents(Patterson));
    }

    [Fact]
    public void Capacity_files_give_steps_and_jobs()
    {
        var problem = Parse<CapacityProblem>(Capacity);
        Assert.Equal<CapacityStep>([new(0, 1), new(4, 2)], problem.Steps);
        Assert.Equal(new CapacityJob("2", 5, 6), problem.Jobs[1]);
    }

    [Fact]
    public void Qualification_files_give_families()
    {
        var problem = Parse<QualificationProblem>(Qualification);
        Assert.Equal<int>([0, 1, 1], problem.FamilyOf);
        Assert.Equal((9, 25, 1, 1), problem.Families[0] is var (p, t, s, m) ? (p, t, s, m.Single()) : default);
    }

    [Fact]
    public void Layout_comments_encodings_and_gzip_change_nothing()
    {
        foreach (var text in Benchmarks)
        {
            byte[][] variants =
            [
                Utf8(text.Replace("\n", "\r\n")), Utf8(text.Replace('\n', '\r')), Utf8(text.Replace("\n", "  \n\n \t\n")),
                Utf8(text.TrimEnd()),
                Utf8("# from a paper\n// 2 2\n" + text.Replace("\n", " # note\n")), Utf8("\uFEFF" + text), Gzip(Utf8(text)),
                Encoding.Unicode.GetBytes("\uFEFF" + text), Encoding.BigEndianUnicode.GetBytes(text),
                [.. Gzip(Utf8(text[..5])), .. Gzip(Utf8(text[5..]))], Utf8(text == Psplib ? text : text.Replace(' ', '\t')),
            ];
            Assert.All(variants, variant => Assert.Equal(Contents(text), Contents(Read(variant))));
        }
    }

    [Theory]
    [InlineData(ProblemKind.JobShop, "2 2\n0 3 1\n1 1 0 1\n", 2, "Expected a duration for job 1, but the line ends.")]
    [InlineData(ProblemKind.JobShop, "2 2\n0 3 1 x\n", 2, "Expected a duration as a whole number for job 1, but found 'x'.")]
    [InlineData(ProblemKind.JobShop, "2 2\n0 3 1 -4\n", 2, "Expected a duration from 0 to 10^15 for job 1, but found '-4'.")]
    [InlineData(ProblemKind.JobShop, "1 2\n0 3 1 99999999999999999999999\n", 2, "from 0 to 10^15")]
    [InlineData(ProblemKind.JobShop, "1 2\n0 3 1 1.000\n", 2, "whole number")]
    [InlineData(ProblemKind.JobShop, "1 2\n0 3 2 4\n", 2, "Expected a machine from 0 to 1")]
    [InlineData(ProblemKind.JobShop, "1 2\n0 3 -1 -1 1 4\n", 2, "'-1 -1'")]
    [InlineData(ProblemKind.JobShop, "3 2\n0 3 1 4\n", 2, "ends after 1 of the 3")]
    [InlineData(ProblemKind.JobShop, "1 2\n0 3 1 4\n\n1 1\n", 4, "the end of the file after the 1 jobs")]
    [InlineData(ProblemKind.JobShop, "", 1, "empty")]
    [InlineData(ProblemKind.OpenShop, "2 2\n1 2\n3\n", 3, "Expected 2 durations for job 2")]
    [InlineData(ProblemKind.Flexible, "1 2\n1 0\n", 2, "number of alternatives from 1")]
    [InlineData(ProblemKind.Flexible, "1 2\n2 1 1 3\n", 2, "the file ends")]
    [InlineData(ProblemKind.Project, "3 0\n1 1 2\n1 1 3\n1 1 1\n", 2, "cycle: 1 -> 2 -> 3 -> 1")]
    [InlineData(ProblemKind.Project, "1 0\n1 1 2\n", 2, "a successor from 1 to 1")]
    [InlineData(ProblemKind.Capacity, "NOP: 1\nNINT: 2\n0 4 1\n3 9 1\n1 1 1\n", 4, "starts at 3 and overlaps step 1")]
    [InlineData(ProblemKind.Capacity, "NOP: 1\nNINT: 2\n0 4 1\n5 9 1\n1 1 1\n", 4, "hole after step 1")]
    [InlineData(ProblemKind.Capacity, "NOP: 1\nNINT: 1\n0 4 1\n4 9 1\n1 1 1\n", 4, "another step")]
    [InlineData(ProblemKind.Capacity, "NOP: 2\nNINT: 1\n0 4 1\n1 1 1\n", 4, "ends after 1 of the 2")]
    [InlineData(ProblemKind.Qualification, "1 2 1\n0\n1 5 1 0 0\n", 3, "Family 0 has 1 jobs but no qualified machine")]
    [InlineData(ProblemKind.Qualification, "1 2 1\n0\n1 5 1 1\n", 3, "Expected 5 numbers")]
    [InlineData(ProblemKind.Qualification, "1 2 1\n0\n1 5 1 1 1 1\n", 3, "for family 0, but found '1'")]
    public void Bad_input_names_the_line_and_what_was_expected(ProblemKind model, string text, int line, string reason)
    {
        var error = Refusal(text, new() { Model = model });
        Assert.StartsWith($"input, line {line}: ", error.Message);
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void Psplib_features_beyond_the_model_are_refused()
    {
        var project = new ReadOptions { Model = ProblemKind.Project };
        var threeModes = Psplib.Replace("2        1          0", "2        3          0");
        Assert.Contains("one mode", Refusal(threeModes, project).Message);
        Assert.Contains("mode 2 of the 3", Refusal(threeModes).Message);
        Assert.Contains("renewable resources only", Refusal(Psplib.Replace("0   N", "1   N"), project).Message);
        Assert.Contains("the 4 that the header promises", Refusal(Psplib.Replace("):  3", "):  4")).Message);
    }

    [Fact]
    public void Numbers_that_fit_two_models_need_the_option()
    {
        const string Both = "2 2\n1 3\n0 4\n";
        Assert.Contains("--model jobshop or --model openshop", Refusal(Both).Message);
        Assert.Equal(4, Parse<OpenShopProblem>(Both, new() { Model = ProblemKind.OpenShop }).TaskCount);
    }

    [Fact]
    public void Without_the_option_a_fault_is_reported_for_the_closest_model()
    {
        var error = Refusal("3 2\n0 3 1 4\n1 2 0 5\n0 7 1\n");
        Assert.Equal(4, error.Line);
        Assert.Contains("read as jobshop", error.Message);
    }

    [Fact]
    public void A_last_line_that_looks_cut_short_gets_a_warning() =>
        Assert.Contains("cut short", Assert.Single(ProblemReader.Parse(JobShop[..^5]).Warnings));
}
