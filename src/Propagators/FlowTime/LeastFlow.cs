using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// The counts add up to the number of jobs, and the flow is at least that of so many jobs of each family in their best order.
/// A machine with setups implies this; stating it lets the four rules filter.
/// </summary>
/// <param name="families">Each family's length, which is positive, and setup.</param>
/// <param name="counts">The jobs of each family.</param>
/// <param name="jobCount">Their sum.</param>
/// <param name="flow">The sum of their ends.</param>
/// <param name="rules">At least one. Each alone rejects all full assignments that break the constraint.</param>
internal sealed class LeastFlow(FamilyBlock[] families, IntVar[] counts, IntVar jobCount, IntVar flow, FlowTimeRules rules)
    : Constraint([.. counts, jobCount, flow])
{
    internal static Codec Codec => Codec.Of<LeastFlow>("least-flow", (writer, rule) => rule.Write(writer), Read);

    public override bool IsSatisfiedBy(Solution solution)
    {
        FamilyBlock[] blocks = [.. families.Zip(counts, (family, count) => family with { Count = solution[count] })
            .Where(block => block.Count > 0)];
        Array.Sort(blocks, FamilyBlock.CompareMeans);
        return blocks.Sum(block => block.Count) == solution[jobCount]
            && Enumerable.Range(0, Math.Max(1, blocks.Length)).Any(first => FlowOf(blocks, first) <= solution[flow]);
    }

    public override void Post(Setup setup)
    {
        setup.Post(Expr.Sum(counts) == jobCount);
        var bounds = new FlowTimeBounds([.. families.Select(family => family.Length)], [.. families.Select(family => family.Setup)]);
        setup.Add(new FlowTimePropagator(bounds, [.. counts.Select(count => (IntView)count)], jobCount, flow, rules));
    }

    public override Constraint Restate(Excerpt excerpt) =>
        new LeastFlow(families, [.. counts.Select(excerpt.Of)], excerpt.Of(jobCount), excerpt.Of(flow), rules);

    /// <summary>Runs the blocks job by job, with one of them moved to the front.</summary>
    static long FlowOf(FamilyBlock[] blocks, int first)
    {
        long now = 0, total = 0;
        foreach (var block in blocks.Skip(first).Take(1).Concat(blocks.Where((_, position) => position != first)))
        {
            now += now > 0 ? block.Setup : 0;
            for (var job = 0; job < block.Count; job++)
            {
                now += block.Length;
                total += now;
            }
        }

        return total;
    }

    static LeastFlow Read(ModelReader reader)
    {
        var blocks = reader.List(() => new FamilyBlock(
            reader.Index(), reader.Number(1, Limits.MaxTime), reader.Number(0, Limits.MaxTime), reader.Index()));
        var sizes = reader.List(reader.Part<IntVar>);
        ModelReader.Require(
            sizes.Length == blocks.Length
                && sizes.Zip(blocks)
                    .All(pair => pair.First.LowerBound >= 0 && pair.First.UpperBound <= pair.Second.Count),
            "Its counts do not fit its families.");
        var span = blocks.Sum(block => block.Count * (double)(block.Length + block.Setup));
        ModelReader.Require(blocks.Sum(block => block.Count) * span <= Limits.MaxValue, "Its flow could overflow.");
        var (jobs, total) = (reader.Part<IntVar>(), reader.Part<IntVar>());
        return new(blocks, sizes, jobs, total, (FlowTimeRules)reader.Number(1, (int)FlowTimeRules.All));
    }

    void Write(ModelWriter writer)
    {
        writer.List(
            families, block => Array.ForEach([block.Family, block.Length, block.Setup, block.Count], writer.Number));
        writer.List(counts, writer.Part);
        writer.Part(jobCount);
        writer.Part(flow);
        writer.Number((int)(rules & FlowTimeRules.All));
    }
}
