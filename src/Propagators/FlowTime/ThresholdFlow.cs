using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// A machine's flow is at least the least with which its counts can be sequenced under thresholds. The rules that
/// <see cref="ThresholdExtensions.AddThresholds"/> states on the jobs imply this, so it has nothing left to check.
/// </summary>
/// <param name="families">Each family's length, which is positive, its setup and its greatest count.</param>
/// <param name="thresholds">The longest time from one start of each family to its next, or from 0.</param>
/// <param name="counts">The jobs of each family.</param>
/// <param name="lost">1 if a family's threshold runs out before the end, and otherwise 0.</param>
/// <param name="end">A time by which all jobs are done.</param>
/// <param name="flow">The sum of their ends.</param>
internal class ThresholdFlow(
    FamilyBlock[] families, long[] thresholds, IntVar[] counts, Expr[] lost, Expr end, IntVar flow)
    : Constraint([.. counts, .. lost, end, flow])
{
    internal static Codec Codec =>
        Codec.Of<ThresholdFlow>("threshold-flow", (writer, rule) => rule.Write(writer), Read);

    /// <summary>Whether the search's tables are small enough, and its sums cannot overflow.</summary>
    public static bool Suits(FamilyBlock[] families, long[] thresholds) => families.Length > 0
        && LoadFlows.Suits(families)
        && families.Sum(family => family.Count) is var jobs
        && (double)jobs * jobs * families.Zip(thresholds, (family, gap) => (double)family.Span + gap).Max()
            <= Limits.MaxValue;

    public override bool IsSatisfiedBy(Solution solution) => true;

    public override void Post(Setup setup) => setup.Add(new ThresholdPropagator(
        families,
        thresholds,
        [.. counts.Select(count => (IntView)count)],
        [.. lost.Select(loss => setup.View(loss).AtMost(0))],
        setup.View(end),
        flow));

    /// <summary>An excerpt is too short-lived to repay the tables.</summary>
    public override Constraint? Restate(Excerpt excerpt) => BoolVar.True;

    static ThresholdFlow Read(ModelReader reader)
    {
        var blocks = reader.List(() => new FamilyBlock(
            reader.Index(), reader.Number(1, Limits.MaxTime), reader.Number(0, Limits.MaxTime), reader.Index()));
        var gaps = reader.List(() => reader.Number(0, Limits.MaxTime));
        var (sizes, losses) = (reader.List(reader.Part<IntVar>), reader.List(reader.Part<Expr>));
        ModelReader.Require(
            gaps.Length == blocks.Length && sizes.Length == blocks.Length && losses.Length == blocks.Length
                && sizes.Zip(blocks).All(pair => pair.Second.Count > 0
                    && pair.First.LowerBound >= 0 && pair.First.UpperBound <= pair.Second.Count),
            "Its counts, thresholds or losses do not fit its families.");
        ModelReader.Require(Suits(blocks, gaps), "Its families are too large for it.");
        return new(blocks, gaps, sizes, losses, reader.Part<Expr>(), reader.Part<IntVar>());
    }

    void Write(ModelWriter writer)
    {
        writer.List(
            families, block => Array.ForEach([block.Family, block.Length, block.Setup, block.Count], writer.Number));
        writer.List(thresholds, writer.Number);
        writer.List(counts, writer.Part);
        writer.List(lost, writer.Part);
        writer.Part(end);
        writer.Part(flow);
    }
}
