using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class LexicographicOrderTests
{
    [Fact]
    public void Obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var (first, second) = (draw.Variables(0, 3, 0, 2), draw.Variables(0, 3, 0, 2));
        return new LexicographicOrder(
            first, draw.Flag() ? second : [.. second.Take(1), .. first.Reverse()], draw.Flag());
    }).VerifySeeded(50);

    [Fact]
    public void Leaves_no_value_without_a_solution() => PropagatorLaws.Reaches(Consistency.Domain, draw =>
        new LexicographicOrder(draw.Variables(1, 3, 0, 2), draw.Variables(1, 3, 0, 2), draw.Flag())).VerifySeeded(40);

    [Theory]
    [InlineData(false, 36)]
    [InlineData(true, 28)]
    public void Every_ordered_pair_is_found_once(bool isStrict, int count)
    {
        var model = new Model();
        BoolVar[] bits = [.. Enumerable.Range(0, 6).Select(i => model.NewBoolVar($"b{i}"))];
        model.AddLexicographicOrder(bits[..3], bits[3..], isStrict);

        Assert.Equal(count, model.EnumerateSolutions().Count());
    }
}
