using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class ThresholdTests
{
    const long None = long.MaxValue;

    [Fact]
    public void The_sequencer_agrees_with_enumeration_and_its_failures_hold_as_widely_as_it_says()
    {
        var (fits, failures) = (0, 0);
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            FamilyBlock[] families = [.. Enumerable.Range(0, random.Next(1, 4))
                .Select(family => new FamilyBlock(family, random.Next(1, 4), random.Next(3), random.Next(1, 4)))];
            var thresholds = Array.ConvertAll(families, _ => random.NextInt64(2, 10));

            // One sequencer answers all, so that what it remembers is tested too.
            var sequencer = new ThresholdSequencer(families, thresholds);
            for (var query = 0; query < 25; query++)
            {
                var counts = Array.ConvertAll(families, family => random.NextInt64(family.Count + 1));
                var (kept, from) = (random.Next(1 << families.Length), random.Next(18));
                var (to, limit) = (from + random.Next(6), random.Next(70));

                var outcome = sequencer.Fit(counts, kept, (from, to), limit, long.MaxValue, out var flow);

                var least = LeastFlow(families, thresholds, counts, kept, from, to);
                if (outcome == ThresholdSequencer.Outcome.Fits)
                {
                    Assert.InRange(flow, least, limit);
                    fits++;
                    continue;
                }

                var valid = sequencer.Validity;
                Assert.InRange(flow, limit + 1, least);
                Assert.True(flow <= LeastFlow(families, thresholds, counts, valid.Kept, -valid.Elapsed, valid.Room));
                failures++;
            }
        }

        Assert.True(fits > 200 && failures > 200);
    }

    [Fact]
    public void The_propagator_is_sound() => PropagatorLaws.Only(Laws.Soundness, draw =>
    {
        var counts = draw.Variables(1, 2, min: 0, max: 2);
        FamilyBlock[] families =
            [.. counts.Select((_, f) => new FamilyBlock(f, draw.Number(1, 2), draw.Number(0, 1), 2))];
        Expr[] lost = [.. counts.Select(_ => draw.Variable(0, 1))];
        long[] thresholds = [.. counts.Select(_ => draw.Number(1, 4))];
        return new Enumerated(families, thresholds, counts, lost, draw.Variable(0, 7), draw.Variable(0, 12));
    }).VerifySeeded(60);

    [Fact]
    public void The_bounds_remove_no_schedule()
    {
        var counts = Enumerable.Range(0, 25).Select(seed => Schedules(seed, boundsFlow: false)).ToList();

        Assert.Equal(counts, Enumerable.Range(0, 25).Select(seed => Schedules(seed, boundsFlow: true)));
        Assert.True(counts.Count(count => count > 0) > 15);
    }

    [Fact]
    public void The_least_flow_that_keeps_both_families_is_proved_at_once()
    {
        int[] families = [0, 0, 0, 0, 1, 1, 1];
        var least = LeastFlow([new(0, 3, 1, 4), new(1, 1, 1, 3)], [7, 8], [4, 3], kept: 3, from: 24, to: 24);

        SolveResult Solve(long flow)
        {
            var model = new Model();
            var jobs = families.Select((family, job) => model.NewInterval($"t{job}", 3 - (2 * family)));
            var machine = model.AddFlowTime(jobs, SetupTimes.ByFamily(families, [1, 1]));
            model.Add(Expr.Sum(model.AddThresholds(machine, [7, 8], until: 24)) == 0 & machine.Total <= flow);
            return model.Solve(new() { Workers = 1 });
        }

        var tooLow = Solve(least - 1);
        Assert.Equal((SolveStatus.Infeasible, 0), (tooLow.Status, tooLow.Statistics.Decisions));
        Assert.NotNull(Solve(least).Best);
    }

    [Theory]
    [InlineData(new long[] { 3 }, "2 families, but 1 thresholds")]
    [InlineData(new long[] { 3, -1 }, "family 1 on 'oven' is negative")]
    public void Wrong_thresholds_are_refused(long[] thresholds, string fault)
    {
        var model = new Model();
        var oven = model.AddFlowTime([model.NewInterval("a", 1)], SetupTimes.ByFamily([0], [1, 1]));

        var refusal = Assert.Throws<ArgumentException>(() => model.AddThresholds(oven, thresholds, 9, name: "oven"));

        Assert.Contains(fault, refusal.Message);
    }

    /// <summary>Counts the schedules of a random machine, with unequal and zero lengths and any setup matrix.</summary>
    static int Schedules(int seed, bool boundsFlow)
    {
        var (random, model) = (new Random(seed), new Model());
        var jobs = Enumerable.Range(0, 4).Select(
            job => model.NewOptionalInterval($"t{job}", random.Next(6) == 0 ? 0 : random.Next(1, 3), 0, 7)).ToList();
        var matrix = Enumerable.Range(0, 2).Select(_ => new[] { random.NextInt64(3), random.NextInt64(3) });
        var setups = SetupTimes.ByMatrix(jobs.Select(_ => random.Next(2)), matrix, (SetupScope)random.Next(2));
        var machine = model.AddFlowTime(jobs, setups);
        var lost = model.AddThresholds(
            machine, [random.Next(1, 5), random.Next(1, 5)], model.NewIntVar("until", 4, 7), boundsFlow);
        model.Add(machine.Total <= 12 & Expr.Sum(lost) <= random.Next(2));
        return model.EnumerateSolutions().Count();
    }

    /// <summary>Tries every order and every start. The period may end at any time in [from, to].</summary>
    static long LeastFlow(FamilyBlock[] families, long[] thresholds, long[] counts, long kept, long from, long to)
    {
        var (left, expiries) = (counts.ToArray(), thresholds.ToArray());
        return Rest(previous: -1, now: 0);

        long Rest(int previous, long now)
        {
            if (left.Sum() == 0)
            {
                var lapses = expiries.Where((expiry, f) => ((kept >> f) & 1) == 1 && expiry < Math.Max(from, now));
                return now > to || lapses.Any() ? None : 0;
            }

            var least = None;
            foreach (var (family, length, setup, _) in families.Where(block => left[block.Family] > 0))
            {
                var expiry = expiries[family];
                left[family]--;
                for (var start = now + (previous < 0 || previous == family ? 0 : setup); start <= expiry; start++)
                {
                    expiries[family] = start + thresholds[family];
                    var rest = start + length > to ? None : Rest(family, start + length);
                    least = rest == None ? least : Math.Min(least, start + length + rest);
                }

                (left[family], expiries[family]) = (left[family] + 1, expiry);
            }

            return least;
        }
    }

    /// <summary>The constraint with the checker that it does not need in a model.</summary>
    sealed class Enumerated(
        FamilyBlock[] families, long[] thresholds, IntVar[] counts, Expr[] lost, Expr end, IntVar flow)
        : ThresholdFlow(families, thresholds, counts, lost, end, flow)
    {
        readonly Func<Solution, bool> holds = solution =>
        {
            var kept = lost.Select((loss, family) => (1 - solution[loss]) << family).Sum();
            long[] load = [.. counts.Select(count => solution[count])];
            return LeastFlow(families, thresholds, load, kept, solution[end], solution[end]) <= solution[flow];
        };

        public override bool IsSatisfiedBy(Solution solution) => holds(solution);

        public override Constraint Restate(Excerpt excerpt) => null;
    }
}
