using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// The cumulative that rectangles imply along one axis: those that cross a line are together no higher than the
/// stretch in which they all lie (Aggoun and Beldiceanu, 1993).
/// </summary>
internal static class Projection
{
    /// <summary>Two rectangles are dealt with in full as a pair.</summary>
    const int MinBoxes = 3;

    /// <summary>Along X. The top is a variable, so a bound on the height of a strip narrows the resource.</summary>
    public static void Post(Setup setup, Box[] all)
    {
        var boxes = Array.FindAll(all, box => (setup.IsTrue(box.Y.Presence) || box.Y.Presence == box.X.Presence)
            && setup.Max(box.X.Length) > 0 && setup.Max(box.Y.Length) > 0);
        if (boxes.Length < MinBoxes)
        {
            return;
        }

        var (bottom, top) = (boxes.Min(box => setup.Min(box.Y.Start)), boxes.Max(box => setup.Max(box.Y.End)));
        if (top - bottom > Limits.MaxValue)
        {
            return;
        }

        var height = IntView.Constant(Math.Max(0, top - bottom));
        if (Array.TrueForAll(boxes, box => box.Y.Presence == Literal.True))
        {
            using var always = setup.Always();
            height = setup.NewVariable(0, Math.Max(0, top - bottom));
            setup.Arithmetic.PostFunction(
                setup, Function.Max, Array.ConvertAll(boxes, box => box.Y.End), height + bottom);
        }

        var tasks = Array.ConvertAll(boxes, box => new ResourceTask(
            box.X, box.Y.Presence == Literal.True ? box.Y.Length : IntView.Constant(setup.Min(box.Y.Length))));
        var flat = StepFunction.Constant(0);
        setup.Add(new TimeTabling(setup, tasks, height, flat));
        setup.Add(new EnergyOverload(new(tasks, height, new(flat), isMirrored: false)));
    }

    /// <summary>Along <paramref name="xs"/>, by the declared bounds, unless they leave room for all at once.</summary>
    public static void Describe(Description description, IntervalVar[] xs, IntervalVar[] ys)
    {
        var boxes = xs.Zip(ys, (x, y) => (X: x, Y: y))
            .Where(box => box.Y.Presence.LowerBound == 1 || box.Y.Presence.Equals(box.X.Presence)).ToArray();
        if (boxes.Length < MinBoxes)
        {
            return;
        }

        var height = boxes.Max(box => box.Y.End.UpperBound) - boxes.Min(box => box.Y.Start.LowerBound);
        if (height >= 0 && height < Math.Min(Limits.MaxValue, boxes.Sum(box => (double)box.Y.Length.UpperBound)))
        {
            description.Resource(
                boxes.Select(box => (box.X, box.Y.Length.IsOptional ? box.Y.Length.LowerBound : box.Y.Length)), height);
        }
    }
}
