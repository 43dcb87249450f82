using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class InverseTests
{
    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var forward = draw.Variables(0, 3, draw.Number(-1, 0), 2);
        return new Inverse(forward, draw.Flag() ? forward : draw.Variables(forward.Length, forward.Length, 0, 2));
    }).VerifySeeded(200);

    [Fact]
    public void Every_permutation_is_found_once()
    {
        var model = new Model();
        IntVar[] variables = [.. Enumerable.Range(0, 10).Select(i => model.NewIntVar($"x{i}", -1, 9))];
        model.AddInverse(variables[..5], variables[5..]);

        Assert.Equal(120, model.EnumerateSolutions().Count());
    }

    [Fact]
    public void Lists_of_different_lengths_are_refused() => Assert.Throws<ArgumentException>(() => new Inverse([0], [0, 1]));
}
