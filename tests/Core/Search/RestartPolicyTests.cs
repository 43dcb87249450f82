using CpEngine.Tree;

namespace CpEngine.Tests.Searching;

public class RestartPolicyTests
{
    [Fact]
    public void Each_policy_has_its_sequence()
    {
        Assert.Equal([5, 5, 5, 5, 5, 5, 5, 5], Runs(RestartPolicy.Constant(5)));
        Assert.Equal([5, 10, 15, 20, 25, 30, 35, 40], Runs(RestartPolicy.Linear(5)));
        Assert.Equal([5, 5, 10, 5, 5, 10, 20, 5], Runs(RestartPolicy.Luby(5)));
        Assert.Equal([5, 10, 20, 40, 80, 160, 320, 640], Runs(RestartPolicy.Geometric(5, 2)));
        Assert.InRange(RestartPolicy.Geometric(long.MaxValue, 1e18).ConflictsIn(1_000_000), 1, long.MaxValue / 2);

        static IEnumerable<long> Runs(RestartPolicy policy) =>
            Enumerable.Range(1, 8).Select(run => policy.ConflictsIn(run));
    }
}
