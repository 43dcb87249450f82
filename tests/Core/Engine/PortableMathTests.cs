using FsCheck.Xunit;

namespace CpEngine.Tests.Engine;

public class PortableMathTests
{
    [Property(Replay = "(1,3)")]
    public void It_agrees_with_the_platform_to_twelve_digits(int seed)
    {
        var x = (new Random(seed).NextDouble() - 0.5) * 200;

        Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-12);
        Assert.Equal(x, PortableMath.Log(Math.Exp(x)), 1e-12);
    }
}
