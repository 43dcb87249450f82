using CpEngine.Extending;

namespace CpEngine.Models.Batching;

/// <summary>Listed by start, the jobs form <paramref name="count"/> runs of one category.</summary>
/// <param name="starts">The starts of one or more jobs, of which no two of different categories start together.</param>
/// <param name="categories">The category of each.</param>
/// <param name="count">The number of runs.</param>
internal sealed class BatchCount(IntVar[] starts, int[] categories, IntVar count) : Constraint([count, .. starts])
{
    public static Codec Codec => Codec.Of<BatchCount>(
        "batching.count",
        (writer, rule) => rule.Write(writer),
        reader =>
        {
            var times = reader.List(reader.Part<IntVar>);
            CodecReading.Expect(times.Length > 0, "It has no jobs.");
            return new(times, reader.Exactly(times.Length, reader.Index), reader.Part<IntVar>());
        });

    public static int Of(long[] starts, int[] categories)
    {
        int[] inOrder = [.. categories];
        Array.Sort([.. starts], inOrder);
        var runs = 0;
        for (var i = 0; i < inOrder.Length; i++)
        {
            runs += i == 0 || inOrder[i] != inOrder[i - 1] ? 1 : 0;
        }

        return runs;
    }

    public override bool IsSatisfiedBy(Solution solution) =>
        solution[count] == Of(Array.ConvertAll(starts, start => solution[start]), categories);

    public override void Post(Setup setup) =>
        setup.Add(new AlternatingChain(Array.ConvertAll(starts, start => (IntView)start), categories, count));

    public override string ToString() => $"{count} is the number of batches";

    void Write(ModelWriter writer)
    {
        writer.List(starts, writer.Part);
        writer.List(categories, category => writer.Number(category));
        writer.Part(count);
    }
}
