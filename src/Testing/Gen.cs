namespace CpEngine.Testing;

/// <summary>Ready-made arguments for <see cref="PropagatorLaws"/>. For any others, write a function of a <see cref="Draw"/>.</summary>
public static class Gen
{
    /// <summary>Variables with small domains around 0, some with holes.</summary>
    public static Func<Draw, IntVar[]> Variables(int count) => draw => draw.Variables(count, count);

    /// <summary>Intervals that are always present. Some have a length of 0, or a variable one.</summary>
    public static Func<Draw, IntervalVar[]> Intervals(int count) =>
        draw => draw.Intervals(count, count, IntervalFeatures.ZeroLength | IntervalFeatures.VariableLength);

    /// <summary>Intervals of every kind, about half of them optional.</summary>
    public static Func<Draw, IntervalVar[]> OptionalIntervals(int count) => draw => draw.Intervals(count, count);
}
