using CpEngine.Extending;

namespace CpEngine.Tests;

public class ProvingHeuristicTests
{
    [Fact]
    public void A_proving_heuristic_keeps_its_turns_without_news_and_may_prove_that_there_is_no_solution()
    {
        var model = new Model();
        var x = model.NewIntVar("x", 0, 9);
        model.Add(x > 9);
        model.Minimize(x);
        var heuristic = new SlowProof(x);
        model.AddHeuristic(() => heuristic);
        Assert.Equal(SolveStatus.Infeasible, model.Solve(new() { Workers = 1 }).Status);
        Assert.Equal(SlowProof.TurnsNeeded, heuristic.Turns);
    }

    sealed class SlowProof(Expr objective) : Heuristic
    {
        public const int TurnsNeeded = 50;

        public int Turns { get; private set; }

        public override bool IsProving => true;

        public override void Run(HeuristicContext context)
        {
            context.KeepGoing(500_000);
            if (++Turns == TurnsNeeded)
            {
                context.ReportBound(objective, long.MaxValue);
            }
        }
    }
}
