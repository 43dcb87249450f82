using CpEngine.Testing.Cases;

namespace CpEngine.Testing;

/// <summary>Draws the random arguments of one test case, in a model of their own.</summary>
/// <remarks>
/// Take all randomness from here. A failing case then shrinks by itself: lists lose elements, domains narrow, and numbers fall.
/// Keep cases small, since all of their solutions are enumerated; beyond some ten thousand assignments only a sample is.
/// </remarks>
public sealed class Draw
{
    readonly ChoiceSequence choices;
    readonly List<BoolVar> presences = [];
    int intervals;

    internal Draw(ChoiceSequence choices) => this.choices = choices;

    /// <summary>The model that holds what is drawn.</summary>
    public Model Model { get; } = new();

    /// <summary>The constants drawn, for the report.</summary>
    internal List<object?> Constants { get; } = [];

    /// <summary>How many of the model's variables two formulations share.</summary>
    internal int? ArgumentCount { get; set; }

    /// <summary>A number from <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    public long Number(long min, long max) => Noted(Between(min, max));

    /// <summary>True or false. It shrinks to false.</summary>
    public bool Flag() => Noted(choices.OneIn(2));

    /// <summary>One of the options. It shrinks towards the first.</summary>
    public T Pick<T>(params IReadOnlyList<T> options) => options.Count > 0
        ? Noted(options[(int)choices.UpTo(options.Count - 1)])
        : throw new ArgumentException("There is nothing to pick from.", nameof(options));

    /// <summary>
    /// From <paramref name="minCount"/> to <paramref name="maxCount"/> elements, each drawn by <paramref name="element"/>.
    /// </summary>
    public T[] Many<T>(int minCount, int maxCount, Func<T> element)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(minCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minCount, maxCount);
        return choices.List(minCount, maxCount, element);
    }

    /// <summary>A Boolean variable, or the opposite of one.</summary>
    public BoolVar Boolean()
    {
        var variable = Model.NewBoolVar(NextName("b"));
        return choices.OneIn(4) ? !variable : variable;
    }

    /// <summary>
    /// A variable with values from <paramref name="min"/> to <paramref name="max"/>. Some have holes, and some are shifted or negated.
    /// </summary>
    public IntVar Variable(long min = -3, long max = 4)
    {
        var (first, last) = Range(min, max);
        var (isNegated, offset) = choices.OneIn(6) ? (choices.OneIn(2), Between(0, 2)) : (false, 0);
        var holes = last - first > 1 && choices.OneIn(4) ? choices.List(1, 3, () => Between(first + 1, last - 1)) : [];
        long Underlying(long value) => isNegated ? offset - value : value - offset;

        var variable = holes.Length == 0
            ? Model.NewIntVar(NextName("x"), Underlying(isNegated ? last : first), Underlying(isNegated ? first : last))
            : Model.NewIntVar(NextName("x"), Values(first, last).Except(holes).Select(Underlying));
        return (isNegated ? -variable : variable) + offset;
    }

    /// <summary>From <paramref name="minCount"/> to <paramref name="maxCount"/> distinct variables, as by <see cref="Variable"/>.</summary>
    public IntVar[] Variables(int minCount, int maxCount, long min = -3, long max = 4) =>
        Many(minCount, maxCount, () => Variable(min, max));

    /// <summary>An interval with a random window between 0 and <paramref name="horizon"/>.</summary>
    public IntervalVar Interval(IntervalFeatures features = IntervalFeatures.All, long horizon = 8, long maxLength = 3)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxLength, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, maxLength);
        var name = $"t{intervals++}";
        var presence = Has(IntervalFeatures.Optional, 2) ? Presence(name) : null;
        var shortest = Has(IntervalFeatures.ZeroLength, 6) ? 0 : Between(1, maxLength);
        var longest = Has(IntervalFeatures.VariableLength, 4) ? Math.Min(maxLength, shortest + Between(1, 2)) : shortest;
        var (release, latestStart) = Range(0, horizon - shortest);
        return Model.NewElasticInterval(name, shortest, longest, release, latestStart + shortest, presence);

        bool Has(IntervalFeatures feature, int oneIn) => features.HasFlag(feature) && choices.OneIn(oneIn);
    }

    /// <summary>From <paramref name="minCount"/> to <paramref name="maxCount"/> intervals, as by <see cref="Interval"/>.</summary>
    public IntervalVar[] Intervals(
        int minCount, int maxCount, IntervalFeatures features = IntervalFeatures.All, long horizon = 8, long maxLength = 3) =>
        Many(minCount, maxCount, () => Interval(features, horizon, maxLength));

    /// <summary>
    /// A function with a step at 0 and up to three more by <paramref name="horizon"/>, and values in the given range from 0 on.
    /// </summary>
    public StepFunction StepFunction(long min = 0, long max = 3, long horizon = 8)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 1);
        (long Start, long Value)[] steps = [(0, Between(min, max)), .. choices.List(0, 3, () => (Between(1, horizon), Between(min, max)))];
        return Noted(CpEngine.StepFunction.Of(steps.DistinctBy(step => step.Start).OrderBy(step => step.Start)));
    }

    static IEnumerable<long> Values(long first, long last) => Enumerable.Range(0, checked((int)(last - first + 1))).Select(i => first + i);

    long Between(long min, long max)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(min, max);
        return min + choices.UpTo(max - min);
    }

    (long First, long Last) Range(long min, long max)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(min, max);
        var width = choices.MostlyLargeUpTo(max - min);
        var first = Between(min, max - width);
        return (first, first + width);
    }

    BoolVar Presence(string name)
    {
        if (choices.OneIn(6) && presences.Count > 0)
        {
            return choices.OneIn(2) ? !presences[^1] : presences[^1];
        }

        presences.Add(Model.NewBoolVar($"{name}.Presence"));
        return presences[^1];
    }

    string NextName(string prefix) => $"{prefix}{Model.VariableCount}";

    T Noted<T>(T constant)
    {
        Constants.Add(constant);
        return constant;
    }
}
