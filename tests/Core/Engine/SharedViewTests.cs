namespace CpEngine.Tests.Engine;

public class SharedViewTests
{
    [Fact]
    public void A_large_model_shares_equal_operands_and_keeps_all_others_apart()
    {
        var model = new Model();
        var (x, flag) = (model.NewIntVar("x", 0, 9), model.NewBoolVar("flag"));
        for (var i = 0; i < SharedViews.LeastConstraints; i++)
        {
            model.Add(x >= 0);
        }

        Assert.Same(((Comparison)(x + 5 <= 7)).Left, ((Comparison)(x + 5 != 3)).Left);
        for (var offset = -10_000; offset < 10_000; offset++)
        {
            foreach (var operand in (IntVar[])[x + offset, -x + offset, offset, !flag, -flag + 1])
            {
                var kept = ((Comparison)(operand <= x)).Left;
                Assert.True(kept.Equals(operand) && kept.GetType() == operand.GetType());
            }
        }
    }
}
