using System.Globalization;
using FsCheck.Xunit;

namespace CpEngine.Tests.Engine.Time;

public class DecimalScaleTests
{
    [Fact]
    public void The_scale_is_the_coarsest_that_is_exact()
    {
        var scale = DecimalScale.For([11.611m, 7.50000m, 3]);
        Assert.Equal((3, 0.001m, 7500), (scale.Decimals, scale.Unit, scale.ToInteger(7.5m)));
        Assert.Equal("7.5", scale.ToDecimal(7500).ToString(CultureInfo.InvariantCulture));
        Assert.Equal(DecimalScale.Integers, DecimalScale.For([]));
    }

    [Property(Replay = "(1,3)")]
    public void Scaling_loses_nothing(int digits, byte decimals)
    {
        var scale = new DecimalScale(decimals % (DecimalScale.MaxDecimals + 1));
        Assert.Equal(digits * 1001L, scale.ToInteger(scale.ToDecimal(digits * 1001L)));
    }

    [Fact]
    public void Nothing_is_rounded() => Assert.Throws<ArgumentException>(() => new DecimalScale(2).ToInteger(0.125m));

    [Fact]
    public void Fifteen_digits_fit_and_more_do_not()
    {
        Assert.Equal(-DecimalScale.MaxMagnitude, new DecimalScale(3).ToInteger(-1e12m));
        Assert.Throws<OverflowException>(() => new DecimalScale(3).ToInteger(1e12m + 0.001m));
        Assert.Throws<OverflowException>(() => DecimalScale.For([1e9m, 1e-9m]));
        Assert.Throws<OverflowException>(() => new DecimalScale(28).ToInteger(decimal.MaxValue));
    }

    [Fact]
    public void A_product_has_the_decimals_of_both_factors() =>
        Assert.Equal(0.375m, new DecimalScale(1).Times(new DecimalScale(2)).ToDecimal(15 * 25));
}
