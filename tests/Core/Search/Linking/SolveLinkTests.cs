using CpEngine.Linking;
using CpEngine.Tests.Saving;
using CpEngine.Tests.Searching;
using CpEngine.Tests.Soundness;

namespace CpEngine.Tests.Linking;

public class SolveLinkTests
{
    static readonly SolveOptions Alone = new() { Workers = 1 };

    [Fact]
    public void No_batch_excludes_an_optimal_solution_however_it_travels()
    {
        var clauses = 0L;
        foreach (var seed in Effort.Seeds(9))
        {
            var model = seed % 3 > 0 ? Clauses(seed) : new Workshop(seed).Model;
            var expected = model.Solve(Alone);
            var audit = expected.Best is null ? null : Audit.Of(model, expected.Best);
            var network = new Network(model, Alone, audit, seed);

            Assert.Equal($"{expected}", $"{network.Run()}");
            network.LoseProof();
            Assert.Equal($"{expected}", $"{network.Run()}");
            Assert.Null(audit?.Fault);
            clauses += network.ClausesTaken;
        }

        Assert.True(clauses > 100, $"Only {clauses} clauses arrived.");
    }

    [Fact]
    public void Ranked_objectives_with_tolerances_end_as_on_one_node() => Assert.All(Effort.Seeds(6), seed =>
    {
        var model = Clauses(4 * seed, count: 50);
        IntVar[] flags = [.. model.Variables];
        model.Minimize(Expr.Sum(flags[..12]));
        model.ThenMaximize(Expr.Sum(flags[6..35]));
        model.ThenMinimize(Expr.WeightedSum(flags, flags.Select((_, i) => i % 7)));
        var options = Alone with
        {
            Objectives = [new() { AbsoluteTolerance = seed % 2 * 2 }, new() { RelativeTolerance = seed % 3 * 0.1 }],
        };
        var expected = Outcome(model.Solve(options));
        var network = new Network(model, options, audit: null, seed);

        Assert.Equal(expected, Outcome(network.Run()));

        // A store that hears everything, in any order, knows as much. And the last batch alone is enough.
        var (store, late) = (new SolveLink(model, options), new SolveLink(model, options));
        byte[][] batches = [.. network.Sent];
        new Random(seed).Shuffle(batches);
        Array.ForEach(batches, batch => store.Feed(batch));
        late.Feed(network.Sent[^1]);
        Assert.Equal(
            [expected, expected], new[] { store, late }.Select(link => Outcome(link.ToResult(StopReason.Unknown))));

        // Under tolerances the answer's earlier values are not unique, but the bounds and the last value are.
        static string Outcome(SolveResult result) =>
            $"{result.StopReason} {result.Objectives[^1].Value} "
            + string.Join(",", result.Objectives.Select(objective => objective.Bound));
    });

    [Fact]
    public async Task Solves_on_loaded_copies_trade_while_they_run()
    {
        var original = Clauses(seed: 1, count: 80);
        var bytes = new ModelFile(original).ToBytes();
        Model[] copies = [original, ModelFile.Load(new MemoryStream(bytes)).Model];
        var links = copies.Select((model, node) => new SolveLink(model, Alone, firstWorker: 2 * node)).ToArray();

        var solving =
            Task.WhenAll(copies.Zip(links, (model, link) => model.SolveAsync(new() { Workers = 2, Link = link })));
        while (await Task.WhenAny(solving, Task.Delay(2)) != solving)
        {
            Array.ForEach([0, 1], node => links[1 - node].Feed(links[node].Drain() ?? links[node].Snapshot()));
        }

        var (expected, results) = ($"{original.Solve(Alone)}", await solving);
        Assert.Equal([expected, expected], results.Select(result => $"{result}"));
        Assert.Equal([2, 3], results[1].Statistics.Strategies.Select(strategy => strategy.Worker).Distinct());
    }

    [Fact]
    public void A_stored_proof_ends_a_solve_before_it_works()
    {
        var (model, stored) = Solved();
        var (link, sources) = (new SolveLink(model, Alone), new HashSet<string>());

        Assert.Equal((true, false), (link.Feed(stored), link.Feed(stored)));
        var result = model.Solve(Alone with { Link = link, Progress = new Listener(news => sources.Add(news.Source)) });

        Assert.Equal((SolveStatus.Optimal, 0), (result.Status, result.Statistics.Work));
        Assert.Equal([SolveLink.Source], sources);
        Assert.NotNull(link.Drain());
        Assert.Null(link.Drain());
    }

    [Fact]
    public void Another_problem_is_refused()
    {
        var (model, stored) = Solved();
        SolveOptions[] others =
        [
            Alone with { Assumptions = [model.Intervals[0].Start >= 1] },
            Alone with { Objectives = [new() { AbsoluteTolerance = 1 }] },
        ];

        Assert.All(
            others.Select(options => new SolveLink(model, options))
                .Append(new(Shops.Random(3, 3, seed: 2).Model, Alone)),
            link =>
            {
                Assert.Contains("another model", Assert.Throws<InvalidDataException>(() => link.Feed(stored)).Message);
                Assert.Throws<InvalidOperationException>(() => model.Solve(Alone with { Link = link }));
            });
    }

    [Fact]
    public void False_solutions_and_contradictions_are_refused_whole()
    {
        var (model, stored) = Solved();
        var link = new SolveLink(model, Alone);
        var fingerprint = Convert.FromHexString(link.Fingerprint);
        var sound = Batch.Read(stored, fingerprint, model.Snapshot());
        var (best, blank) = (sound.Leaders[0], link.Snapshot());
        string Refusal(Batch batch) =>
            Assert.Throws<InvalidDataException>(() => link.Feed(batch.ToBytes(fingerprint))).Message;

        Assert.Contains("a solution that is none", Refusal(
            sound with { Leaders = [best with { Values = new long[best.Values.Length] }] }));
        Assert.Contains("misstates", Refusal(sound with { Leaders = [best with { Costs = [best.Costs[0] + 1] }] }));
        Assert.Contains("contradicts itself", Refusal(sound with { Bounds = [best.Costs[0] + 1] }));
        Assert.Contains("must be from 0 to 9", Refusal(
            sound with { Numbering = new(0, 5), Clauses = [new(0, 0, 1, [new(10, 0)])] }));
        Assert.Equal(blank, link.Snapshot());

        link.Feed((sound with { Bounds = [0] }).ToBytes(fingerprint));
        Assert.Contains("contradicts what is known", Refusal(sound with { Leaders = [], IsInfeasible = true }));
        Assert.Contains(
            "contradicts what is known", Refusal(sound with { Leaders = [], Bounds = [best.Costs[0] + 1] }));
        Assert.False(link.IsFinished);
    }

    [Fact]
    public void Damaged_batches_are_refused_and_never_bring_an_unchecked_solution()
    {
        var model = Clauses(seed: 1);
        var network = new Network(model, Alone, audit: null, seed: 1);
        network.Run();
        var (sound, first) = (network.Sent.MaxBy(batch => batch.Length), new SolveLink(model, Alone));
        foreach (var damaged in Effort.Seeds(100).Select(seed => Damage.Mutate(sound, new(seed)))
            .Where(bytes => !bytes.SequenceEqual(sound)))
        {
            var link = new SolveLink(first, firstWorker: 0);
            Assert.Throws<InvalidDataException>(() => link.Feed(damaged));
            Assert.True(Record.Exception(() => link.Feed(Damage.Reseal(damaged))) is null or InvalidDataException);
            Assert.Empty(link.ToResult(StopReason.Unknown).Best is { } best ? model.Check(best) : []);
        }
    }

    /// <summary>Weighted 3-SAT, at times without a solution. No heuristic takes it from the tree search.</summary>
    static Model Clauses(int seed, int count = 60)
    {
        var (model, random) = (new Model(), new Random(seed));
        BoolVar[] flags = [.. Enumerable.Range(0, count).Select(i => model.NewBoolVar($"b{i}"))];
        BoolVar[] literals = [.. flags, .. flags.Select(flag => !flag)];
        for (var left = count * (3.5 + (seed % 4 * 0.3)); left > 0; left--)
        {
            model.Add(Constraint.Any(random.GetItems(literals, 3).Select(literal => (Constraint)literal)));
        }

        model.Minimize(Expr.WeightedSum(flags, flags.Select(_ => random.Next(1, 9))));
        return model;
    }

    static (Model Model, byte[] Stored) Solved()
    {
        var model = Shops.Random(3, 3, seed: 1).Model;
        var link = new SolveLink(model, Alone);
        model.Solve(Alone with { Link = link });
        return (model, link.Snapshot());
    }
}
