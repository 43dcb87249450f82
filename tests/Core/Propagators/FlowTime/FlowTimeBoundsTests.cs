using CpEngine.Propagators;

namespace CpEngine.Tests.Propagators;

public class FlowTimeBoundsTests
{
    const int Cases = 300;

    [Fact]
    public void The_first_block_need_not_have_the_least_mean() =>
        Assert.Equal(181, Sequencing.LeastFlow([new(0, 11, 2, 2), new(1, 12, 9, 3)]));

    [Fact]
    public void No_jobs_have_no_flow() => Assert.Equal(0, Sequencing.LeastFlow([]));

    [Fact]
    public void The_papers_example_has_the_checked_values()
    {
        var bounds = Load([2, 3, 4], [5, 3, 1], least: [1, 1, 1], most: [3, 3, 4]);

        Assert.Equal(22, bounds.AssignedFlow());
        Assert.Equal(37, bounds.FlowWithFamily(1, 2));
        Assert.Equal(1, bounds.MostOfFamily(1, flow: 35));
        Assert.Equal(55, bounds.FlowWithExtra(6));
        Assert.Equal(73, bounds.FlowWithExtra(7)); // The paper prints 77, from an order that is not optimal.
        Assert.Equal(6, bounds.MostJobs(10, flow: 72));
        Assert.Equal(7, bounds.MostJobs(10, flow: 73));
    }

    [Fact]
    public void Means_are_compared_exactly()
    {
        const long Large = 1_000_000_000_000_000;
        Assert.True(FamilyBlock.CompareMeans(new(0, Large, 1, 1000), new(1, Large, 1, 999)) < 0);
    }

    [Fact]
    public void Sequencing_and_rule_1_equal_brute_force() => ForRandomMachines((bounds, lengths, setups, _) =>
    {
        long expected = BruteForce(lengths, setups, bounds.Least);
        var blocks = lengths.Select((length, f) => new FamilyBlock(f, length, setups[f], bounds.Least[f])).Where(block => block.Count > 0);
        Assert.Equal(expected, Sequencing.LeastFlow(blocks.ToArray()));
        Assert.Equal(expected, bounds.AssignedFlow());
    });

    [Fact]
    public void Rule_2_equals_brute_force_on_its_relaxation_and_bounds_every_completion() =>
        ForRandomMachines((bounds, lengths, setups, _) =>
    {
        long[] spare = [.. lengths.SelectMany((length, f) => Enumerable.Repeat(length, (int)(bounds.Most[f] - bounds.Least[f]))).Order()];
        for (int extra = 0; extra <= Math.Min(spare.Length, 2); extra++)
        {
            long relaxed = BruteForce(
                [.. lengths, .. spare[..extra]], [.. setups, .. new long[extra]], [.. bounds.Least, .. Enumerable.Repeat(1L, extra)]);
            Assert.Equal(relaxed, bounds.FlowWithExtra(bounds.AssignedJobs + extra));
        }

        Assert.All(Completions(bounds), counts => Assert.True(bounds.FlowWithExtra(counts.Sum()) <= BruteForce(lengths, setups, counts)));
    });

    [Fact]
    public void Rule_3_gives_the_largest_count_of_any_completion() => ForRandomMachines((bounds, lengths, setups, flow) =>
    {
        var allowed = Completions(bounds).Where(counts => BruteForce(lengths, setups, counts) <= flow).ToList();
        for (int f = 0; f < lengths.Length; f++)
        {
            Assert.Equal(allowed.Select(counts => counts[f]).DefaultIfEmpty(bounds.Least[f] - 1).Max(), bounds.MostOfFamily(f, flow));
        }
    });

    [Fact]
    public void Rule_4_keeps_every_completion_and_cuts_all_it_can() => ForRandomMachines((bounds, lengths, setups, flow) =>
    {
        long most = bounds.MostJobs(bounds.Most.Sum(), flow);
        Assert.All(Completions(bounds), counts => Assert.True(counts.Sum() <= most || BruteForce(lengths, setups, counts) > flow));
        Assert.True(most < bounds.AssignedJobs || bounds.FlowWithExtra(most) <= flow);
    });

    static void ForRandomMachines(Action<FlowTimeBounds, long[], long[], long> check)
    {
        var random = new Random(1);
        for (int i = 0; i < Cases; i++)
        {
            int families = random.Next(1, 4);
            long[] Draw(int from, int to) => [.. Enumerable.Range(0, families).Select(_ => (long)random.Next(from, to + 1))];
            long[] lengths = Draw(1, 9), setups = Draw(0, 12), least = Draw(0, 2);
            long[] most = [.. least.Select(count => random.NextInt64(count, 4))];
            check(Load(lengths, setups, least, most), lengths, setups, random.Next(200));
        }
    }

    static FlowTimeBounds Load(long[] lengths, long[] setups, long[] least, long[] most)
    {
        var bounds = new FlowTimeBounds(lengths, setups);
        least.CopyTo(bounds.Least, 0);
        most.CopyTo(bounds.Most, 0);
        bounds.Prepare();
        return bounds;
    }

    static IEnumerable<long[]> Completions(FlowTimeBounds bounds) => bounds.Least.Zip(bounds.Most).Aggregate(
        (IEnumerable<long[]>)[[]],
        (prefixes, range) =>
            from prefix in prefixes
            from count in Enumerable.Range((int)range.First, (int)(range.Second - range.First + 1))
            select (long[])[.. prefix, count]);

    static long BruteForce(long[] lengths, long[] setups, long[] counts, int last = -1, long now = 0)
    {
        long best = long.MaxValue;
        for (int f = 0; f < counts.Length; f++)
        {
            if (counts[f] > 0)
            {
                long end = now + lengths[f] + (last < 0 || last == f ? 0 : setups[f]);
                counts[f]--;
                best = Math.Min(best, end + BruteForce(lengths, setups, counts, f, end));
                counts[f]++;
            }
        }

        return best == long.MaxValue ? 0 : best;
    }
}
