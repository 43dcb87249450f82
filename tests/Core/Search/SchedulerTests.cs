using CpEngine.Portfolio;
using CpEngine.Solving;

namespace CpEngine.Tests.Searching;

/// <summary>The strategies here search nothing. Each turn costs and gains what the test says.</summary>
public class SchedulerTests
{
    const long Turn = Scheduler.TurnWork, FirstCost = 1_000_000;

    readonly Model model = new();
    readonly IntVar cost;
    readonly Worker worker;
    readonly List<Strategy> strategies = [];
    readonly Scheduler scheduler;

    public SchedulerTests()
    {
        cost = model.NewIntVar("cost", 0, FirstCost);
        model.Minimize(cost);
        (worker, scheduler) = (new(new SolveRun(model, new() { Workers = 1 }, default), 0, null), new(strategies));
        worker.Exchange.Offer(SolutionAt(FirstCost), "start");
    }

    Standing Standing => worker.Exchange.Standing;

    [Fact]
    public void Effort_follows_the_promise_however_long_the_turns_are()
    {
        var (brief, lengthy) = (Add(hope: 1, turnCost: Turn / 10), Add(hope: 3, turnCost: 5 * Turn));

        Play(2000);

        Assert.Equal(3, (double)lengthy.Work / brief.Work, tolerance: 0.1);
    }

    [Fact]
    public void Effort_moves_to_the_strategy_that_gains()
    {
        var (first, second) = (Add(), Add());
        first.OnTurn = Improve;
        Play(500);
        Assert.InRange(second.Turns, 1, 15);

        (first.OnTurn, second.OnTurn) = (null, Improve);
        Play(300);
        first.Turns = 0;
        Play(500);
        Assert.InRange(first.Turns, 1, 15);
    }

    [Fact]
    public void A_general_search_that_never_gains_costs_little_beside_a_proof_or_a_heuristic_that_seldom_does()
    {
        var (heuristic, idle) = (Add(prior: 1), Add());
        heuristic.OnTurn = self => self.Offer(SolutionAt(FirstCost - (self.Turns / 200)));
        Play(2000);
        Assert.InRange(idle.Turns, 10, 60);

        (heuristic.OnTurn, idle.Turns) = (null, 0);
        Add(hope: 1);
        Play(2000);
        Assert.InRange(idle.Turns, 10, 25);
    }

    [Fact]
    public void Hope_prevails_as_the_best_solution_ages()
    {
        var (_, prover) = (Add(prior: 1), Add(hope: 0.05));

        Play(10);
        Assert.InRange(prover.Turns, 0, 3);
        Play(1000);
        Assert.InRange(prover.Turns, 850, 1000);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(FirstCost / 100, true)]
    public void A_bound_pays_by_the_part_of_the_gap_that_it_closes(long step, bool pays)
    {
        var (_, bounder) = (Add(hope: 0.5), Add());
        bounder.OnTurn = self => self.ReportBound(0, Standing.Bounds[0] + step);

        Play(90);

        Assert.Equal(pays, bounder.Turns > 45);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(5000)]
    public void A_costly_start_waits_while_something_cheaper_pays_and_leaves_no_debt(int turnsToStart)
    {
        var (cheap, costly) = (Add(prior: 1), Add(hope: 1, setupWork: turnsToStart * Turn));
        cheap.OnTurn = Improve;
        Play(4 * turnsToStart);
        Assert.Equal(0, costly.Turns);

        cheap.OnTurn = null;
        Play(3 * turnsToStart);
        Assert.InRange(costly.Turns, turnsToStart / 2, 3 * turnsToStart);
    }

    [Fact]
    public void When_all_must_set_up_the_cheapest_starts_at_once()
    {
        var (_, cheaper) = (Add(setupWork: 1000 * Turn), Add(setupWork: 100 * Turn));

        Play(10);

        Assert.Equal(10, cheaper.Turns);
    }

    [Fact]
    public void A_proving_heuristic_has_a_head_start_and_then_leaves_a_fifth_to_the_rest()
    {
        var (other, _) = (Add(hope: 100), Add(isProving: true));

        Play(200);
        Assert.Equal(0, other.Turns);
        Play(1000);
        Assert.InRange(other.Turns, 198, 202);
    }

    [Fact]
    public void A_last_resort_gets_turns_only_while_nothing_else_is_ready()
    {
        var (reserve, other) = (Add(hope: 100), Add(hope: 1));
        reserve.IsReserve = true;

        Play(10);
        strategies.Remove(other);
        Play(5);

        Assert.Equal((5, 10), (reserve.Turns, other.Turns));
    }

    [Fact]
    public void A_strategy_in_its_first_turn_elsewhere_gives_way_to_one_that_is_cheap_to_start()
    {
        var debuts = new Debuts();
        var favourite = Add(hope: 100);
        Add(hope: 50, setupWork: Debuts.CheapSetup + 1);
        var cheap = Add(hope: 1, setupWork: Debuts.CheapSetup);

        Assert.Same(favourite, scheduler.Choose(Standing, debuts));
        Assert.Same(cheap, scheduler.Choose(Standing, debuts));

        // With no stand-in left, the worker follows the other one.
        Assert.Same(favourite, scheduler.Choose(Standing, debuts));
        debuts.End(favourite);
        debuts.End(cheap);
        Assert.Same(favourite, scheduler.Choose(Standing, debuts));
    }

    Fake Add(double? prior = null, double hope = 0, long setupWork = 0, long turnCost = Turn, bool isProving = false)
    {
        var fake = new Fake(
            worker, $"fake {strategies.Count}", hope > 0 ? 0 : prior, hope, setupWork, turnCost, isProving);
        strategies.Add(fake);
        return fake;
    }

    void Play(int turns)
    {
        for (var turn = 0; turn < turns; turn++)
        {
            var strategy = scheduler.Choose(Standing);
            var before = strategy.Work;
            strategy.Run(Turn);
            scheduler.Charge(strategy, strategy.Work - before, Standing);
        }
    }

    void Improve(Fake strategy) => strategy.Offer(SolutionAt(Standing.Costs[0] - 1));

    Solution SolutionAt(long value) =>
        Checker.Accept(worker.Model, new Assignment(model) { [cost] = value }.ToValues(worker.Model.Variables.Length));

    sealed class Fake(
        Worker worker, string name, double? prior, double hope, long setupWork, long turnCost, bool isProving)
        : Strategy(worker, name)
    {
        public int Turns { get; set; }

        public bool IsReserve { get; set; }

        public override bool IsLastResort => IsReserve;

        public Action<Fake> OnTurn { get; set; }

        public override double Prior => prior ?? base.Prior;

        public override long SetupWork => Work == 0 ? setupWork : 0;

        public override bool IsProving => isProving;

        public override double Hope(Standing standing) => hope;

        public override void Run(long budget)
        {
            AddWork(SetupWork + turnCost);
            Turns++;
            OnTurn?.Invoke(this);
        }
    }
}
