namespace CpEngine.Tests.Propagators;

public class StepFunctionTests
{
    [Theory]
    [InlineData(long.MinValue, 0)]
    [InlineData(-1, 0)]
    [InlineData(0, 2)]
    [InlineData(7, 2)]
    [InlineData(8, 3)]
    [InlineData(long.MaxValue, 3)]
    public void A_step_lasts_until_the_next(long time, long value) => Assert.Equal(value, StepFunction.Of((0, 2), (8, 3))[time]);

    [Fact]
    public void Steps_that_change_nothing_are_dropped()
    {
        var function = StepFunction.Of((-5, 0), (0, 2), (4, 2), (8, 0));

        Assert.Equal([(0, 2), (8, 0)], function.Steps);
        Assert.Equal((0, 2), (function.Min, function.Max));
        Assert.Equal("2 from 0, 0 from 8", function.ToString());
    }

    [Fact]
    public void A_constant_holds_at_all_times_and_is_rebuilt_from_its_steps()
    {
        var function = StepFunction.Of(StepFunction.Constant(4).Steps);

        Assert.Equal((4, 4, 4), (function[-1_000_000], function.Min, function.Max));
    }

    [Fact]
    public void Steps_out_of_order_are_named()
    {
        var error = Assert.Throws<ArgumentException>(() => StepFunction.Of((0, 1), (9, 2), (4, 1)));

        Assert.Contains("a step at 4 follows one at 9", error.Message);
    }
}
