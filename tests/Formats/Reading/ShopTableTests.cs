using static CpEngine.Formats.Tests.Reading.Samples;

namespace CpEngine.Formats.Tests.Reading;

public class ShopTableTests
{
    [Theory]
    [InlineData("job,Op No,machine,duration\na,20,x,1\na,10,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,step,machine,duration\na,10,x,1\na,9,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,Seq.,machine,duration\na,0020,x,1\na,0010,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,step,machine,duration\na,Op 20,x,1\na,Op 10,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,step,machine,duration\na,10B,x,1\na,10A,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,step,machine,duration\na,2nd,x,1\na,1st,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,step,machine,duration\na,1.5,x,1\na,1.25,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,step,machine,duration\na,1.10,x,1\na,1.9,y,2\n", "a y:2 x:1", "")]
    [InlineData("job,operation,machine,duration\na,10,x,1\na,20,y,2\n", "a x:1 y:2", "")]
    [InlineData(
        "job,operation,machine,duration\na,20 Mill,x,1\na,10 Saw,y,2\n",
        "a y:2 x:1",
        "(cell B3): This is read as a step number")]
    [InlineData(
        "job,Vorgang,machine,duration\na,20,x,1\na,10,y,2\n", "a y:2 x:1", "(cell B3): This is read as a step number")]
    [InlineData(
        "job,order,machine,duration\na,2,x,1\na,1,y,2\n", "a y:2 x:1", "(cell B3): This is read as a step number")]
    [InlineData("job,#,machine,duration\na,2,x,1\na,1,y,2\n", "a y:2 x:1", "(cell B3): This is read as a step number")]
    [InlineData("job,order,machine,duration\na,7,x,1\na,7,y,2\n", "a x:1 y:2", "'order' is ignored")]
    [InlineData("job,step,op no,machine,duration\na,Mill,2,x,1\na,Saw,1,y,2\n", "a y:2 x:1", "'op no' is read instead")]
    [InlineData("job,operation,machine,duration\na,Drill 8,x,1\na,Saw,y,2\n", "a x:1 y:2", "it holds no step numbers")]
    [InlineData("job,step,machine,duration\na,10,x,1\na,10,y,2\n", "a x:1|y:2", "read as a choice of machines")]
    public void Steps_run_in_numeric_order(string text, string problem, string warning) =>
        AssertRead(ProblemReader.Parse(text), problem, warning);

    [Theory]
    [InlineData("Saw 1|Saw 2", "")]
    [InlineData("Saw 1 or Saw 2", "")]
    [InlineData("either Saw 1 or 2", "")]
    [InlineData("Saw 1/Saw 2", "(cell B2)")]
    [InlineData("Saw 1/2", "(cell B2)")]
    [InlineData("\"Saw 1, Saw 2\"", "(cell B2)")]
    [InlineData("Saw 1; Saw 2", "(cell B2)")]
    [InlineData("\"['Saw 1', 'Saw 2']\"", "(cell B2)")]
    [InlineData("Saw 1\\Saw 2", "(cell B2)")]
    [InlineData("Saw 1 oder Saw 2", "(cell B2)")]
    [InlineData("\"Saw 1\nSaw 2\"", "(cell B2)")]
    public void A_choice_of_machines_makes_a_flexible_shop(string cell, string warning) => AssertRead(
        ProblemReader.Parse($"job,machine,duration\na,{cell},4\nb,Saw 1,1\nc,Saw 2,1\n"),
        "a Saw 1:4|Saw 2:4; b Saw 1:1; c Saw 2:1",
        warning);

    [Fact]
    public void Commas_part_machines_before_an_or() =>
        AssertRead(ProblemReader.Parse("job;machine;duration\na;x, y or z;4\n"), "a x:4|y:4|z:4");

    [Theory]
    [InlineData("M1-M3")]
    [InlineData("M1 (M3)")]
    [InlineData("Press 80/100")]
    [InlineData("Wash & dry")]
    [InlineData("any")]
    [InlineData("-")]
    public void A_name_that_may_be_a_choice_gets_a_warning(string name) => AssertRead(
        ProblemReader.Parse($"job,machine,duration\na,{name},4\nb,M1,1\nc,M3,1\n"),
        $"a {name}:4; b M1:1; c M3:1",
        $"(cell B2): '{name}' is read as the name of one machine");

    [Theory]
    [InlineData("Work Order,Operation,Resource,Run hours,Need date (h)\nW1,10,Saw,2,8\n", "W1 Saw:2 due 8", "")]
    [InlineData("Auftrag;Vorgang;Arbeitsplatz;Dauer;Termin\nA;10;S;1;3\n", "A S:1 due 3", "")]
    [InlineData("Part,Op,Work Centre,Cycle time,Finish by\nA,1,S,1,9\n", "A S:1 due 9", "")]
    [InlineData("Order no.,Task,Machine,Run time,Qty\nA,Cut,S,2,3\n", "A S:2", "cell E1: The column 'Qty' is ignored")]
    [InlineData("job,machine,duration,priority\na,x,1,5E0\n", "a x:1 weight 5", "a larger number matters more")]
    [InlineData("job,machine,duration,priority\na,x,1,High\n", "a x:1", "only numbers can be weights")]
    [InlineData("job,machine,duration,release,deadline\na,x,1,2,\na,y,1,,9\n", "a x:1 y:1 from 2 by 9", "")]
    [InlineData("job,machine,duration,due\na,x,1,4\na,y,1,9\n", "a x:1 y:1 due 9", "(cell D2): '4' is ignored")]
    public void Planners_headings_are_understood(string text, string problem, string warning) =>
        AssertRead(ProblemReader.Parse(text), problem, warning);

    [Theory]
    [InlineData("job,step,machine,duration\na,,x,1\na,1,y,2\n", "(cell B2): Expected a step number")]
    [InlineData("job,step,machine,duration\na,1,x,1\na,1,x,2\n", "a machine for it twice")]
    [InlineData("job,machine,duration,priority\na,x,1,2\nb,x,1,High\n", "found 'High'")]
    public void What_no_shop_can_hold_is_an_error(string text, string message) =>
        Assert.Contains(message, Refusal(text).Message);
}
