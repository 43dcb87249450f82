using CpEngine.Extending;
using CpEngine.Portfolio;
using CpEngine.Solving;

namespace CpEngine.Tests.Searching;

public class RankedObjectiveTests
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Every_report_is_true_under_any_limits_and_tolerances(int workers, bool learns)
    {
        var (turnsAhead, completed) = (0, 0);
        for (var seed = 0; seed < 60; seed++)
        {
            var rows = new Rows(seed);
            var result = rows.Model.Solve(rows.Options with
            {
                Workers = workers,
                IsDeterministic = seed % 2 == 0,
                Learning = learns,
                Progress = rows,
            });

            rows.Check(result);
            turnsAhead += rows.TurnsAhead;
            completed += result.StopReason == StopReason.Completed ? 1 : 0;
        }

        Assert.InRange(completed, 5, 59);
        Assert.True(turnsAhead > 100 || !learns);
    }

    [Fact]
    public void A_bound_is_dropped_if_a_ceiling_has_risen_since_its_proof()
    {
        var model = new Model();
        IntVar[] costs = [.. "abc".Select(name => model.NewIntVar($"{name}", 0, 9))];
        Array.ForEach(costs, cost => model.ThenMinimize(cost));
        var exchange = new Exchange(new(model.Snapshot().Objectives, []));
        exchange.Offer(new(model, [0, 5, 2, 7]), "");
        var premise = exchange.Standing;
        var team = new Team(exchange, passed: 2);

        Assert.True(exchange.ReportBound(premise, 1, 2, "") && exchange.ReportBound(premise, 2, 6, ""));
        Assert.Equal([0, 2, 0], exchange.Standing.Results().Select(objective => objective.Bound));
        Assert.Equal(2, team.Standing.Stage);

        exchange.Offer(new(model, [0, 4, 8, 1]), "");

        Assert.False(exchange.ReportBound(premise, 2, 7, ""));
        Assert.Equal([0, 2, 0], exchange.Standing.Bounds);
        Assert.True(team.Standing.IsFinished);
    }

    [Fact]
    public void A_later_objective_gets_effort_while_the_first_is_unproved_and_the_run_repeats()
    {
        var options = new SolveOptions { Workers = 1, WorkLimit = 8_000_000 };
        var model = Pigeons();

        var (shared, again) = (model.Solve(options), model.Solve(options));
        var waiting = model.Solve(options with { Objectives = [new() { TimeLimit = Timeout.InfiniteTimeSpan }] });

        Assert.Equal((SolveStatus.Feasible, StopReason.WorkLimit), (shared.Status, shared.StopReason));
        Assert.Equal([1, 50], shared.Objectives.Select(objective => objective.Value));
        Assert.Equal([0, 50], shared.Objectives.Select(objective => objective.Bound));
        Assert.Equal(shared.Best.Values, again.Best.Values);
        Assert.Equal(shared.Statistics.Work, again.Statistics.Work);
        Assert.Distinct(shared.Statistics.Strategies.Select(strategy => strategy.Name));
        Assert.True(waiting.Objectives[1].Value < 50);
    }

    [Fact]
    public void A_solve_ends_once_the_unproved_objectives_have_used_up_their_own_limits()
    {
        var result = Pigeons().Solve(new() { Objectives = [new() { TimeLimit = TimeSpan.Zero }] });

        Assert.Equal((SolveStatus.Feasible, StopReason.TimeLimit), (result.Status, result.StopReason));
        Assert.Equal(50, result.Objectives[1].Value);
    }

    [Theory]
    [InlineData(10_000L, null, 7_000, 2_100, 900)]
    [InlineData(10_000L, 200L, 9_600, 200, 200)]
    [InlineData(null, null, 9_000, 500, 500)]
    public void The_effort_is_shared_as_documented(long? limit, long? laterLimit, int first, int second, int third)
    {
        const long Turn = 100_000;
        var model = new Model();
        "abc".ToList().ForEach(name => model.ThenMinimize(model.NewIntVar($"{name}", 0, 9)));
        var later = new ObjectiveOptions { WorkLimit = laterLimit * Turn };
        var ranking = new Ranking(model.Snapshot().Objectives, [new(), later, later]);
        var standing = Standing.Initial(ranking).With(ranking.Rank(new(model, [0, 5, 5, 5])));
        var (agenda, turns) = (new Agenda(ranking, new() { WorkLimit = limit * Turn }), new double[3]);

        for (var turn = 0; turn < 10_000; turn++)
        {
            turns[agenda.Choose(standing, turn * Turn, TimeSpan.Zero).Value]++;
        }

        Assert.All(turns.Zip([first, second, third]), pair => Assert.InRange(pair.First / pair.Second, 0.8, 1.2));
    }

    [Fact]
    public void Bad_options_are_refused_by_place()
    {
        string Refusal(params ObjectiveOptions[] own) =>
            Assert.ThrowsAny<ArgumentException>(() => Pigeons().Solve(new() { Objectives = own })).ParamName;

        Assert.Equal("Objectives", Refusal(new(), new(), new()));
        Assert.Equal("Objectives[1]", Refusal(new(), null));
        Assert.Equal("Objectives[1].WorkLimit", Refusal(new(), new() { WorkLimit = -1 }));
        Assert.Equal("Objectives[0].AbsoluteTolerance", Refusal([new() { AbsoluteTolerance = -1 }]));
        Assert.Equal("Objectives[0].RelativeTolerance", Refusal([new() { RelativeTolerance = double.NaN }]));
    }

    /// <summary>That one pigeon must stay out is too hard to prove. The second objective is easy.</summary>
    static Model Pigeons()
    {
        var model = new Model();
        var sits = Enumerable.Range(0, 13)
            .Select(_ => Enumerable.Range(0, 12).Select(_ => model.NewBoolVar("sits")).ToArray()).ToArray();

        // Each pair is ruled out in two cases, so that no clique shows.
        var either = model.NewBoolVar("either");
        foreach (var (pigeon, holes) in sits.Index())
        {
            foreach (var (a, b) in sits.Take(pigeon).SelectMany(other => other.Zip(holes)))
            {
                model.Add((!a | !b | either) & (!a | !b | !either));
            }
        }

        var isFull = model.NewBoolVar("all sit");
        Array.ForEach(sits, holes => model.Add(isFull.Implies(Constraint.Any(holes.Select(hole => hole >= 1)))));
        model.Minimize(1 - isFull);
        model.ThenMaximize(Expr.Sum(Enumerable.Range(0, 5).Select(_ => model.NewIntVar("extra", 0, 10))));
        return model;
    }

    /// <summary>
    /// A model whose solutions are the rows of a table of costs, which brute force reads at a glance.
    /// </summary>
    sealed class Rows : IProgress<SolveProgress>
    {
        const int Count = 40;

        readonly long[][] costs;
        readonly IntVar row;
        readonly ObjectiveOptions[] own;

        /// <summary>The least cost in each objective, within the tolerances of the earlier ones.</summary>
        readonly long[] optima;

        public Rows(int seed)
        {
            var random = new Random(seed);
            var stages = Enumerable.Range(0, random.Next(2, 5)).ToArray();
            costs = [.. Enumerable.Range(0, Count).Select(_ => stages.Select(_ => random.NextInt64(-5, 8)).ToArray())];
            row = Model.NewIntVar("row", 0, Count - 1);
            foreach (var stage in stages)
            {
                var cost = Expr.Element(costs.Select(entry => entry[stage]), row);
                (random.Next(2) == 0 ? () => Model.ThenMinimize(cost) : (Action)(() => Model.ThenMaximize(-cost)))();
            }

            own = [.. stages.Select(_ => new ObjectiveOptions
            {
                WorkLimit = random.Next(4) == 0 ? random.Next(50_000) : null,
                AbsoluteTolerance = random.Next(3) == 0 ? random.Next(4) : 0,
                RelativeTolerance = random.Next(6) == 0 ? random.NextDouble() : 0,
            })];
            var workLimit = random.Next(20_000, 1_500_000) / (seed % 10 == 0 ? 500 : 1);
            Options = new() { Seed = seed, Objectives = own, WorkLimit = workLimit };
            optima = new long[stages.Length];
            Array.ForEach(stages, stage => optima[stage] = Least(stage, i => own[i].Ceiling(optima[i])));
            var patience = random.Next(8);
            Model.AddHeuristic(() => new Trickle(this, heeds: true, patience));
            Model.AddHeuristic(() => new Trickle(this, heeds: false, patience));
        }

        public Model Model { get; } = new();

        public SolveOptions Options { get; }

        public int TurnsAhead { get; private set; }

        public void Report(SolveProgress value) => CheckBounds(value.Objectives);

        public void Check(SolveResult result)
        {
            CheckBounds(result.Objectives);
            if (result.Best is not { } best)
            {
                return;
            }

            var found = costs[best[row]];
            Assert.Equal(found, result.Objectives.Select((each, i) => Model.Objectives[i].Orient(each.Value.Value)));
            if (result.StopReason == StopReason.Completed)
            {
                Assert.All(found, (cost, i) => Assert.InRange(cost, optima[i], own[i].Ceiling(optima[i])));
                Assert.Equal(optima[^1], found[^1]);
                Assert.Equal(found.SequenceEqual(optima), result.Status == SolveStatus.Optimal);
            }

            if (result.Status == SolveStatus.Optimal)
            {
                Assert.DoesNotContain(costs, other => other.AsSpan().SequenceCompareTo(found) < 0);
            }
        }

        void CheckBounds(IReadOnlyList<ObjectiveResult> shown) =>
            Assert.All(shown, (each, i) => Assert.True(Model.Objectives[i].Orient(each.Bound) <= optima[i]));

        long Least(int stage, Func<int, long> ceiling)
        {
            var ceilings = Enumerable.Range(0, stage).Select(ceiling).ToArray();
            return costs.Where(entry => ceilings.Index().All(most => entry[most.Index] <= most.Item))
                .Min(entry => entry[stage]);
        }

        /// <summary>
        /// Holds the other strategies back for a while, and gives out a row, or at times the exact bound.
        /// </summary>
        sealed class Trickle(Rows rows, bool heeds, int patience) : Heuristic
        {
            int turns;

            public override bool HeedsCeilings => heeds;

            public override bool IsProving => turns < patience * patience;

            public override void Run(HeuristicContext context)
            {
                turns++;
                var (stage, goals, best) = (context.ObjectiveIndex, context.Objectives, context.Best);
                long Held(int i) => goals[i].Orient(best[goals[i].Expression]);
                var isAhead = Enumerable.Range(0, stage).Any(i => Held(i) != rows.optima[i]);
                Assert.True(heeds || !isAhead);
                rows.TurnsAhead += isAhead ? 1 : 0;
                if (context.Random.Next(12) == 0)
                {
                    var least = rows.Least(stage, heeds ? i => goals[i].Orient(context.CeilingOf(i)) : Held);
                    context.ReportBound(goals[stage].Expression, goals[stage].Orient(least));
                }

                context.Offer(new(rows.Model) { [rows.row] = context.Random.Next(Count) });
                context.KeepGoing(context.Random.Next(20_000));
            }
        }
    }
}
