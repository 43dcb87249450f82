using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine;

/// <summary>
/// No two of the rectangles overlap. Each is an interval on either axis, such as a time and a stretch of quay.
/// </summary>
public sealed class NoOverlap2D : Constraint
{
    /// <summary>The opposite has an alternative for each pair, so beyond this many it is only checked.</summary>
    const int MaxNegated = 100;

    readonly IntervalVar[] xs, ys;

    /// <summary>Creates the constraint, to add or to use in a formula.</summary>
    /// <param name="rectangles">
    /// The extent of each on the two axes. One is ignored if either interval is absent.
    /// </param>
    /// <param name="isStrict">
    /// Whether a rectangle without area is kept out of the inside of others too. Otherwise it conflicts with nothing.
    /// </param>
    public NoOverlap2D(IEnumerable<(IntervalVar X, IntervalVar Y)> rectangles, bool isStrict = false)
        : this(isStrict, [.. rectangles ?? throw new ArgumentNullException(nameof(rectangles))])
    {
    }

    NoOverlap2D(bool isStrict, (IntervalVar X, IntervalVar Y)[] rectangles)
        : base([.. rectangles.Select(one => one.X), .. rectangles.Select(one => one.Y)])
    {
        (Rectangles, IsStrict) = (rectangles.AsReadOnly(), isStrict);
        (xs, ys) = (ScopeIntervals[..rectangles.Length], ScopeIntervals[rectangles.Length..]);
    }

    /// <summary>The rectangles.</summary>
    public IReadOnlyList<(IntervalVar X, IntervalVar Y)> Rectangles { get; }

    internal bool IsStrict { get; }

    internal static Codec Codec => Codec.Of<NoOverlap2D>(
        "no-overlap-2d",
        (writer, rule) =>
        {
            writer.Flag(rule.IsStrict);
            writer.List(rule.Rectangles, one => Array.ForEach([one.X, one.Y], writer.Part));
        },
        reader => new(reader.Flag(), reader.List(() => (reader.Part<IntervalVar>(), reader.Part<IntervalVar>()))));

    /// <inheritdoc/>
    public override bool IsSatisfiedBy(Solution solution)
    {
        var placed = Rectangles.Where(one => solution.IsPresent(one.X) && solution.IsPresent(one.Y))
            .Select(one => (
                Left: solution[one.X.Start], Right: solution[one.X.End],
                Bottom: solution[one.Y.Start], Top: solution[one.Y.End]))
            .Where(one => IsStrict || (one.Left < one.Right && one.Bottom < one.Top))
            .OrderBy(one => one.Left).ToArray();
        foreach (var (i, one) in placed.Index())
        {
            for (var j = i + 1; j < placed.Length && placed[j].Left < one.Right; j++)
            {
                if (one.Left < placed[j].Right && one.Bottom < placed[j].Top && placed[j].Bottom < one.Top)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <inheritdoc/>
    public override void Post(Setup setup)
    {
        Box[] boxes =
        [
            .. Rectangles.Select(one => new Box(one.X, one.Y))
                .Where(box => !setup.IsFalse(box.X.Presence) && !setup.IsFalse(box.Y.Presence)),
        ];
        if (!RelativePositions.TryPost(setup, boxes, IsStrict))
        {
            setup.Add(new LastWayApart(boxes, IsStrict));
        }

        Projection.Post(setup, boxes);
        Projection.Post(setup, Array.ConvertAll(boxes, box => new Box(box.Y, box.X)));
    }

    /// <inheritdoc/>
    public override void Describe(Description description)
    {
        Projection.Describe(description, xs, ys);
        Projection.Describe(description, ys, xs);
    }

    /// <inheritdoc/>
    public override Constraint? Negate()
    {
        return xs.Length > MaxNegated ? null : Any(
            from i in Enumerable.Range(0, xs.Length)
            from j in Enumerable.Range(0, i)
            select All(Passes(xs[i], xs[j]), Passes(xs[j], xs[i]), Passes(ys[i], ys[j]), Passes(ys[j], ys[i])));

        Constraint Passes(IntervalVar one, IntervalVar other) =>
            All(one.Presence, one.End > other.Start, one.Length >= (IsStrict ? 0 : 1));
    }

    /// <inheritdoc/>
    public override Constraint Restate(Excerpt excerpt)
    {
        var near = !excerpt.IsMet(this) ? Enumerable.Range(0, xs.Length)
            : excerpt.Near(xs, isLoose: i => IsFree(ys[i])).Intersect(excerpt.Near(ys, isLoose: i => IsFree(xs[i])));
        return new NoOverlap2D(near.Select(i => (excerpt.Of(xs[i]), excerpt.Of(ys[i]))), IsStrict);

        bool IsFree(IntervalVar side) => excerpt.IsFree(side.Start) || excerpt.IsFree(side.End)
            || excerpt.IsFree(side.Length) || excerpt.IsFree(side.Presence);
    }
}
